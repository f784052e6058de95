"""The outlook on single days, as the states that each asset can be in."""

from collections.abc import Iterator

import numpy as np
import polars as pl
from polars import col

from gridrel.estimation.expected_failures import with_class_variance
from gridrel.estimation.outlook import Outlook
from gridrel.model.arrays import Floats, Integers, Mask
from gridrel.model.day_ahead import DayAhead
from gridrel.model.variances import relative_variance_of_sum
from gridrel.model.years import HOURS_PER_YEAR


def days_ahead(outlook: Outlook, is_counted: Mask, days: Integers) -> Iterator[DayAhead]:
    """For these days, of which the first is 0. The states are the full outage, the deratings under way,
    the stated ones, and a state for each band."""
    from_h = days.astype(float) * 24
    starts = np.append(from_h, HOURS_PER_YEAR)
    states, (depths, chances) = outlook.states(starts, starts + 24), _bands(outlook)
    lost, held_depth = states.lost, outlook.held_depth
    new_mw = np.nan_to_num((lost["failure", "new"] + lost["derating", "new"]) * states.capacity_mw)
    errors = _errors(outlook.assets.filter(is_counted), new_mw[is_counted, :-1], from_h + 24)
    for day in range(from_h.size):
        stated = lost["derating", "stated"][:, day]
        depth = np.column_stack([np.ones(stated.size), held_depth, stated, depths])
        begun, new = np.zeros((2, *depth.shape))
        begun[:, 0] = lost["failure", "under_way"][:, day] + lost["failure", "stated"][:, day]
        begun[:, 1] = lost["derating", "under_way"][:, day] / np.maximum(held_depth, 1e-12)
        begun[:, 2] = (stated > 0) * np.maximum(
            1 - begun[:, :2].sum(axis=1) - lost["failure", "new"][:, day], 0
        )
        new[:, 0], new[:, 3:] = lost["failure", "new"][:, day], chances * states.band_factor[:, day, None]
        out_mw = _on_top(depth, begun, new) * states.capacity_mw[:, day, None]
        yield DayAhead(
            out_mw[is_counted],
            begun[is_counted],
            new[is_counted],
            float(max(new_mw[is_counted, -1].sum(), new_mw[is_counted, day].sum())),
            errors[day],
        )


def _on_top(depth: Floats, begun: Floats, new: Floats) -> Floats:
    """A new derating may come on top of one that has begun. The states exclude each other, so where their
    chances pass 1, the begun ones give way and the new ones are made deeper by as much."""
    excess = np.clip(begun.sum(axis=1) + new.sum(axis=1) - 1, 0, new[:, 3:].sum(axis=1))
    share = np.minimum(excess / np.maximum(begun[:, 1:3].sum(axis=1), 1e-12), 1)[:, None]
    moved = (begun[:, 1:3] * depth[:, 1:3] * share).sum(axis=1)
    begun[:, 1:3] *= 1 - share
    depth[:, 3:] += (moved / np.maximum(new[:, 3:].sum(axis=1), 1e-12))[:, None]
    return np.minimum(depth, 1)


def _bands(outlook: Outlook) -> Floats:
    """The depth and the long-run chance of each asset's bands."""
    bands = outlook.bands
    column = bands["band"].rank("dense").to_numpy().astype(np.int64) - 1
    table = np.zeros((2, outlook.assets.height, column.max(initial=-1) + 1))
    table[:, outlook.places(bands), column] = bands.select("depth", "probability").to_numpy().T
    return table


def _errors(assets: pl.DataFrame, new_mw: Floats, ahead_h: Floats) -> list[float]:
    """Of each day. Classes err apart, by their counts of failures and by how far a level may have moved."""
    # The level on a day varies as much as its mean over three times as long.
    days = pl.DataFrame({"horizon_h": 3 * ahead_h}).with_row_index("day")
    rows = assets.select("asset_class", "class_failures", "^level_.*$").join(
        days, how="cross", maintain_order="left_right"
    )
    variance = (1 / col("class_failures").clip(1)).fill_null(1) + col("level_error")
    classes = (
        with_class_variance(rows.with_columns(mw=new_mw.ravel()))
        .group_by("day", "asset_class", maintain_order=True)
        .agg(col("mw").sum(), variance=variance.max())
    )
    error = relative_variance_of_sum(col("mw"), col("variance"))
    return classes.group_by("day", maintain_order=True).agg(error=error)["error"].to_list()
