"""Hours and counts per asset: the one source of exposure for every topic."""

from dataclasses import replace
from datetime import date

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached, remembered
from gridrel.calculators.availability.indices import FACTOR_INPUTS, full_outage_factor, sum_capacities
from gridrel.model.selection import Selection

# Up to this many of the fleet's months are read from the warehouse sooner than from the cache.
FEW_MONTHS = 25


def asset_hours(context: Context, selection: Selection, *, monthly: bool = False) -> pl.DataFrame:
    """A row for each selected asset of the period, or for each of its months, at its last capacity."""
    return per_asset(context, capacity_hours(context, selection, monthly=monthly))


def per_asset(context: Context, hours: pl.DataFrame) -> pl.DataFrame:
    return sum_capacities(hours) if context.build.facts["dated_capacities"] else hours


def capacity_hours(context: Context, selection: Selection, *, monthly: bool = False) -> pl.DataFrame:
    """The same with a row for each capacity that an asset had, in the order of time.

    Reported service hours and starts replace the timeline's; a month that the selection cuts takes its
    share of them. The derated columns are equivalent hours, and `forced_derated_reserve_h` the part in
    reserve. `repairs` are those completed in the period. `unsized_h` is time derated by an unknown share.
    """
    months = selection.months
    if monthly and len(months) > FEW_MONTHS and not (selection.is_filtered or cut_months(context, selection)):
        return _fleet_months(context).filter(col("month").is_between(months[0], months[-1]))
    return _few_hours(context, selection, monthly=monthly)


@cached
def demand_factors(context: Context, selection: Selection) -> pl.DataFrame:
    """EFORd's factor f for each asset and month, from all its hours up to that month's end.

    So a later month never changes it. `has_reserve` tells whether reserve shutdowns had been logged.
    """
    facts = context.build.facts
    if not (facts["reserve_events"] or facts["service_reports"]):
        schema = {"asset_id": pl.String(), "month": pl.Date(), "demand_factor": pl.Float64()}
        return pl.DataFrame(schema=schema | {"has_reserve": pl.Boolean()})
    earlier = replace(selection, start_utc=context.observed.start_utc, end_utc=selection.start_utc)
    parts = [asset_hours(context, earlier)] if earlier.months else []
    to_date = (
        pl.concat([*parts, asset_hours(context, selection, monthly=True)], how="diagonal")
        .select("asset_id", "month", col(FACTOR_INPUTS).cum_sum().over("asset_id"))
        .drop_nulls("month")
    )
    return to_date.select(
        "asset_id", "month", demand_factor=full_outage_factor(), has_reserve=col("logged_reserve_h") > 0
    )


def cut_months(context: Context, selection: Selection) -> list[date]:
    """The months of which the log has more than the selection takes."""
    months, observed = selection.months, context.observed
    ends = {months[0]} if selection.start_utc > observed.start_utc else set()
    ends |= {months[-1]} if selection.end_utc < observed.end_utc else set()
    return sorted(ends.intersection(selection.part_months))


@cached
def _fleet_months(context: Context) -> pl.DataFrame:
    return _read(context, context.observed, monthly=True)


def _read(context: Context, selection: Selection, *, monthly: bool) -> pl.DataFrame:
    months, part_months = selection.months, cut_months(context, selection)
    if part_months:
        context.run("queries/hours/part_months", selection, part_months=part_months)
        context.run("marts/window_hours")
    context.run("queries/hours/part_hours" if part_months else "queries/hours/no_part_months")
    hours = context.query(
        "hours/hours",
        selection,
        monthly=monthly,
        first_month=months[0],
        last_month=months[-1],
        part_months=part_months,
        are_failed_starts_logged=context.build.facts["failed_starts"] > 0,
    )
    return hours if monthly else hours.drop("month")


_few_hours = remembered(_read)
