"""Planned outages laid over the hours of a demand series."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from gridrel.calculators.reserve.demand import Demand
from gridrel.calculators.reserve.fleet import Fleet
from gridrel.model.arrays import Floats, Integers, Mask


@dataclass(frozen=True)
class Maintenance:
    """In each hour, the units of `absent[pattern[hour]]` are away, and others are `derated_mw` short."""

    pattern: Integers
    absent: Mask
    derated_mw: Floats

    def lost_mw(self, unit_mw: Floats) -> Floats:
        return (self.absent @ unit_mw)[self.pattern] + self.derated_mw


def lay_out(plan: pl.DataFrame, fleet: Fleet, demand: Demand) -> Maintenance | None:
    """From `asset_id`, `start_utc`, `end_utc` and `mw_lost`. An outage holds the hours whose middle it
    covers, and of a unit's overlapping outages the deepest counts."""
    if demand.utc is None or plan.is_empty():
        return None
    rows = {name: row for row, name in enumerate(fleet.names)}
    plan = plan.filter(pl.col("asset_id").is_in(list(rows)))
    middles = demand.utc + np.timedelta64(30, "m")
    first, stop = (np.searchsorted(middles, plan[name].to_numpy()) for name in ("start_utc", "end_utc"))
    if not (stop > first).any():
        return None
    # Nothing changes between two edges, so the work is done on the stretches between them.
    edges = np.unique(np.concatenate([[0], first, stop]))
    lost_mw = np.zeros((len(edges), len(fleet)))
    spans = zip(np.searchsorted(edges, first), np.searchsorted(edges, stop), strict=True)
    for name, mw, (top, bottom) in zip(plan["asset_id"], plan["mw_lost"], spans, strict=True):
        lost_mw[top:bottom, rows[name]] = np.maximum(lost_mw[top:bottom, rows[name]], mw)
    is_absent = lost_mw >= fleet.unit_mw
    absent, pattern = np.unique(is_absent, axis=0, return_inverse=True)
    stretch = np.searchsorted(edges, np.arange(len(demand)), side="right") - 1
    return Maintenance(pattern.ravel()[stretch], absent, (lost_mw * ~is_absent).sum(axis=1)[stretch])
