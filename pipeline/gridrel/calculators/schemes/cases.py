"""The elements' rates and chances, for one case or many: several times, or several draws of the rates."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gridrel.calculators.schemes.diagram import Chances
from gridrel.model.arrays import Floats
from gridrel.model.scheme import Rate, Scheme

# A rate drawn from a very flat gamma law can underflow to 0, which would mean "never repaired".
_SMALLEST_DRAW = 1e-9


@dataclass(frozen=True)
class Cases:
    """`draws` = 0 takes each rate at its estimate. An infinite time is the steady state."""

    scheme: Scheme
    times_h: Sequence[float]
    draws: int = 0

    @property
    def size(self) -> int:
        return self.draws or len(self.times_h)

    def rates(self, names: Sequence[str]) -> tuple[Floats, Floats]:
        """λ and μ: a row for each name and a column for each draw."""
        shape = (len(names), self.draws or 1)
        failure_rows, repair_rows = ([rates[name] for name in names] for rates in self._rates)
        return np.reshape(failure_rows, shape), np.reshape(repair_rows, shape)

    def chances(self, names: Sequence[str]) -> Chances:
        """An independent element that starts up is down with λ/(λ+μ) × (1 − exp(−(λ+μ)t))."""
        failure, repair = self.rates(names)
        total = np.where(failure > 0, failure + repair, 1)
        exponent = -total * np.array(self.times_h)
        down = -failure / total * np.expm1(exponent)
        up = np.where(failure > 0, (repair + failure * np.exp(exponent)) / total, 1)
        for row, name in enumerate(names):
            if name in self._probabilities:
                down[row], up[row] = self._probabilities[name], 1 - self._probabilities[name]
        return Chances(down, up, failure * up)

    @cached_property
    def _rates(self) -> tuple[dict[str, Floats], dict[str, Floats]]:
        elements = self.scheme.elements
        failure = {name: self._drawn(element.failure) for name, element in elements.items()}
        repair = {name: self._drawn(element.repair) for name, element in elements.items()}
        for name, group in self.scheme.common_causes.items():
            repair[name] = np.min([repair[member] for member in group.members], axis=0)
        for name, (_failure_factor, repair_time_factor) in self.scheme.changes.items():
            repair[name] = repair[name] / repair_time_factor
        return self._own_parts(failure), repair

    @cached_property
    def _probabilities(self) -> dict[str, Floats]:
        laws = {name: element.probability for name, element in self.scheme.elements.items()}
        totals = {name: np.array([law(t) for t in self.times_h]) for name, law in laws.items() if law}
        return {name: np.minimum(chance, 1) for name, chance in self._own_parts(totals).items()}

    def _own_parts(self, totals: dict[str, Floats]) -> dict[str, Floats]:
        """A common cause takes β of its most reliable member's failures; each member keeps its total."""
        for name, group in self.scheme.common_causes.items():
            if name in totals:
                totals[name] = group.beta * np.min([totals[member] for member in group.members], axis=0)
                totals |= {member: totals[member] - totals[name] for member in group.members}
        for name in self.scheme.changes.keys() & totals.keys():
            totals[name] = totals[name] * self.scheme.changes[name][0]
        return totals

    def _drawn(self, rate: Rate) -> Floats:
        if not (self.draws and rate.gamma_shape):
            return np.full(self.draws or 1, float(rate.per_h))
        # Seeded by its origin: elements with one estimate get the same draws, in every scheme and run.
        random = np.random.default_rng(zlib.crc32(rate.origin.encode()))
        factors = random.gamma(rate.gamma_shape, 1 / rate.gamma_shape, self.draws)
        return rate.per_h * np.maximum(factors, _SMALLEST_DRAW)
