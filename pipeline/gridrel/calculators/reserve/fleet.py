"""Generating units as the reserve calculations see them."""

from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import optimize

from gridrel.model.arrays import Floats, Integers, Mask

_MOST_POWER = 4


@dataclass(frozen=True)
class Fleet:
    """A row is `count` equal, independent units; a column is an outage state, the full outage first.

    A unit is fully up with the probability that its states leave over. It enters each state from
    there and returns at that state's repair rate, which is NaN where it is not known.
    """

    names: NDArray[np.object_]
    classes: NDArray[np.object_]
    count: Integers
    out_mw: Floats
    probability: Floats
    repair_rate_per_h: Floats

    def __len__(self) -> int:
        return len(self.count)

    @property
    def unit_mw(self) -> Floats:
        return self.out_mw[:, 0]

    @property
    def capacity_mw(self) -> float:
        return round(float(self.count @ self.unit_mw), 6)

    @property
    def largest_mw(self) -> float:
        return float(self.unit_mw.max(initial=0))

    @property
    def mean_outage_rate(self) -> float:
        return self.mean_out_mw / self.capacity_mw

    @property
    def unit_mean_out_mw(self) -> Floats:
        return np.asarray((self.out_mw * self.probability).sum(axis=1))

    @property
    def mean_out_mw(self) -> float:
        return float(self.count @ self.unit_mean_out_mw)

    @property
    def variance_mw2(self) -> float:
        squares = (self.out_mw**2 * self.probability).sum(axis=1)
        return max(float(self.count @ (squares - self.unit_mean_out_mw**2)), 0.0)

    @property
    def has_durations(self) -> bool:
        """Whether frequencies can be computed, and the fleet simulated."""
        return bool(np.isfinite(self.repair_rate_per_h[self.probability > 0]).all())

    def take(self, rows: Mask | Integers) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    def less(self, removed: Integers) -> Self:
        """The fleet with so many units taken out of each row."""
        return replace(self, count=self.count - removed).take(self.count > removed)

    def joined(self, other: "Fleet") -> Self:
        states = max(self.out_mw.shape[1], other.out_mw.shape[1])

        def stacked(name: str) -> Any:
            parts = [getattr(fleet, name) for fleet in (self, other)]
            if parts[0].ndim == 2:
                parts = [np.pad(part, ((0, 0), (0, states - part.shape[1]))) for part in parts]
            return np.concatenate(parts)

        return type(self)(*(stacked(field.name) for field in fields(self)))

    def stressed(self, factor: float) -> Self:
        """Every failure rate multiplied by `factor`, with repairs as before."""
        down = self.probability.sum(axis=1, keepdims=True)
        return replace(self, probability=self.probability * factor / (1 - down + factor * down))

    def with_mean_times(self, factor: float) -> Self:
        """Stressed until the mean MW out is `factor` times as much. A unit that is mostly out anyway can add
        little, so the others must add more."""

        def excess(power: float) -> float:
            return self.stressed(factor**power).mean_out_mw - factor * self.mean_out_mw

        if excess(1) * excess(_MOST_POWER) < 0:
            return self.stressed(factor ** optimize.brentq(excess, 1, _MOST_POWER, xtol=1e-3))
        return self.stressed(factor ** min((1, _MOST_POWER), key=lambda power: abs(excess(power))))

    def full_outages(self) -> Self:
        """Each unit as 1 MW with no deratings, so that MW out is the number of units out."""
        return replace(
            self,
            out_mw=np.ones((len(self), 1)),
            probability=self.probability[:, :1],
            repair_rate_per_h=self.repair_rate_per_h[:, :1],
        )

    def with_unit(self, name: str, capacity_mw: float, outage_rate: float, repair_rate_per_h: float) -> Self:
        """The fleet and one more two-state unit."""

        def extended(states: Floats, value: float) -> Floats:
            return np.vstack([states, np.pad([float(value)], (0, states.shape[1] - 1))])

        return type(self)(
            np.append(self.names, name),
            np.append(self.classes, name),
            np.append(self.count, 1),
            extended(self.out_mw, capacity_mw),
            extended(self.probability, outage_rate),
            extended(self.repair_rate_per_h, repair_rate_per_h),
        )
