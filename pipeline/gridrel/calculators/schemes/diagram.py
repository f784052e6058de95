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

    `high` is the child when the level's element is down. `down` and `up` have a row for each element
    and a column for each case.
    """

    elements: Sequence[str]
    level: Integers
    high: Integers
    low: Integers
    roots: Integers

    @cached_property
    def layers(self) -> list[tuple[int, slice]]:
        """Each level that has nodes, deepest first."""
        starts = [*(np.flatnonzero(np.diff(self.level)) + 1).tolist(), self.level.size]
        return [(int(self.level[start]), slice(start, end)) for start, end in pairwise(starts)]

    def probability(self, down: Floats, up: Floats) -> Floats:
        """A row for each root."""
        parts = self._batches(down.shape[1])
        return np.hstack([self._values(down[:, part], up[:, part])[self.roots] for part in parts])

    def solve(self, elements: Chances, joints: Sequence[Joint] = (), *, is_family: bool = False) -> Chances:
        """Each root's chance of being true and of being false, and how often it turns true.

        A family of sets is summed instead: an element that is not in a set adds no factor to it.
        """
        parts = [
            self._solve(elements, joints, part, is_family) for part in self._batches(elements.up.shape[1])
        ]
        return Chances(*np.concatenate(parts, axis=2))

    def birnbaum(self, down: Floats, up: Floats, weights: Floats) -> Floats:
        """For one case, how much the weighted sum of the roots rises when each element goes down."""
        values = self._values(down, up)[:, 0]
        reach = np.zeros(self.level.size)
        np.add.at(reach, self.roots, weights)
        rise = np.zeros(len(self.elements))
        for level, nodes in reversed(self.layers):
            high, low, here = self.high[nodes], self.low[nodes], reach[nodes]
            rise[level] = here @ (values[high] - values[low])
            np.add.at(reach, high, here * down[level])
            np.add.at(reach, low, here * up[level])
        return rise

    def _batches(self, cases: int) -> list[slice]:
        step = max(_MOST_CELLS // self.level.size // 3, 1)
        return [slice(start, start + step) for start in range(0, max(cases, 1), step)]

    def _values(self, down: Floats, up: Floats) -> Floats:
        values = np.zeros((self.level.size, down.shape[1]))
        values[1] = 1
        for level, nodes in self.layers:
            values[nodes] = down[level] * values[self.high[nodes]] + up[level] * values[self.low[nodes]]
        return values

    def _solve(self, elements: Chances, joints: Sequence[Joint], cases: slice, is_family: bool) -> Floats:
        down, up, failures = (table[:, cases] for table in elements)
        values = np.zeros((3, self.level.size, down.shape[1]))
        values[0, 1] = values[1, 0] = 1
        joint_at = {level: joint for joint in joints for level in joint.levels}
        crossed = None
        for level, nodes in self.layers:
            joint = joint_at.get(level)
            if joint is None:
                high, low = values[:, self.high[nodes]], values[:, self.low[nodes]]
                values[:, nodes] = down[level] * high + (low if is_family else up[level] * low)
                values[2, nodes] += failures[level] * (high[0] if is_family else high[0] - low[0])
            elif joint is not crossed:
                crossed = joint
                for outcome, exits in enumerate(joint.exits):
                    values[:, joint.entries] += joint.probability[outcome, cases] * values[:, exits]
                    values[2, joint.entries] += joint.inflow_per_h[outcome, cases] * values[0, exits]
        return values[:, self.roots]


def sorted_diagram(
    elements: Sequence[str], level: Integers, high: Integers, low: Integers, roots: Integers
) -> Diagram:
    """The diagram of nodes given in any order after the two terminals."""
    order = np.argsort(-level, kind="stable")
    number = np.empty_like(order)
    number[order] = np.arange(order.size)
    return Diagram(elements, level[order], number[high[order]], number[low[order]], number[roots])
