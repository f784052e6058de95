"""Loss of load by month and by hour of the day, and in the year ahead."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import polars as pl

from gridrel.calculators.reserve.assessment import Assessment
from gridrel.calculators.reserve.demand import Demand
from gridrel.model.errors import MissingDataError
from gridrel.model.language import _
from gridrel.model.zones import add_months, midnight_utc
from gridrel.workspace.reserve.assumptions import say_demand
from gridrel.workspace.reserve.study import Study

_FIGURES = ("lole_days", "lolh_h", "eens_mwh", "lolf")
_HOURS_IN_52_WEEKS = 52 * 7 * 24
_OUTLOOK_MONTHS = 12


def by_month(study: Study) -> pl.DataFrame:
    say_demand(study)
    return _monthly(study)


def by_hour(study: Study) -> pl.DataFrame:
    """A year's loss of load by the hour of the day in which it falls."""
    demand = study.needs_demand()
    say_demand(study)
    hour = pl.Series(np.arange(len(demand)) % 24) if demand.time is None else demand.time.dt.hour()
    table = _summed(study, hour.cast(pl.Int64).alias("hour"))
    return table.with_columns(pl.col(f"^({'|'.join(_FIGURES)}).*$") / demand.years).drop("maintenance_mw")


def outlook(study: Study) -> pl.DataFrame:
    """The twelve months after the log ends, with the planned outages that it holds."""
    workspace, demand = study.needs_log().workspace, study.needs_demand()
    observed = workspace.observed
    last_month = add_months(observed.last_day + timedelta(days=1), _OUTLOOK_MONTHS)
    end_utc = midnight_utc(last_month, observed.timezone)
    hours = pl.datetime_range(observed.end_utc, end_utc, "1h", closed="left", time_zone="UTC", eager=True)
    ahead = replace(study, demand=_continued(study, demand, hours.dt.convert_time_zone(observed.timezone)))
    if not ahead.independent.supply.is_maintenance_exact:
        workspace.notify(_("So many units have planned outages that each is deducted at its average output."))
    unplanned = pl.lit(_("The log has no planned outages for this month."))
    return _monthly(ahead).with_columns(note=pl.when(pl.col("maintenance_mw") == 0).then(unplanned))


def _continued(study: Study, demand: Demand, time: pl.Series) -> Demand:
    """The demand in those hours; past its end, that of the same weekday and hour in its last year."""
    problem = MissingDataError(
        _("The outlook needs demand with times: a forecast, or at least the last year's.")
    )
    if demand.time is None:
        raise problem
    row = (time[0].timestamp() - demand.time[0].timestamp()) // 3600 + np.arange(len(time))
    years_back = np.maximum((row - len(demand)) // _HOURS_IN_52_WEEKS + 1, 0)
    row = (row - years_back * _HOURS_IN_52_WEEKS).astype(np.int64)
    if row.min() < 0:
        raise problem
    if years_back.any():
        study.workspace.notify(
            _("Where no demand is given for the months ahead, that of its last year is repeated.")
        )
    outputs = {name: output[row] for name, output in demand.output_mw.items()}
    return replace(demand, load_mw=demand.load_mw[row], output_mw=outputs, time=time)


def _monthly(study: Study) -> pl.DataFrame:
    demand = study.needs_demand()
    if demand.time is not None:
        return _summed(study, demand.time.dt.strftime("%Y-%m").alias("month"))
    study.workspace.notify(
        _("The demand has no times, so its first hour is taken as the start of 1 January.")
    )
    days = np.datetime64("2001-01-01") + np.arange(len(demand)) // 24
    months = days.astype("datetime64[M]") - np.datetime64("2001-01")
    return _summed(study, pl.Series("month_number", months.astype(np.int64) + 1))


def _summed(study: Study, key: pl.Series) -> pl.DataFrame:
    demand, maintenance = study.needs_demand(), study.maintenance
    hours = pl.DataFrame([key]).with_columns(
        peak_mw=demand.net_mw,
        maintenance_mw=maintenance.lost_mw(study.fleet.unit_mw) if maintenance else 0.0,
        **_by_the_hour(study.independent),
    )
    bounds = [_by_the_hour(bound) for bound in study.bounds(study.independent)]
    for side, bound in zip(("low", "high"), bounds or [dict.fromkeys(_FIGURES)] * 2, strict=True):
        hours = hours.with_columns(
            pl.lit(bound[name], pl.Float64).alias(f"{name}_{side}") for name in _FIGURES[:3]
        )
    figures = [name for stem in _FIGURES for name in hours.columns if name.startswith(stem)]
    sums = (pl.when(pl.col(name).count() > 0).then(pl.sum(name)) for name in figures)
    table = hours.group_by(key.name).agg(pl.max("peak_mw", "maintenance_mw"), *sums)
    return table.sort(key.name).cast(dict.fromkeys(figures, pl.Float64))


def _by_the_hour(assessment: Assessment) -> dict[str, np.ndarray | None]:
    """A day's LOLE is placed in its riskiest hour."""
    loss, starts = assessment.adequacy.hourly(assessment.firm_mw()), assessment.adequacy.demand.day_starts
    day = np.searchsorted(starts, np.arange(len(loss.probability)), side="right")
    riskiest = np.lexsort((-loss.probability, day))[starts]
    lole_days = np.zeros(len(day))
    lole_days[riskiest] = loss.probability[riskiest]
    return dict(zip(_FIGURES, (lole_days, loss.probability, loss.unserved_mwh, loss.onsets), strict=True))
