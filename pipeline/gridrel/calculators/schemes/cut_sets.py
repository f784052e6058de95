"""Minimal cut sets, held as a zero-suppressed diagram so that billions are counted without being listed.

In a tree with `not` or `xor`, a cut set names only what has failed.
"""

import heapq
from dataclasses import dataclass

import numpy as np

from gridrel.calculators.schemes import minimal_sets
from gridrel.calculators.schemes.boolean import TooLargeError
from gridrel.calculators.schemes.diagram import Diagram
from gridrel.model.arrays import Floats
from gridrel.model.messages import Message
from gridrel.model.scheme import Logic


@dataclass(frozen=True)
class CutSets:
    family: Diagram

    @property
    def count(self) -> int:
        family = self.family
        counts = np.zeros(family.level.size, dtype=object)
        counts[1] = 1
        for source, nodes in family.layers:
            own = counts[~source] if source < 0 else 1
            counts[nodes] = own * counts[family.high[nodes]] + counts[family.low[nodes]]
        return int(counts[family.roots[0]])

    def likeliest(self, down: Floats, limit: int) -> list[tuple[tuple[str, ...], float]]:
        """A best-first search that knows the best set below each node, so it never takes a wrong turn."""
        family = self.family
        best = np.zeros(family.level.size)
        best[1] = 1
        for source, nodes in family.layers:
            own = best[~source] if source < 0 else down[source]
            best[nodes] = np.maximum(own * best[family.high[nodes]], best[family.low[nodes]])
        found: list[tuple[tuple[str, ...], float]] = []
        # A path has the nodes that it has yet to follow, since it comes back from each module.
        waiting: list[tuple[float, tuple[int, ...], float, tuple[str, ...]]] = []
        if root := int(family.roots[0]):
            waiting.append((0, (root,), 1, ()))
        while waiting and len(found) < limit:
            _bound, ahead, product, names = heapq.heappop(waiting)
            while ahead:
                node, ahead = ahead[-1], ahead[:-1]
                if node == 1:
                    continue
                source, high = int(family.sources[family.level[node]]), int(family.high[node])
                paths = [
                    ((*ahead, high, ~source), product, names)
                    if source < 0
                    else ((*ahead, high), product * down[source], (*names, family.elements[source]))
                ]
                if low := int(family.low[node]):
                    paths.append(((*ahead, low), product, names))
                (_bound, ahead, product, names), *others = sorted(
                    (-path[1] * best[list(path[0])].prod(), *path) for path in paths
                )
                for other in others:
                    heapq.heappush(waiting, other)
            found.append((tuple(sorted(names)), float(product)))
        return sorted(found, key=lambda cut_set: (-cut_set[1], cut_set[0]))


def minimal_cut_sets(diagram: Diagram, logic: Logic) -> CutSets:
    try:
        return CutSets((minimal_sets.of_monotone if logic.is_coherent else minimal_sets.of_any)(diagram))
    except MemoryError as error:
        problem = Message("too_many_cut_sets", where=logic.where, steps=minimal_sets.MAX_STEPS)
        raise TooLargeError(problem) from error
