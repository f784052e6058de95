"""Partial failures: how often forced deratings come, how deep they are and how long they last."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np
import polars as pl

from gridrel.estimation.credibility import class_weight, toward_class
from gridrel.estimation.dispersion import scatter, widening
from gridrel.estimation.shrinkage import EVENTS_WHEN_NONE
from gridrel.model.selection import Selection
from gridrel.workspace.context import Context
from gridrel.workspace.hours import asset_hours
from gridrel.workspace.statistics.counts import (
    ClassGrid,
    asset_counts,
    class_grids,
    grid_rows,
    kept_month_ends,
    with_months_of_rows,
)
from gridrel.workspace.statistics.observed_rates import rate_columns

_SUMS = ("derated_h", "equivalent_h", "entries")
# Some sources give the share of capacity lost, and no MW.
_CAN_DERATE = pl.col("capacity_mw").is_not_null() | (pl.col("forced_derated_h").sum().over("asset_class") > 0)
_BANDS: dict[Any, Any] = {
    "row": pl.Int64,
    "asset_id": pl.String,
    "asset_class": pl.String,
    "band": pl.Int64,
    "depth": pl.Float64,
    "probability": pl.Float64,
    "rate_per_h": pl.Float64,
    "restore_rate_per_h": pl.Float64,
}


def partial_rates(workspace: Context, selection: Selection, keys: list[str]) -> pl.DataFrame:
    """The observed rate, depth and length of partial failures, for each group and band that had any."""
    edges = (0.0, *workspace.settings.statistics.derating_band_edges, 1.0)
    derated = _derated_hours(workspace, selection).group_by("asset_id", "band").agg(pl.col(_SUMS).sum())
    units = asset_hours(workspace, selection).filter(_CAN_DERATE)
    totals = (
        units.select(
            "asset_id", "asset_class", "plant", available_h=pl.col("service_h") + pl.col("reserve_h")
        )
        .join(derated.select("band").unique(), how="cross")
        .join(derated, on=["asset_id", "band"], how="left")
        .with_columns(pl.col(_SUMS).fill_null(0))
        .group_by(*keys, "band")
        .agg(pl.col(*_SUMS, "available_h").sum(), scatter=scatter("entries", "available_h"))
        .filter(pl.col("derated_h") > 0)
        .sort(*keys, "band")
    )
    band, entries, hours = pl.col("band"), pl.col("entries"), pl.col("derated_h")
    return totals.select(
        *keys,
        "band",
        band.replace_strict(dict(enumerate(edges, 1)), return_dtype=pl.Float64).alias("depth_from"),
        band.replace_strict(dict(enumerate(edges)), return_dtype=pl.Float64).alias("depth_to"),
        (pl.col("equivalent_h") / hours).alias("mean_depth"),
        entries.alias("partial_failures"),
        *rate_columns(
            "partial_rate_per_h", totals["entries"], totals["available_h"], widening(totals["scatter"])
        ),
        pl.when(entries > 0).then(hours / entries).alias("mean_stay_h"),
        (hours / pl.col("available_h")).alias("time_share"),
    )


def _derated_hours(workspace: Context, selection: Selection) -> pl.DataFrame:
    edges = workspace.settings.statistics.derating_band_edges
    return workspace.query("statistics/derated_hours", selection, edges=edges)


def bands_at_month_ends(workspace: Context, selection: Selection, months: Sequence[date]) -> pl.DataFrame:
    """For each of these months of the period, each asset and each band of depth, as known at the month's
    end: the share of the asset's available hours spent there, shrunk to the class; the band's mean depth in
    the class; and the rates of entering and leaving it."""

    def compute(wanted: list[date]) -> pl.DataFrame:
        rows = grid_rows(selection, wanted)
        derated = _derated_hours(workspace, selection)
        bands = derated["band"].unique().sort().to_list()
        parts = [pl.DataFrame(schema=_BANDS)]
        if bands and rows.size:
            by_band = derated.group_by("asset_id", "month").agg(
                (pl.col(name) * (pl.col("band") == band)).sum().alias(f"{name}{band}")
                for name in _SUMS
                for band in bands
            )
            units = (
                asset_counts(workspace, selection, monthly=True)
                .filter(pl.col("capacity_mw").is_not_null())
                .join(by_band, on=["asset_id", "month"], how="left", maintain_order="left")
                .with_columns(pl.col(by_band.columns[2:]).fill_null(0))
            )
            for grid in class_grids(units, selection.months):
                parts += _class_bands(grid, rows, bands)
        return with_months_of_rows(pl.concat(parts).sort("row", "asset_id", "band"), selection)

    return kept_month_ends(workspace, "derating-bands", selection, months, compute)


def _class_bands(grid: ClassGrid, rows: np.ndarray, bands: list[int]) -> list[pl.DataFrame]:
    available = grid.monthly("exposure_h") + grid.monthly("reserve_h")
    lost = np.sum([grid.monthly(f"equivalent_h{band}") for band in bands], axis=0)
    by_month = (available, lost, lost**2 / np.where(available > 0, available, 1), available > 0)
    hours, *others = (np.cumsum(values, axis=0, dtype=float)[rows] for values in by_month)
    # One weight for all bands keeps an asset's probabilities adding up to at most 1.
    worth = class_weight(hours, *others)
    has_existed = grid.so_far("period_h")[rows] > 0
    parts = []
    for band in bands:
        derated, equivalent, entries = (grid.so_far(f"{name}{band}")[rows] for name in _SUMS)
        class_h = derated.sum(axis=1, keepdims=True)
        row, column = np.nonzero(has_existed & (class_h > 0))
        with np.errstate(all="ignore"):
            share = toward_class(derated, hours, class_h / hours.sum(axis=1, keepdims=True), worth)
        probability = share[row, column].clip(0, 1)
        restore_rate = np.maximum(entries.sum(axis=1), EVENTS_WHEN_NONE)[row] / class_h[row, 0]
        columns = {
            "row": rows[row],
            **grid.assets.select("asset_id", "asset_class")[column].to_dict(),
            "band": np.full(row.size, band),
            "depth": equivalent.sum(axis=1)[row] / class_h[row, 0],
            "probability": probability,
            "rate_per_h": probability * restore_rate,
            "restore_rate_per_h": restore_rate,
        }
        parts.append(pl.DataFrame(columns).cast(_BANDS))
    return parts
