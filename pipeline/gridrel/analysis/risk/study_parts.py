"""A study's elements and automation as they stood on a day, from the fleet or from the study's figures."""

from datetime import date

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context
from gridrel.analysis.core.scope import known_names
from gridrel.analysis.core.table import note_of
from gridrel.analysis.risk.conditions import RiskDate, corrected
from gridrel.analysis.risk.ranking import CHANCE_CAVEATS, priors
from gridrel.calculators.risk.asset_risk import rate_ratio
from gridrel.calculators.risk.bayes import PRIOR, hazard_factor
from gridrel.calculators.risk.hidden_failures import (
    ABSENT,
    Device,
    Unreliability,
    by_structure,
    series_and_parallel,
)
from gridrel.calculators.schemes.structure import Structure
from gridrel.estimation.chances import Horizon, chance_at_constant_rate
from gridrel.ingest.studies.study_files import StudyFile
from gridrel.model.errors import MissingDataError, errors_at
from gridrel.model.messages import Message, decode
from gridrel.model.study import Automation
from gridrel.model.tables import ENDS
from gridrel.model.years import DAYS_PER_YEAR, HOURS_PER_YEAR

_GIVEN = (
    "probability", "failure_rate_per_year", "f_t1", "f_t2", "condition", "likelihood_failed",
    "likelihood_sound", "replaced_probability",
)  # fmt: skip
_COUNTS = [f"count{end}" for end in ENDS]
_FROM_FLEET = {"note": pl.String()} | dict.fromkeys(
    ("prior_low", "prior_high", "new_chance", "new_failures", "class_factor", *_COUNTS), pl.Float64()
)


def fleet_names(context: Context, file: StudyFile) -> dict[str, str]:
    """The study's assets as the warehouse spells them."""
    with errors_at(file.path.name):
        return {typed: known_names(context, "asset_id", [typed])[0] for typed in file.asset_ids}


def study_elements(context: Context, file: StudyFile, when: RiskDate | None) -> pl.DataFrame:
    """A row an element, in the study's order."""
    study, names = file.study, fleet_names(context, file)
    rows = [
        vars(own)
        | {"element": name, "asset_id": names.get(own.asset_id or ""), "clock": own.clock or study.clock}
        for name, own in study.elements.items()
    ]
    schema = dict.fromkeys(("element", "asset_id", "clock"), pl.String) | dict.fromkeys(_GIVEN, pl.Float64)
    given = pl.DataFrame(rows, schema).with_columns(
        condition_source=pl.when(col("condition").is_not_null()).then(pl.lit("study"))
    )
    by_rate = chance_at_constant_rate(col("failure_rate_per_year"), study.horizon_years)
    literal = given.filter(col("asset_id").is_null()).drop("clock")
    parts = [
        pl.DataFrame(schema=_FROM_FLEET),
        literal.with_columns(
            prior=pl.coalesce("probability", by_rate, PRIOR),
            count=col("failure_rate_per_year") * study.horizon_years,
            basis=pl.lit("study"),
        ),
    ]
    if names and when:
        horizon = Horizon(study.horizon_years * HOURS_PER_YEAR, study.horizon_years)
        for (clock,), own in given.drop_nulls("asset_id").group_by("clock", maintain_order=True):
            parts.append(_from_fleet(own, priors(context, [when], clock, [horizon])[0]))
    elements = given.select("element").join(
        pl.concat(parts, how="diagonal_relaxed"), on="element", maintain_order="left"
    )
    for asset, prior, note in elements.select("asset_id", "prior", "note").rows():
        if prior is None:
            raise MissingDataError(Message("no_element_chance", study=file.path.name, asset=asset))
        context.notify(*(notice.at(f"{file.name}, {asset}") for notice in decode(note)))
    return _with_replacements(context, _with_failures(corrected(context, elements)))


def _with_failures(elements: pl.DataFrame) -> pl.DataFrame:
    """An element with a `count` is repaired and can fail again. Any other fails once at most."""
    factor = hazard_factor(col("prior"), col("posterior"))
    return elements.with_columns(
        pl.max_horizontal(col(f"count{end}") * factor, f"posterior{end}").alias(f"expected_failures{end}")
        for end in ENDS
    ).with_columns(is_repairable=col("count").is_not_null())


def _with_replacements(context: Context, elements: pl.DataFrame) -> pl.DataFrame:
    """A new asset is of age 0. It is credited with a condition of 1 only where the old one's was counted."""
    is_credited = col("likelihood_failed").is_not_null() & col("new_chance").is_not_null()
    new = elements.select("class_factor", prior="new_chance", condition=pl.when(is_credited).then(1.0))
    credited, given = pl.lit(corrected(context, new)["posterior"]), col("replaced_probability")
    by_given = pl.when(given == 1).then("expected_failures").otherwise(-(-given).log1p())
    by_fleet = col("new_failures") * hazard_factor(col("new_chance"), credited)
    return elements.with_columns(
        replaced_probability=given.fill_null(credited),
        replaced_failures=pl.when("is_repairable")
        .then(pl.coalesce(by_given, by_fleet))
        .otherwise(given.fill_null(credited)),
    )


def _from_fleet(elements: pl.DataFrame, chances: pl.DataFrame) -> pl.DataFrame:
    is_absent, is_uptime = col("basis").is_null(), col("clock") == "uptime"
    counts = (pl.when(is_uptime).then(col("expected_failures") * rate_ratio(end)) for end in ENDS)
    return (
        elements.drop("f_t1", "f_t2")
        .join(chances.drop("clock"), on="asset_id", how="left", suffix="_found")
        .with_columns(
            *(count.alias(name) for count, name in zip(counts, _COUNTS, strict=True)),
            prior=pl.when(is_absent).then(0.0).otherwise("prior"),
            # A condition that the study assumes is a case to try, of which the class's record says nothing.
            class_factor=pl.when(col("condition").is_null(), col("likelihood_failed").is_null()).then(
                "class_factor"
            ),
            inspected=pl.when(col("condition").is_null()).then("inspected"),
            condition=pl.coalesce("condition", "condition_found"),
            condition_source=pl.coalesce("condition_source", "condition_source_found"),
            note=pl.when(is_absent)
            .then(pl.lit(Message("not_in_service").encoded))
            .otherwise(note_of(**CHANCE_CAVEATS)),
        )
    )


def study_devices(context: Context, file: StudyFile, when: RiskDate | None) -> tuple[Device, ...]:
    day = when.moment.next_day if when else context.now_utc().date() if file.has_dates else date.max
    devices = []
    for name, automation in file.study.automation.items():
        devices.append(
            _device(automation, _unreliability(automation, f"{file.path.name}, automation.{name}"), day)
        )
        is_later = (when is None or when.is_present) and max(automation.tested_on or [day]) > day
        doubts = {
            "device_absent": devices[-1] is ABSENT,
            "test_overdue": devices[-1].is_overdue,
            "later_tests": is_later,
        }
        context.notify(
            *(Message(code, study=file.name, device=name, day=day) for code in doubts if doubts[code])
        )
    return tuple(devices)


def _device(automation: Automation, unreliability: Unreliability, day: date) -> Device:
    since, age = automation.years_since_test, automation.age_years
    if since is None:
        if not (done := [test for test in automation.tested_on or () if test <= day]):
            return ABSENT
        since, age = ((day - test).days / DAYS_PER_YEAR for test in (max(done), min(done)))
    age = since if age is None else age
    return Device(unreliability, since, age, automation.test_interval_years, automation.test_coverage)


def _unreliability(automation: Automation, where: str) -> Unreliability:
    if automation.scheme is None:
        return series_and_parallel(
            automation.series_rates_per_year or (), automation.parallel_rates_per_year or ()
        )
    rates = automation.scheme.rates_per_year
    return by_structure(Structure(automation.scheme, list(rates), where=where).failure_probability, rates)
