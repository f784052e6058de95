"""The forced MW out: hour by hour as it was, and day by day as it may be."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, by_content, cached, cached_each
from gridrel.analysis.core.scope import narrowed
from gridrel.analysis.forecast.as_of import AsOf
from gridrel.analysis.forecast.outlook import outlooks
from gridrel.calculators.forecast.mw_out import (
    anchor_days,
    daily_levels_mw,
    day_levels_mw,
    plain_levels_mw,
)
from gridrel.calculators.forecast.plain import PLAIN_MONTHS
from gridrel.calculators.reserve.dependence import YOUNG_H, best_driver, fit_stress
from gridrel.calculators.reserve.logged_hours import hours_out
from gridrel.estimation.days_ahead import days_ahead
from gridrel.estimation.outlook import Outlook
from gridrel.model.arrays import Floats, Mask
from gridrel.model.selection import Selection
from gridrel.model.years import HOURS_PER_YEAR
from gridrel.model.zones import add_months

MID_HOUR = 0.5
_SCHEMA = {
    "day": pl.Date(),
    **dict.fromkeys(("level", "out_mw", "plain_out_mw"), pl.Float64()),
}


@cached
def logged_hours(context: Context, selection: Selection, read_at_h: float) -> pl.DataFrame:
    return hours_out(selection, context.query("forecast/hourly_changes", selection, read_at_h=read_at_h))


@cached
def stress_hours(context: Context, selection: Selection) -> pl.DataFrame:
    """The hours with what common stress is fitted to."""
    changes = context.query("forecast/young_changes", selection, read_at_h=MID_HOUR, young_h=YOUNG_H)
    young = hours_out(selection, changes).select("young_mw", "young_mw2")
    hours = logged_hours(context, selection, MID_HOUR).hstack(young)
    return hours.join(logged_days(context), on="day", how="left", maintain_order="left")


@cached
def logged_days(context: Context) -> pl.DataFrame:
    return context.query("forecast/days")


def plain_hours(hours: pl.DataFrame, moment: AsOf) -> pl.DataFrame:
    """What the plain forecast repeats: the last twelve months, or all if there are fewer."""
    return hours.filter(
        col("time_utc") < moment.end_utc, col("day") >= add_months(moment.next_day, -PLAIN_MONTHS)
    )


@cached_each
def levels_ahead(
    context: Context,
    moments: Sequence[AsOf],
    filters: Selection,
    months: int,
    levels: tuple[float, ...],
    *,
    with_stress: bool = True,
) -> list[pl.DataFrame]:
    """A row for each day and level; none if the assets have no capacity, or no outage is called forced."""
    history, tables = stress_hours(context, replace(filters, end_utc=moments[0].history.end_utc)), []
    horizons_h = [moment.horizon(months).hours for moment in moments]
    for moment, outlook in zip(moments, outlooks(context, moments, horizons_h), strict=True):
        counted = narrowed(outlook.assets, filters).filter(col("capacity_mw") > 0)["asset_id"]
        if counted.is_empty() or not context.build.facts["forced_events"]:
            tables.append(pl.DataFrame(schema=_SCHEMA))
            continue
        known = history.filter(col("time_utc") < moment.end_utc)
        is_counted = outlook.assets["asset_id"].is_in(counted.implode()).to_numpy()
        plain = plain_levels_mw(plain_hours(known, moment)["out_mw"].to_numpy(), levels)
        evidence, days = known if with_stress else None, _days(moment, months)
        tables.append(_levels(context, outlook, is_counted, days, evidence, levels, plain, known.height))
    return tables


@by_content
def _levels(
    outlook: Outlook,
    is_counted: Mask,
    days: Sequence[date],
    evidence: pl.DataFrame | None,
    levels: Sequence[float],
    plain_mw: Floats,
    hours_known: int,
) -> pl.DataFrame:
    stress = None if evidence is None else fit_stress(evidence, best_driver(evidence))
    months_known = hours_known / HOURS_PER_YEAR * 12
    anchors = anchor_days(len(days))
    found = [
        day_levels_mw(chances, days[day].month, stress, levels)
        for day, chances in zip(anchors, days_ahead(outlook, is_counted, anchors), strict=True)
    ]
    rows = [
        (day, *each)
        for day, own in zip(days, daily_levels_mw(anchors, found, plain_mw, months_known), strict=True)
        for each in zip(levels, own, plain_mw, strict=True)
    ]
    return pl.DataFrame(rows, _SCHEMA, orient="row")


def _days(moment: AsOf, months: int) -> list[date]:
    first = moment.next_day
    return [first + timedelta(days=step) for step in range((add_months(first, months) - first).days)]
