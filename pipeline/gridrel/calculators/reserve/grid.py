"""The MW grid that an outage table is built on."""

import math

import numpy as np

from gridrel.calculators.reserve.fleet import Fleet
from gridrel.model.arrays import Floats
from gridrel.model.errors import GridrelError

_MICRO = 1_000_000
_MOST_CELLS = 400_000
_MOST_CELLS_ON_REQUEST = 20_000_000
# Cells times states: about a second for a table that can be exact, and far less for one that cannot.
_EXACT_WORK = 1e9
_ROUNDED_WORK = 1e8
_ROUNDED_CELLS = 60_000
_QUICK_WORK = 2e6
_LEAST_QUICK_CELLS = 4000
_SMOOTH_STATES, _SMOOTH_CELLS = 8000, 1500


def choose_step_mw(fleet: Fleet, requested_mw: float | None = None) -> float:
    """The coarsest grid that holds every state exactly, or the finest round one that is quick."""
    span_mw, states = _span_mw(fleet), max(int(np.count_nonzero(fleet.probability)), 1)
    if requested_mw is not None:
        if span_mw / requested_mw > _MOST_CELLS_ON_REQUEST:
            raise GridrelError(
                f"A grid of {requested_mw:g} MW is too fine for {fleet.capacity_mw:g} MW of units. "
                "Raise grid_mw under [reserve] in gridrel.toml, or remove it."
            )
        return requested_mw
    exact_mw = exact_step_mw(fleet)
    if span_mw / exact_mw <= min(_MOST_CELLS, _EXACT_WORK / states):
        return exact_mw
    return _step_above(fleet, span_mw / min(_ROUNDED_CELLS, _ROUNDED_WORK / states))


def quick_step_mw(fleet: Fleet, step_mw: float) -> float:
    """A grid for tables that are built by the dozen: `step_mw`, or coarser for a large fleet."""
    states = max(int(np.count_nonzero(fleet.probability)), 1)
    # Thousands of units make a smooth table, which loses little to a coarse grid.
    cells = _SMOOTH_CELLS if states > _SMOOTH_STATES else max(_QUICK_WORK / states, _LEAST_QUICK_CELLS)
    least_mw = _span_mw(fleet) / min(cells, _ROUNDED_CELLS)
    return step_mw if step_mw >= least_mw else _step_above(fleet, least_mw)


def exact_step_mw(fleet: Fleet) -> float:
    """The greatest common divisor of the states' MW, to six decimals."""
    return _common_micro_mw(fleet.out_mw[fleet.probability > 0]) / _MICRO


def is_exact(fleet: Fleet, step_mw: float) -> bool:
    return round(exact_step_mw(fleet) / step_mw, 7) % 1 == 0


def round_step_mw(least_mw: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is at least `least_mw`."""
    power = 10.0 ** math.floor(math.log10(max(least_mw, 1 / _MICRO)))
    return round(next(factor * power for factor in (1, 2, 5, 10, 20) if factor * power >= least_mw), 6)


def _step_above(fleet: Fleet, least_mw: float) -> float:
    """A round step; but whole units stay on the grid if they can, since reserves are often whole units."""
    step_mw, common = round_step_mw(least_mw), _common_micro_mw(fleet.unit_mw)
    candidates = [step_mw, round_step_mw(step_mw * 0.3)]
    candidates += [
        common / _MICRO / parts for parts in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000)
    ]
    fitting = (
        mw for mw in candidates if step_mw / 3 <= mw <= step_mw and round(common / _MICRO / mw, 7) % 1 == 0
    )
    return next(fitting, step_mw)


def _common_micro_mw(values_mw: Floats) -> int:
    return int(np.gcd.reduce(np.rint(values_mw * _MICRO).astype(np.int64))) or _MICRO


def _span_mw(fleet: Fleet) -> float:
    """About how wide the table is once its negligible tails are dropped."""
    return min(fleet.capacity_mw, 20 * math.sqrt(fleet.variance_mw2) + 6 * fleet.largest_mw)
