"""Failures, repairs and hours per asset, in the form that estimation takes."""

from collections.abc import Sequence
from datetime import datetime

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached, remembered
from gridrel.analysis.exposure.hours import asset_hours
from gridrel.calculators.availability.indices import are_failures_known
from gridrel.estimation.class_grid import REPAIR_SUMS, ClassGrid, class_grids, relative_size
from gridrel.model.selection import Selection

# Rates are always within a class.
RATE_KEYS = {
    "class": ["asset_class"],
    "asset": ["asset_id", "asset_class", "plant"],
    "plant": ["asset_class", "plant"],
    "component": ["asset_class", "component"],
    "cause": ["asset_class", "cause"],
}
_EVIDENCE = ("failures", "unstated_h", "unsized_h")
ORIGINS = ("component", "cause")


@remembered
def asset_counts(context: Context, selection: Selection, *, monthly: bool = False) -> pl.DataFrame:
    """`exposure_h` is service hours. An asset whose failures cannot be told has none, so it gives no rate."""
    keys = ["asset_id", "month"] if monthly else ["asset_id"]
    repair_times = context.query("statistics/repair_times", selection, monthly=monthly).select(
        *keys, *REPAIR_SUMS
    )
    open_repairs = context.query(
        "statistics/open_repairs", selection, monthly=monthly, first_month=selection.months[0]
    ).select(*keys, "open_repairs")
    hours = asset_hours(context, selection, monthly=monthly)
    in_all = hours.select("is_uncountable", col(_EVIDENCE).sum().over("asset_id"))
    is_known = pl.lit(in_all.select(are_failures_known()).to_series())
    counts = hours.select(
        *keys, "asset_class", "plant", "capacity_mw", "length_km", "period_h", "reserve_h", "forced_h",
        "repairs", "momentary", "unstated_h", "unsized_h", is_uncountable=~is_known,
        failures=col("failures") * is_known, exposure_h=col("service_h") * is_known, size=relative_size(),
    )  # fmt: skip
    for sums in (repair_times, open_repairs):
        counts = counts.join(sums, on=keys, how="left", maintain_order="left")
    return counts.with_columns(col(*REPAIR_SUMS, "open_repairs").fill_null(0))


@remembered
def counts_as_known(context: Context, history: Selection) -> pl.DataFrame:
    """Monthly counts for looking ahead from any month's end: each asset has the month it is `known_from`."""
    return (
        asset_counts(context, history, monthly=True)
        .filter(~col("asset_id").is_in(unseen_assets(context, history.end_utc).implode()))
        .join(_first_seen(context), on="asset_id", how="left", maintain_order="left")
        .with_columns(col("known_from").clip(upper_bound=history.months[-1]))
    )


def unseen_assets(context: Context, at_utc: datetime) -> pl.Series:
    """The assets that a log cut at this moment would not have."""
    is_unseen = (col("first_utc") >= at_utc) & (at_utc < context.observed.end_utc)
    return _first_seen(context).filter(is_unseen)["asset_id"]


@remembered
def monthly_grids(context: Context, history: Selection) -> Sequence[ClassGrid]:
    return tuple(class_grids(counts_as_known(context, history), history.months))


@cached
def _first_seen(context: Context) -> pl.DataFrame:
    return context.query("statistics/first_seen")
