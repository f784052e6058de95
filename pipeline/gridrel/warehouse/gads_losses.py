"""The one step of the timeline that SQL cannot do in a sweep: each loss depends on the ones before it."""

import heapq
import math

import polars as pl

NO_LOSSES = pl.DataFrame(schema={"event_key": pl.Int64, "asset_number": pl.Int32, "mw_lost": pl.Float64})


def fix_losses(deratings: pl.DataFrame) -> pl.DataFrame:
    """A GADS record states what is left on the unit, so its loss is the capacity, less the losses of
    the ordinary deratings already running, less that figure: at least 0, and fixed at its start."""
    losses = []
    running: list[tuple[float, float]] = []
    running_mw, current_asset = 0.0, None
    for _key, asset, start, end, capacity_mw, mw_left, mw_lost in deratings.iter_rows():
        if asset != current_asset:
            running, running_mw, current_asset = [], 0.0, asset
        while running and running[0][0] <= start:
            running_mw -= heapq.heappop(running)[1]
        loss = mw_lost if mw_left is None else max(capacity_mw - running_mw - mw_left, 0.0)
        heapq.heappush(running, (math.inf if end is None else end, loss))
        running_mw += loss
        losses.append(loss)
    return deratings.select("event_key", "asset_number", mw_lost=pl.Series(losses, dtype=pl.Float64))
