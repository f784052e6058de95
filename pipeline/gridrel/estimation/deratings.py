"""Partial failures: how often forced deratings come, how deep they are and how long they last.

`derated` has `derated_h`, `equivalent_h` and `entries` for each asset, month and band of depth.
"""

from collections.abc import Collection, Iterator, Sequence
from datetime import date

import numpy as np
import polars as pl
from polars import col

from gridrel.estimation.class_grid import ClassGrid, class_grids
from gridrel.estimation.credibility import credibility_constant, credibility_estimate
from gridrel.estimation.dispersion import count_dispersion, variance_inflation
from gridrel.estimation.rates import rate_columns
from gridrel.estimation.shrinkage import EVENTS_WHEN_NONE
from gridrel.model.arrays import Integers

_SUMS = ("derated_h", "equivalent_h", "entries")
_BANDS = {
    "month": pl.Date(), "asset_id": pl.String(), "band": pl.Int64(),
    **dict.fromkeys(("depth", "probability", "restore_rate_per_h"), pl.Float64()),
}  # fmt: skip


def observed_bands(
    hours: pl.DataFrame, derated: pl.DataFrame, keys: Sequence[str], edges: Sequence[float]
) -> pl.DataFrame:
    """The rate, depth and length of partial failures, for each group and band that had any."""
    by_asset = derated.group_by("asset_id", "band").agg(col(_SUMS).sum())
    # Some sources give the share of capacity lost, and no MW.
    can_derate = col("capacity_mw").is_not_null() | (col("forced_derated_h").sum().over("asset_class") > 0)
    totals = (
        hours.filter(can_derate)
        .select("asset_id", "asset_class", "plant", available_h=col("service_h") + col("reserve_h"))
        .join(by_asset.select("band").unique(), how="cross")
        .join(by_asset, on=["asset_id", "band"], how="left")
        .with_columns(col(_SUMS).fill_null(0))
        .group_by(*keys, "band")
        .agg(col(*_SUMS, "available_h").sum(), dispersion=count_dispersion("entries", "available_h"))
        .filter(col("derated_h") > 0)
        .sort(*keys, "band")
    )
    depths, entries, derated_h = pl.Series([0.0, *edges, 1.0]), col("entries"), col("derated_h")
    inflation = variance_inflation(totals["dispersion"])
    return totals.with_columns(
        rate_columns("partial_rate_per_h", totals["entries"], totals["available_h"], inflation),
        depth_from=depths.gather(totals["band"] - 1),
        depth_to=depths.gather(totals["band"]),
        mean_depth=col("equivalent_h") / derated_h,
        partial_failures=entries,
        mean_stay_h=pl.when(entries > 0).then(derated_h / entries),
        time_share=derated_h / col("available_h"),
    )


def shrunk_bands(
    counts: pl.DataFrame, derated: pl.DataFrame, history: Sequence[date], months: Collection[date]
) -> pl.DataFrame:
    """For each unit and band, as known at the end of each of `months`: the share of its available hours
    spent there, shrunk to the class; the band's mean depth in the class; and the rate of leaving it."""
    bands = derated["band"].unique().sort().to_list()
    parts = [pl.DataFrame(schema=_BANDS)]
    if bands:
        by_band = derated.group_by("asset_id", "month").agg(
            (col(name) * (col("band") == band)).sum().alias(f"{name}{band}")
            for name in _SUMS
            for band in bands
        )
        units = (
            counts.filter(col("capacity_mw").is_not_null())
            .join(by_band, on=["asset_id", "month"], how="left", maintain_order="left")
            .with_columns(col(by_band.columns[2:]).fill_null(0))
        )
        for grid in class_grids(units, history):
            parts += _class_bands(grid, grid.rows_of(months), bands)
    return pl.concat(parts).sort("month", "asset_id", "band")


def _class_bands(grid: ClassGrid, rows: Integers, bands: list[int]) -> Iterator[pl.DataFrame]:
    available = grid.monthly("exposure_h") + grid.monthly("reserve_h")
    lost = np.sum([grid.monthly(f"equivalent_h{band}") for band in bands], axis=0)
    by_month = (available, lost, lost**2 / np.where(available > 0, available, 1), available > 0)
    hours, *others = (np.cumsum(values, axis=0, dtype=float)[rows] for values in by_month)
    # One constant for all bands keeps an asset's probabilities adding up to at most 1.
    constant = credibility_constant(hours, *others)
    has_existed = grid.so_far("period_h")[rows] > 0
    for band in bands:
        derated, equivalent, entries = (grid.so_far(f"{name}{band}")[rows] for name in _SUMS)
        class_h = derated.sum(axis=1, keepdims=True)
        with np.errstate(all="ignore"):
            share = credibility_estimate(derated, hours, class_h / hours.sum(axis=1, keepdims=True), constant)
            depth = equivalent.sum(axis=1, keepdims=True) / class_h
            restore_rate = np.maximum(entries.sum(axis=1, keepdims=True), EVENTS_WHEN_NONE) / class_h
        table = grid.as_frame(
            rows, band=band, depth=depth, probability=share.clip(0, 1), restore_rate_per_h=restore_rate
        )
        yield table.filter((has_existed & (class_h > 0)).ravel()).select(*_BANDS)
