"""Verdicts of simulated scenarios. Sample n always has the same operating point, so none is run twice."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from gridrel.calculators.risk.stability.steady_state import Spreads, draws_needed, steady_state
from gridrel.calculators.risk.stability.transient import Disturbance, batch_size, integrate_swings
from gridrel.model.arrays import Floats, Integers
from gridrel.model.power_system import PowerSystem

_BLOCK = 256  # samples that share a stream of random numbers
_UNKNOWN = -1


@dataclass
class Simulator:
    system: PowerSystem
    spreads: Spreads
    seed: int
    on_batch: Callable[[int, int], None] | None = None  # is told how many runs are done, of how many
    known: dict[Disturbance, NDArray[np.int8]] = field(default_factory=dict)

    def verdicts(self, disturbance: Disturbance, samples: Integers) -> NDArray[np.int8]:
        points = np.zeros_like(samples) if self.spreads == Spreads() else samples
        known = self.known.get(disturbance, np.zeros(0, np.int8))
        known = np.pad(known, (0, max(points.max(initial=0) + 1 - known.size, 0)), constant_values=_UNKNOWN)
        wanted, size = np.unique(points[known[points] == _UNKNOWN]), batch_size(self.system)
        for first in range(0, wanted.size, size):
            if self.on_batch:
                self.on_batch(first, wanted.size)
            batch = wanted[first : first + size]
            state, _ = steady_state(self.system, self.spreads, self._draws(batch))
            known[batch] = integrate_swings(self.system, state, disturbance).verdict
        self.known[disturbance] = known
        return known[points]

    def _draws(self, points: Integers) -> Floats:
        """For sorted points."""
        shape = (_BLOCK, draws_needed(self.system))
        drawn = []
        for block in np.unique(points // _BLOCK):
            whole = np.random.default_rng([self.seed, 1, block]).uniform(-1, 1, shape)
            drawn.append(whole[points[points // _BLOCK == block] % _BLOCK])
        return np.concatenate(drawn)
