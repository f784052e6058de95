"""One line of the demo's log, before it is given dates."""

from collections.abc import Iterable
from math import ceil
from typing import NamedTuple

import numpy as np

from gridrel.demo.period import HOURS
from gridrel.model.arrays import Mask


class Event(NamedTuple):
    type: str  # a GADS code
    start_h: float
    end_h: float
    cause: str | None = None
    component: str | None = None
    mw_lost: float | None = None
    repair_cost: float | None = None


def covered_hours(events: Iterable[Event]) -> Mask:
    """The hours that any of the events touches."""
    is_covered = np.zeros(HOURS, dtype=bool)
    for event in events:
        is_covered[int(event.start_h) : ceil(event.end_h)] = True
    return is_covered
