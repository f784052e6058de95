"""Failures, repairs and hours per asset, in the form that estimation takes."""

from collections.abc import Iterator

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context
from gridrel.analysis.exposure.hours import asset_hours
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
ORIGINS = ("component", "cause")


def asset_counts(context: Context, selection: Selection, *, monthly: bool = False) -> pl.DataFrame:
    """`exposure_h` is service hours."""
    keys = ["asset_id", "month"] if monthly else ["asset_id"]
    repair_times = context.query("statistics/repair_times", selection, monthly=monthly).select(
        *keys, *REPAIR_SUMS
    )
    counts = asset_hours(context, selection, monthly=monthly).select(
        *keys, "asset_class", "plant", "capacity_mw", "length_km", "period_h", "reserve_h", "forced_h",
        "failures", "repairs", "momentary", exposure_h="service_h", size=relative_size(),
    )  # fmt: skip
    return counts.join(repair_times, on=keys, how="left", maintain_order="left").with_columns(
        col(REPAIR_SUMS).fill_null(0)
    )


def monthly_grids(context: Context, selection: Selection) -> Iterator[ClassGrid]:
    return class_grids(asset_counts(context, selection, monthly=True), selection.months)
