"""From drawn outages to the exact spans of time in which load is not met."""

from dataclasses import dataclass

import numpy as np

from gridrel.calculators.reserve.fleet import Floats, Integers
from gridrel.calculators.reserve.outage_draws import Outages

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


def find_shortfalls(outages: Outages, margin_mw: Floats) -> tuple[Spans, Floats]:
    """The spans, and the MW to spare at the start of each hour. `margin_mw` is by year and hour.

    Sorting every event would be slow. Sums by the hour bound what can be out within it, and only the
    few hours whose bound passes the margin are followed event by event.
    """
    years, hours = margin_mw.shape
    width = hours + 1
    offset = outages.year * np.int32(width)
    start_cell = (outages.start_h.astype(np.int32) + offset).astype(np.intp)
    end_cell = (outages.end_h.astype(np.int32) + offset).astype(np.intp)
    failed_mw = (
        np.bincount(start_cell, outages.mw, years * width).reshape(years, width).astype(float, copy=False)
    )
    restored_mw = np.bincount(end_cell, outages.mw, years * width).reshape(years, width)
    spare_mw = np.zeros((years, width))
    np.cumsum((restored_mw - failed_mw)[:, :-1], axis=1, out=spare_mw[:, 1:])
    spare_mw[:, :-1] += margin_mw
    is_tight = spare_mw < failed_mw - TOLERANCE_MW
    is_tight[:, -1] = False
    is_tight = is_tight.ravel()

    tight = np.flatnonzero(is_tight)
    failing, restored = np.flatnonzero(is_tight.take(start_cell)), np.flatnonzero(is_tight.take(end_cell))
    cell = np.concatenate([tight, start_cell[failing], end_cell[restored]])
    time_h = np.concatenate([tight % width, outages.start_h[failing], outages.end_h[restored]]).astype(float)
    change_mw = np.concatenate([np.zeros(len(tight)), outages.mw[failing], -outages.mw[restored]])
    order = np.argsort(cell // width * width + time_h, kind="stable")
    cell, time_h, risen_mw = cell[order], time_h[order], np.cumsum(change_mw[order])
    opens_hour = order < len(tight)
    short_mw = risen_mw - risen_mw[opens_hour][np.cumsum(opens_hour) - 1] - spare_mw.ravel()[cell]
    hour = cell % width
    length_h = np.where(np.roll(opens_hour, -1), hour + 1, np.roll(time_h, -1)) - time_h
    short = np.flatnonzero((short_mw > TOLERANCE_MW) & (length_h > 0))
    spans = Spans(cell[short] // width, hour[short], time_h[short], length_h[short], short_mw[short])
    return spans, spare_mw[:, :-1]
