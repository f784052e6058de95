"""From drawn outages to the exact spans of time in which load is not met."""

from dataclasses import dataclass

import numpy as np

from gridrel.calculators.reserve.outage_draws import Outages, Singles
from gridrel.model.arrays import Floats, Integers

# Below the 1e-6 MW that loads are rounded to, and above the error of adding up MW.
TOLERANCE_MW = 4e-7


@dataclass(frozen=True)
class Spans:
    """Spans of constant shortfall in order of time. None crosses the end of an hour."""

    year: Integers
    hour: Integers
    start_h: Floats  # from the start of the year
    length_h: Floats
    mw: Floats


def find_shortfalls(
    outages: Outages, margin_mw: Floats, step: Integers, block_h: int
) -> tuple[Spans, Floats]:
    """The spans, and for each year the MW out at the start of each block of hours.

    `margin_mw[step[year], hour]` is capacity less load. Sorting every event would be slow. Sums over a
    block bound what can be out within it, and only the few blocks whose bound passes their least margin
    are followed event by event.
    """
    years, hours = len(step), margin_mw.shape[1]
    least_margin_mw = np.minimum.reduceat(margin_mw, np.arange(0, hours, block_h), axis=1)
    blocks = least_margin_mw.shape[1]
    # A last column takes the repairs that end with the year.
    width = blocks + 1
    offset = outages.year * np.int32(width)

    def summed(time_h: Singles) -> tuple[np.ndarray, Floats]:
        cell = np.add(time_h.astype(np.int32) // block_h, offset, dtype=np.intp)
        sums = np.bincount(cell, outages.mw, years * width).astype(float, copy=False)
        return cell, sums.reshape(years, width)[:, :-1]

    (start_cell, failed_mw), (end_cell, restored_mw) = summed(outages.start_h), summed(outages.end_h)
    out_mw = np.zeros((years, width))
    np.cumsum(np.subtract(failed_mw, restored_mw, out=restored_mw), axis=1, out=out_mw[:, 1:])
    failed_mw += out_mw[:, :-1]
    is_tight = np.zeros((years, width), bool)
    np.greater(failed_mw, (least_margin_mw + TOLERANCE_MW)[step], out=is_tight[:, :-1])

    tight = np.flatnonzero(is_tight)
    failing, restored = np.flatnonzero(is_tight.take(start_cell)), np.flatnonzero(is_tight.take(end_cell))
    hour_starts = ((tight % width * block_h)[:, None] + np.arange(block_h)).ravel()
    cell = np.concatenate([np.repeat(tight, block_h), start_cell[failing], end_cell[restored]])
    time_h = np.concatenate([hour_starts, outages.start_h[failing], outages.end_h[restored]]).astype(float)
    change_mw = np.concatenate([np.zeros(len(hour_starts)), outages.mw[failing], -outages.mw[restored]])
    order = np.argsort(cell // width * (width * block_h) + time_h, kind="stable")
    order = order[time_h[order] < hours]
    cell, time_h, risen_mw = cell[order], time_h[order], np.cumsum(change_mw[order])
    opens_block = np.diff(cell, prepend=-1) > 0
    year, hour = cell // width, time_h.astype(np.int64)
    risen_mw -= risen_mw[opens_block][np.cumsum(opens_block) - 1]
    short_mw = out_mw.take(cell) + risen_mw - margin_mw[step[year], hour]
    length_h = np.where(np.roll(opens_block, -1), hour + 1, np.roll(time_h, -1)) - time_h
    short = np.flatnonzero((short_mw > TOLERANCE_MW) & (length_h > 0))
    return Spans(year[short], hour[short], time_h[short], length_h[short], short_mw[short]), out_mw[:, :-1]
