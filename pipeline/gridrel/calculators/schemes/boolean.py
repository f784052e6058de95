"""Gates as binary decision diagrams, built by oxidd and copied out as arrays."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import and_, or_, xor

import numpy as np
from oxidd.bdd import BDDFunction, BDDManager

from gridrel.calculators.schemes.diagram import Diagram, sorted_diagram
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message
from gridrel.model.scheme import Gate, Logic

MAX_NODES = 4_000_000
# A manager takes its memory at once, so small schemes are tried in a small one.
_CAPACITIES = (20_000, 500_000, MAX_NODES)


class TooLargeError(GridrelError):
    """A model past one of the stated limits."""


@dataclass(frozen=True)
class Functions:
    """For each element and gate, the function that is true when it is down."""

    down: Mapping[str, BDDFunction]
    false: BDDFunction


Roots = Callable[[Functions], Sequence[BDDFunction]]


def build_diagram(
    logic: Logic,
    roots: Roots | None = None,
    groups: Iterable[Iterable[str]] = (),
) -> Diagram:
    """The diagram of the top, or of `roots`. The elements of each group are kept next to each other."""
    order = element_order(logic, groups)
    for capacity in _CAPACITIES:
        try:
            functions = _functions(logic, order, capacity)
            return _copy_out(roots(functions) if roots else [functions.down[logic.top]], functions, order)
        except MemoryError:
            continue
    raise TooLargeError(Message("diagram_too_large", where=logic.where, nodes=_CAPACITIES[-1]))


def element_order(logic: Logic, groups: Iterable[Iterable[str]] = ()) -> list[str]:
    """Depth first, the smaller branch first; a network is swept from its source to its sink."""
    weight: dict[str, int] = {}
    for name, gate in logic.gates.items():
        weight[name] = sum(weight.get(part, 1) for part in gate.inputs)
    used = logic.below([logic.top])
    seen: dict[str, int] = {}
    waiting = [logic.top]
    while waiting:
        name = waiting.pop()
        if name in used and name not in seen:
            seen[name] = len(seen)
            if (found := logic.gates.get(name)) is not None:
                parts = found.parts
                waiting += reversed(parts if found.network else sorted(parts, key=lambda p: weight.get(p, 1)))
    start = dict(seen)
    for group in map(list, groups):
        start |= dict.fromkeys(group, min(seen[name] for name in group))
    return sorted(seen.keys() - logic.gates.keys(), key=lambda name: (start[name], seen[name]))


def _functions(logic: Logic, order: list[str], capacity: int) -> Functions:
    manager = BDDManager(capacity, capacity // 4, 1)
    down = dict(zip(order, map(manager.var, manager.add_vars(len(order))), strict=True))
    false = manager.false()
    for name, gate in logic.gates.items():
        # From the deepest input up, each step only adds nodes on top of the last.
        inputs = sorted((down[part] for part in gate.inputs), key=lambda input: -(input.node_level() or 0))
        down[name] = _combine(gate, inputs, false)
    return Functions(down, false)


def _combine(gate: Gate, inputs: list[BDDFunction], false: BDDFunction) -> BDDFunction:
    if gate.kind == "not":
        return ~inputs[0]
    if gate.kind != "atleast":
        operation = {"and": and_, "or": or_, "xor": xor}[gate.kind]
        return reduce(operation, inputs, ~false if gate.kind == "and" else false)
    at_least = [~false] + [false] * gate.threshold
    for done, is_down in enumerate(inputs, 1):
        still_useful = max(gate.threshold - (len(inputs) - done), 1)
        for count in range(min(done, gate.threshold), still_useful - 1, -1):
            at_least[count] = is_down.ite(at_least[count - 1], at_least[count])
    return at_least[-1]


def _copy_out(roots: Sequence[BDDFunction], functions: Functions, order: list[str]) -> Diagram:
    nodes = list(dict.fromkeys([functions.false, ~functions.false, *roots]))
    number = {node: index for index, node in enumerate(nodes)}
    levels: list[int | None] = []
    children: list[int] = []
    for node in nodes:
        cofactors = node.cofactors()
        if cofactors is None:
            levels.append(len(order))
            children += [number[node]] * 2
            continue
        levels.append(node.node_level())
        for child in cofactors:
            index = number.setdefault(child, len(nodes))
            if index == len(nodes):
                nodes.append(child)
            children.append(index)
    high, low = np.reshape(children, (-1, 2)).T
    return sorted_diagram(order, np.array(levels), high, low, np.array([number[root] for root in roots], int))
