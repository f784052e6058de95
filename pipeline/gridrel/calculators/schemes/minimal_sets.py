"""Rauzy's algorithm: from a decision diagram to the family of its minimal sets.

Past MAX_STEPS, each function raises MemoryError.
"""

import sys

import numpy as np
from oxidd.zbdd import ZBDDManager

from gridrel.calculators.schemes.boolean import copy_out
from gridrel.calculators.schemes.diagram import Diagram

MAX_STEPS = 8_000_000

_FIRST_STEPS_A_NODE = 8
# A pair of nodes is packed into one integer, which a dict finds much faster than a tuple.
_NODE_BITS = 26
_SPARE_FRAMES = 500


def of_monotone(diagram: Diagram) -> Diagram:
    """Where no failure mends the top, `without` is a plain difference of families, which oxidd has."""
    capacity = _FIRST_STEPS_A_NODE * diagram.level.size
    while capacity < MAX_STEPS:
        try:
            return _by_differences(diagram, capacity)
        except MemoryError:
            capacity *= 8
    return _by_differences(diagram, MAX_STEPS)


def _by_differences(diagram: Diagram, capacity: int) -> Diagram:
    # Each variable takes two nodes of its own.
    manager = ZBDDManager(capacity + 2 * diagram.sources.size, capacity // 4 + 1, 1)
    variables = list(map(manager.singleton, manager.add_vars(diagram.sources.size)))
    minimal = [manager.empty(), manager.base()]
    for _source, nodes in diagram.layers:
        node = variables[diagram.level[nodes.start]].make_node
        for high, low in zip(diagram.high[nodes].tolist(), diagram.low[nodes].tolist(), strict=True):
            minimal.append(node(minimal[high] - minimal[low], minimal[low]))
            if manager.gc_count():
                raise MemoryError
    sources = [minimal[~source] if source < 0 else diagram.elements[source] for source in diagram.sources]
    return copy_out([minimal[diagram.roots[0]]], sources, diagram.elements)


def of_any(diagram: Diagram) -> Diagram:
    bottom = diagram.sources.size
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
                raise MemoryError
        return found

    minimal = [0, 1]
    columns = (column[2:].tolist() for column in (diagram.level, diagram.high, diagram.low))
    for level, high, low in zip(*columns, strict=True):
        minimal.append(node(level, without(minimal[high], minimal[low]), minimal[low]))
    order = np.argsort(-np.array(levels), kind="stable")
    number = np.argsort(order)
    made = number[minimal]
    sources = np.array([~made[~source] if source < 0 else source for source in diagram.sources], int)
    in_order = (np.array(levels)[order], number[highs][order], number[lows][order])
    return Diagram(diagram.elements, sources, *in_order, made[diagram.roots])
