"""Minimal cut sets, held as a zero-suppressed diagram so that billions are counted without being listed.

This is Rauzy's algorithm. In a tree with `not` or `xor`, a cut set names only what has failed.
"""

import heapq
import sys
from dataclasses import dataclass

import numpy as np

from gridrel.calculators.schemes.boolean import TooLargeError
from gridrel.calculators.schemes.diagram import Diagram, sorted_diagram
from gridrel.model.arrays import Floats
from gridrel.model.messages import Message
from gridrel.model.scheme import Logic

MAX_STEPS = 8_000_000

# A pair of nodes is packed into one integer, which a dict finds much faster than a tuple.
_NODE_BITS = 26
_SPARE_FRAMES = 500


@dataclass(frozen=True)
class CutSets:
    family: Diagram

    @property
    def count(self) -> int:
        family = self.family
        counts = np.zeros(family.level.size, dtype=object)
        counts[1] = 1
        for _level, nodes in family.layers:
            counts[nodes] = counts[family.high[nodes]] + counts[family.low[nodes]]
        return int(counts[family.roots[0]])

    def likeliest(self, down: Floats, limit: int) -> list[tuple[tuple[str, ...], float]]:
        """A best-first search that knows the best set below each node, so it never takes a wrong turn."""
        family = self.family
        best = np.zeros(family.level.size)
        best[1] = 1
        for level, nodes in family.layers:
            best[nodes] = np.maximum(down[level] * best[family.high[nodes]], best[family.low[nodes]])
        found: list[tuple[tuple[str, ...], float]] = []
        waiting: list[tuple[float, int, float, tuple[str, ...]]] = [(0, int(family.roots[0]), 1, ())]
        while waiting and len(found) < limit:
            _bound, node, product, names = heapq.heappop(waiting)
            while node > 1:
                level, high, low = family.level[node], int(family.high[node]), int(family.low[node])
                paths = [
                    (high, product * down[level], (*names, family.elements[level])),
                    (low, product, names),
                ]
                if down[level] * best[high] < best[low]:
                    paths.reverse()
                (node, product, names), other = paths
                if other[0]:
                    heapq.heappush(waiting, (-other[1] * best[other[0]], *other))
            if node:
                found.append((tuple(sorted(names)), float(product)))
        return sorted(found, key=lambda cut_set: (-cut_set[1], cut_set[0]))


def minimal_cut_sets(diagram: Diagram, logic: Logic) -> CutSets:
    bottom = len(diagram.elements)
    levels, highs, lows = [bottom, bottom], [0, 1], [0, 1]
    unique: dict[int, int] = {}
    remembered: dict[int, int] = {}
    # `without` goes one call deeper for each level.
    sys.setrecursionlimit(max(sys.getrecursionlimit(), bottom + _SPARE_FRAMES))

    def node(level: int, high: int, low: int) -> int:
        if not high:
            return low
        found = unique.setdefault((level << _NODE_BITS | high) << _NODE_BITS | low, len(levels))
        if found == len(levels):
            levels.append(level)
            highs.append(high)
            lows.append(low)
        return found

    def without(sets: int, others: int) -> int:
        """Those of `sets` that contain none of `others`."""
        if others == 1 or not sets:
            return 0
        if sets == 1:
            return 1
        level = levels[sets]
        while levels[others] < level:
            others = lows[others]
        if not others:
            return sets
        if sets == others:
            return 0
        key = sets << _NODE_BITS | others
        found = remembered.get(key)
        if found is None:
            high, low = highs[sets], lows[sets]
            if levels[others] > level:
                new_high, new_low = without(high, others), without(low, others)
            else:
                new_high = without(without(high, lows[others]), highs[others])
                new_low = without(low, lows[others])
            is_same = new_high == high and new_low == low
            found = remembered[key] = sets if is_same else node(level, new_high, new_low)
            if len(remembered) > MAX_STEPS:
                raise TooLargeError(Message("too_many_cut_sets", where=logic.where, steps=MAX_STEPS))
        return found

    minimal = [0, 1]
    columns = (column[2:].tolist() for column in (diagram.level, diagram.high, diagram.low))
    for level, high, low in zip(*columns, strict=True):
        minimal.append(node(level, without(minimal[high], minimal[low]), minimal[low]))
    root = np.array([minimal[diagram.roots[0]]])
    return CutSets(sorted_diagram(diagram.elements, np.array(levels), np.array(highs), np.array(lows), root))
