"""Failures, repairs and hours per asset, in the form that estimation takes."""

from collections.abc import Iterator

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context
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


def asset_counts(context: Context, selection: Selection, *, monthly: bool = False) -> pl.DataFrame:
    """`exposure_h` is service hours. An asset whose failures cannot be told has none, so it gives no rate."""
    keys = ["asset_id", "month"] if monthly else ["asset_id"]
    repair_times = context.query("statistics/repair_times", selection, monthly=monthly).select(
        *keys, *REPAIR_SUMS
    )
    hours = asset_hours(context, selection, monthly=monthly)
    in_all = hours.select("is_uncountable", col(_EVIDENCE).sum().over("asset_id"))
    is_known = pl.lit(in_all.select(are_failures_known()).to_series())
    counts = hours.select(
        *keys, "asset_class", "plant", "capacity_mw", "length_km", "period_h", "reserve_h", "forced_h",
        "repairs", "momentary", "unstated_h", "unsized_h", is_uncountable=~is_known,
        failures=col("failures") * is_known, exposure_h=col("service_h") * is_known, size=relative_size(),
    )  # fmt: skip
    return counts.join(repair_times, on=keys, how="left", maintain_order="left").with_columns(
        col(REPAIR_SUMS).fill_null(0)
    )


def monthly_grids(context: Context, selection: Selection) -> Iterator[ClassGrid]:
    return class_grids(asset_counts(context, selection, monthly=True), selection.months)
