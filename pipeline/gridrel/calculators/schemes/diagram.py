"""A decision diagram as arrays, evaluated a level at a time for many cases at once.

Probabilities are only added and multiplied, never taken from 1, so small ones keep their digits.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gridrel.model.arrays import Floats, Integers

_MOST_CELLS = 8_000_000
_ALL = slice(None)


class Chances(NamedTuple):
    """A row for each element, or for each root of a diagram, and a column for each case."""

    down: Floats
    up: Floats
    failures_per_h: Floats


class Joint(NamedTuple):
    """Neighbouring levels whose elements are not independent, crossed in a single step.

    In outcome k, which has `probability[k]`, a path that comes in at `entries[i]` leaves at
    `exits[k, i]`. `inflow_per_h[k]` is what failures bring to the outcome, less what they take from it.
    """

    levels: range
    entries: Integers
    exits: Integers
    probability: Floats
    inflow_per_h: Floats


@dataclass(frozen=True)
class Diagram:
    """Node 0 is false and node 1 true; the rest run from the deepest level up, so children come first.

    A level's source is the row of an element, or ~node for the module whose root is that node. `high` is the
    child when the source is down. `down` and `up` have a row for each element and a column for each case.
    """

    elements: Sequence[str]
    sources: Integers
    level: Integers
    high: Integers
    low: Integers
    roots: Integers

    @cached_property
    def layers(self) -> list[tuple[int, slice]]:
        """The source and the nodes of each level that has any, deepest first."""
        starts = [*(np.flatnonzero(np.diff(self.level)) + 1).tolist(), self.level.size]
        return [(int(self.sources[self.level[start]]), slice(start, end)) for start, end in pairwise(starts)]

    def probability(self, down: Floats, up: Floats) -> Floats:
        """A row for each root."""
        chances = np.array([down, up])
        return np.hstack([self._values(chances[..., part])[0, self.roots] for part in self._batches(down)])

    def solve(self, elements: Chances, joints: Sequence[Joint] = (), *, is_family: bool = False) -> Chances:
        """Each root's chance of being true and of being false, and how often it turns true.

        A family of sets is summed instead: an element that is not in a set adds no factor to it.
        """
        chances = np.array(elements)
        parts = [
            self._values(chances[..., part], joints, part, is_family)[:, self.roots]
            for part in self._batches(elements.up)
        ]
        return Chances(*np.concatenate(parts, axis=2))

    def birnbaum(self, down: Floats, up: Floats, weights: Floats) -> Floats:
        """For one case, how much the weighted sum of the roots rises when each element goes down."""
        chances = np.array([down, up])
        values = self._values(chances)
        is_true, reach = values[0, :, 0], np.zeros(self.level.size)
        np.add.at(reach, self.roots, weights)
        rise = np.zeros(len(self.elements))
        for source, nodes in reversed(self.layers):
            high, low, here = self.high[nodes], self.low[nodes], reach[nodes]
            own = here @ (is_true[high] - is_true[low])
            if source < 0:
                reach[~source] += own
            else:
                rise[source] = own
            to_high, to_low = values[:, ~source] if source < 0 else chances[:, source]
            np.add.at(reach, high, here * to_high)
            np.add.at(reach, low, here * to_low)
        return rise

    def _batches(self, table: Floats) -> list[slice]:
        step = max(_MOST_CELLS // self.level.size // 3, 1)
        return [slice(start, start + step) for start in range(0, max(table.shape[1], 1), step)]

    def _values(
        self, chances: Floats, joints: Sequence[Joint] = (), cases: slice = _ALL, is_family: bool = False
    ) -> Floats:
        """Of every node. Like `chances`, it has the planes of `Chances`, or only the first two."""
        values = np.zeros((len(chances), self.level.size, chances.shape[2]))
        values[0, 1] = values[1, 0] = 1
        joint_at = {level: joint for joint in joints for level in joint.levels}
        crossed = None
        for source, nodes in self.layers:
            joint = joint_at.get(source)
            if joint is None:
                own = values[:, ~source] if source < 0 else chances[:, source]
                high, low = values.take(self.high[nodes], axis=1), values.take(self.low[nodes], axis=1)
                values[:, nodes] = own[0] * high + (low if is_family else own[1] * low)
                if len(own) > 2:
                    values[2, nodes] += own[2] * (high[0] if is_family else high[0] - low[0])
            elif joint is not crossed:
                crossed = joint
                for outcome, exits in enumerate(joint.exits):
                    values[:, joint.entries] += joint.probability[outcome, cases] * values[:, exits]
                    values[2, joint.entries] += joint.inflow_per_h[outcome, cases] * values[0, exits]
        return values
