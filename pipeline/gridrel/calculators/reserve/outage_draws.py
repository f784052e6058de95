"""Random histories of outages: each unit alternates between up and one of its outage states."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gridrel.calculators.reserve.fleet import Fleet
from gridrel.model.arrays import Floats, Integers

Singles = NDArray[np.float32]

# From probabilities to repair times; only the shape counts, since each unit keeps its own mean.
Quantile = Callable[[Floats], Floats]

_SHAPE_POINTS = 4096


@dataclass(frozen=True)
class Outages:
    """Outages of many independent years. Times are hours from the start of each one's own year."""

    year: NDArray[np.int32]
    start_h: Singles
    end_h: Singles
    mw: Floats


class OutageSampler:
    """Draws years that each begin in the steady state, so that they are independent of each other."""

    def __init__(self, fleet: Fleet, repair_shapes: Mapping[str, Quantile] | None = None) -> None:
        fleet = fleet.take(
            np.repeat(np.arange(len(fleet)), fleet.count * (fleet.probability.sum(axis=1) > 0))
        )
        states = fleet.probability.any(axis=0) | (np.arange(fleet.out_mw.shape[1]) == 0)
        probability = fleet.probability[:, states]
        # A state that is never left is given a repair that outlasts any year.
        repair_rate = np.fmax(fleet.repair_rate_per_h[:, states], 1e-12)
        entries_per_h = np.cumsum(probability * repair_rate, axis=1)
        self._states = probability.shape[1]
        self._mw = fleet.out_mw[:, states].ravel()
        self._repair_h = (1 / repair_rate).astype(np.float32).ravel()
        self._down_by_state = np.cumsum(probability, axis=1)
        self._entry_by_state = (entries_per_h / entries_per_h[:, -1:]).astype(np.float32).T.copy()
        up = np.maximum(1 - self._down_by_state[:, -1], 0)
        self._uptime_h = (up / entries_per_h[:, -1]).astype(np.float32)
        self.outages_per_h = float(entries_per_h[:, -1].sum())
        self.units = len(fleet)
        self._tabulate_shapes(fleet, repair_shapes or {})

    def draw(self, years: int, hours: int, rng: np.random.Generator) -> Outages:
        unit = np.tile(np.arange(self.units), years)
        year = np.repeat(np.arange(years, dtype=np.int32), self.units)
        clock = np.zeros(len(unit), np.float32)
        state = (rng.random(len(unit))[:, None] >= self._down_by_state[unit]).sum(axis=1)
        down = np.flatnonzero(state < self._states)
        cell = unit[down] * self._states + state[down]
        clock[down] = self._repair_h[cell] * self._remaining_repairs(cell, rng)
        drawn = [(year[down], np.zeros(len(down), np.float32), clock[down], cell)]
        while len(unit):
            start = clock + self._uptime_h.take(unit) * _exponential(len(unit), rng)
            is_in_year = start < hours
            if not is_in_year.all():
                going = np.flatnonzero(is_in_year)
                unit, year, start = unit.take(going), year.take(going), start.take(going)
            cell = self._enter_states(unit, rng)
            clock = start + self._repair_h.take(cell) * self._repairs(cell, rng)
            drawn.append((year, start, clock, cell))
        year, start, end, cell = (np.concatenate(column) for column in zip(*drawn, strict=True))
        return Outages(year, start, np.minimum(end, hours, out=end), self._mw.take(cell))

    def _enter_states(self, unit: Integers, rng: np.random.Generator) -> Integers:
        if self._states == 1:
            return unit
        cell: Integers = unit * self._states
        draw = rng.random(len(unit), np.float32)
        for bound in self._entry_by_state[:-1]:
            cell += draw >= bound.take(unit)
        return cell

    def _tabulate_shapes(self, fleet: Fleet, shapes: Mapping[str, Quantile]) -> None:
        """Equally likely repair times of mean 1, a row for each shape. Row 0 is the exponential."""
        self._shapes: Singles | None = None
        if not shapes:
            return
        middles = (np.arange(_SHAPE_POINTS) + 0.5) / _SHAPE_POINTS
        table = np.array([-np.log1p(-middles), *(quantile(middles) for quantile in shapes.values())])
        table /= table.mean(axis=1, keepdims=True)
        rows = {name: row for row, name in enumerate(shapes, start=1)}
        # The shapes were fitted to full outages, so deratings stay exponential.
        shape_of_cell = np.zeros((len(fleet), self._states), np.int64)
        shape_of_cell[:, 0] = [rows.get(name, 0) for name in fleet.classes]
        self._shapes, self._shape_of_cell = table.astype(np.float32).ravel(), shape_of_cell.ravel()
        self._length_biased = np.cumsum(table.ravel()) / _SHAPE_POINTS

    def _repairs(self, cell: Integers, rng: np.random.Generator) -> Singles:
        if self._shapes is None:
            return _exponential(len(cell), rng)
        point = rng.integers(_SHAPE_POINTS, size=len(cell), dtype=np.uint16)
        return self._shapes.take(self._shape_of_cell.take(cell) * _SHAPE_POINTS + point)

    def _remaining_repairs(self, cell: Integers, rng: np.random.Generator) -> Singles:
        """A repair met in progress is more likely a long one, and is met at a random point of it."""
        if self._shapes is None:
            return _exponential(len(cell), rng)
        point = np.searchsorted(self._length_biased, self._shape_of_cell[cell] + rng.random(len(cell)))
        return np.asarray(self._shapes.take(point, mode="clip") * rng.random(len(cell), np.float32))


def _exponential(size: int, rng: np.random.Generator) -> Singles:
    """By the logarithm, which for single precision is quicker than numpy's own sampler."""
    draws = rng.random(size, np.float32)
    np.subtract(1, draws, out=draws)
    return np.negative(np.log(draws, out=draws), out=draws)
