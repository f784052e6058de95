"""The chance of failing of each of a study's elements, from the fleet or from the study's own figures."""

import polars as pl

from gridrel.calculators.risk.bayes import PRIOR
from gridrel.model.errors import GridrelError, MissingDataError
from gridrel.model.language import _
from gridrel.workspace.context import Context
from gridrel.workspace.risk.conditions import Inspections
from gridrel.workspace.risk.month_ends import MonthEnd
from gridrel.workspace.risk.priors import priors
from gridrel.workspace.risk.rule_files import corrected
from gridrel.workspace.risk.study_files import StudyFile

_GIVEN = (
    "probability", "failure_rate_per_year", "f_t1", "f_t2", "condition", "likelihood_failed",
    "likelihood_sound", "replaced_probability",
)  # fmt: skip
_COLUMNS = {
    **dict.fromkeys(("element", "asset_id", "clock", "basis"), pl.String),
    **dict.fromkeys(("age_h", "age_years", "f_t1", "f_t2", "prior", "prior_low", "prior_high"), pl.Float64),
    "condition": pl.Float64,
    "condition_source": pl.String,
    "inspected": pl.Date,
    **dict.fromkeys(
        ("likelihood_failed", "likelihood_sound", "replaced_probability", "new_prior"), pl.Float64
    ),
    "note": pl.String,
}


def fleet_names(workspace: Context, file: StudyFile) -> dict[str, str]:
    """The study's assets as the warehouse spells them."""
    try:
        known = set(workspace.filters((), (), file.asset_ids)["assets"])
    except MissingDataError:
        raise
    except GridrelError as error:
        raise GridrelError(f"{file.path.name}: {error}") from error
    names = workspace.query("names").filter(pl.col("name").is_in(known), kind="asset_id") if known else None
    spelt = (
        {}
        if names is None
        else {typed.casefold(): name for typed, name in names.select("typed", "name").rows()}
    )
    return {typed: spelt[typed.strip().casefold()] for typed in file.asset_ids}


def study_elements(workspace: Context, file: StudyFile, when: MonthEnd | None) -> pl.DataFrame:
    """A row an element, in the study's order."""
    study, names = file.study, fleet_names(workspace, file)
    rows = [
        (
            name,
            names.get(element.asset_id or ""),
            element.clock or study.clock,
            *(getattr(element, key) for key in _GIVEN),
        )
        for name, element in study.elements.items()
    ]
    schema = dict.fromkeys(("element", "asset_id", "clock"), pl.String) | dict.fromkeys(_GIVEN, pl.Float64)
    given = pl.DataFrame(rows, schema=schema, orient="row").with_columns(
        condition_source=pl.when(pl.col("condition").is_not_null()).then(pl.lit("study"))
    )
    by_rate = 1 - (-pl.col("failure_rate_per_year") * study.horizon_years).exp()
    parts = [
        pl.DataFrame(schema=_COLUMNS),
        given.filter(pl.col("asset_id").is_null())
        .drop("clock")
        .with_columns(prior=pl.coalesce("probability", by_rate, PRIOR), basis=pl.lit("study")),
    ]
    if names and when:
        conditions = Inspections(workspace).conditions(when)
        for (clock,), own in given.drop_nulls("asset_id").group_by("clock", maintain_order=True):
            parts.append(_from_fleet(own, priors(workspace, when, clock, study.horizon_years), conditions))
    elements = pl.concat(parts, how="diagonal_relaxed").select(*_COLUMNS)
    elements = given.select("element").join(elements, on="element", maintain_order="left")
    for row in elements.iter_rows(named=True):
        if row["prior"] is None:
            problem = _(
                "{study}: the log cannot support a chance of failing for {asset}. Give its probability."
            )
            raise MissingDataError(problem.format(study=file.path.name, asset=row["asset_id"]))
        if row["note"]:
            workspace.notify(f"{file.name}, {row['asset_id']}: {row['note']}")
    return _with_replacements(workspace, corrected(workspace, elements))


def _with_replacements(workspace: Context, elements: pl.DataFrame) -> pl.DataFrame:
    """A new asset is of age 0. It is credited with a condition of 1 only where the old one's was counted."""
    is_credited = pl.col("likelihood_failed").is_not_null() & pl.col("new_prior").is_not_null()
    chance = corrected(
        workspace, elements.select(prior="new_prior", condition=pl.when(is_credited).then(1.0))
    )
    return elements.drop("new_prior").with_columns(
        pl.col("replaced_probability").fill_null(chance["posterior"])
    )


def _from_fleet(elements: pl.DataFrame, chances: pl.DataFrame, conditions: pl.DataFrame) -> pl.DataFrame:
    col = pl.col
    is_absent = col("basis").is_null()
    return (
        elements.drop("f_t1", "f_t2")
        .join(chances.drop("clock"), on="asset_id", how="left")
        .join(conditions, on="asset_id", how="left", suffix="_found")
        .with_columns(
            prior=pl.when(is_absent).then(0.0).otherwise("prior"),
            inspected=pl.when(col("condition").is_null()).then("inspected"),
            condition=pl.coalesce("condition", "condition_found"),
            condition_source=pl.coalesce("condition_source", "condition_source_found"),
            note=pl.when(is_absent)
            .then(pl.lit(_("Not in service at this date, so it adds no risk.")))
            .when(col("prior") == 0)
            .then(pl.lit(_("It has not run in the last twelve months, and is taken to stay idle.")))
            .when(col("clock") == "life", col("f_t1").is_null())
            .then(pl.lit(_("No end-of-life curve: this is the chance of any failure.")))
            .when(col("clock") == "uptime", col("own_rate_chance_low") > col("prior_high"))
            .then(pl.lit(_("It fails more often than its class, so this chance is too low."))),
        )
    )
