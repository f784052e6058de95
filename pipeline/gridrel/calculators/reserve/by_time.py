"""Loss of load in one month, or summed by month or by hour of the day."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl
from polars import col

from gridrel.calculators.reserve.assessment import Assessment
from gridrel.calculators.reserve.by_reserve import at_peak
from gridrel.calculators.reserve.demand import Demand
from gridrel.calculators.reserve.uncertainty import Figures, with_bounds
from gridrel.model.arrays import Floats
from gridrel.model.tables import ENDS
from gridrel.model.years import HOURS_PER_YEAR


def loss_by(key: pl.Series, assessment: Assessment, factors: Sequence[float]) -> pl.DataFrame:
    """A row for each value of `key`, which labels the demand's hours. `factors` give the intervals."""
    supply = assessment.supply
    losses = _hourly(assessment)
    for end, factor in zip(ENDS[1:], factors, strict=False):
        losses |= {name + end: values for name, values in _hourly(assessment.stressed(factor)).items()}
    hours = pl.DataFrame(
        {key.name: key, "peak_mw": assessment.adequacy.demand.net_mw, **losses}
    ).with_columns(
        maintenance_mw=supply.maintenance.lost_mw(supply.fleet.unit_mw) if supply.maintenance else 0.0
    )
    return hours.group_by(key.name).agg(pl.max("peak_mw", "maintenance_mw"), pl.sum(*losses)).sort(key.name)


def loss_by_hour_of_day(assessment: Assessment, factors: Sequence[float]) -> pl.DataFrame:
    """Of an average year."""
    demand = assessment.adequacy.demand
    hour = pl.Series(np.arange(len(demand)) % 24) if demand.clock is None else demand.clock.dt.hour()
    return loss_by(hour.alias("hour"), assessment, factors).with_columns(col("^(lol|eens).*$") / demand.years)


def month_numbers(demand: Demand) -> pl.Series:
    """For demand with no times, which is taken to begin on 1 January."""
    days = np.datetime64("2001-01-01") + np.arange(len(demand)) // 24
    return pl.Series(
        "month_number", (days.astype("datetime64[M]") - np.datetime64("2001-01")).astype(np.int64) + 1
    )


def _hourly(assessment: Assessment) -> dict[str, Floats]:
    """A day's LOLE is placed in its riskiest hour."""
    loss = assessment.adequacy.hourly(assessment.firm_mw())
    riskiest = assessment.adequacy.demand.daily_highest(loss.probability)
    lole_days = np.zeros_like(loss.probability)
    lole_days[riskiest] = loss.probability[riskiest]
    losses = {"lole_days": lole_days, "lolh_h": loss.probability, "eens_mwh": loss.unserved_mwh}
    return losses if loss.onsets is None else losses | {"lolf": loss.onsets}


def month_figures(
    assessment: Assessment, reserve_mw: float, out_mw: Floats, demand: Demand | None, factors: Sequence[float]
) -> Figures:
    """What is expected in a month of these hours, and what its own outages came to."""
    share = len(out_mw) / HOURS_PER_YEAR
    # A contract's yearly hours are shared out over the months.
    contracts = [
        each.model_copy(update={"hours_per_year": each.hours_per_year * share})
        for each in assessment.contracts
    ]

    def figures(each: Assessment) -> Figures:
        row = at_peak(each, reserve_mw)
        row |= {
            "yearly_undersupply_mwh": row["undersupply_mwh"],
            "undersupply_mwh": row["undersupply_mwh"] * share,
        }
        return row | (vars(replace(each, demand=demand, contracts=contracts).indices()) if demand else {})

    covered_mw = reserve_mw + assessment.relief(reserve_mw).firm_mw
    observed_mwh = float(np.maximum(out_mw - covered_mw, 0).sum()) * assessment.utilisation
    return with_bounds(figures, assessment, factors) | {"observed_undersupply_mwh": observed_mwh}
