"""Gates as binary decision diagrams, built by oxidd and copied out as arrays."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import and_, or_, xor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from oxidd.bdd import BDDFunction, BDDManager
from oxidd.zbdd import ZBDDFunction

from gridrel.calculators.schemes.diagram import Diagram
from gridrel.model.arrays import Integers
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message
from gridrel.model.scheme import Gate, Logic

# In nodes. A manager takes its memory at once, so small schemes are tried in a small one.
CAPACITIES = (20_000, 140_000, 600_000, 4_000_000)
_TERMINAL = re.compile(rb"(\d+) ([FTEB]) 0 0\n")

Node = BDDFunction | ZBDDFunction


class TooLargeError(GridrelError):
    """A model past one of the stated limits."""


@dataclass(frozen=True)
class Functions:
    """For each element and gate, the function that is true when it is down."""

    down: Mapping[str, BDDFunction]
    false: BDDFunction


Roots = Callable[[Functions], Sequence[BDDFunction]]


def build_diagram(logic: Logic, roots: Roots | None = None, groups: Iterable[Iterable[str]] = ()) -> Diagram:
    """Of the top, or of `roots`, with a level for each element. Those of a group are next to each other."""
    order = element_order(logic, groups)
    for capacity in CAPACITIES:
        build = Build(order, capacity)
        try:
            build.add_gates(logic)
            found = roots(Functions(build.down, build.false)) if roots else [build.down[logic.top]]
        except MemoryError:
            continue
        return copy_out(found, order, order)
    raise too_large(logic)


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


class Build:
    """The functions of the gates, in one order of the variables. A gate among the variables is a module."""

    def __init__(self, order: Sequence[str], capacity: int) -> None:
        self._manager, self._is_trial = BDDManager(capacity, capacity // 4, 1), capacity < CAPACITIES[-1]
        variables = map(self._manager.var, self._manager.add_vars(len(order)))
        self.down = dict(zip(order, variables, strict=True))
        self.modules: dict[str, BDDFunction] = {}
        self.false = self._manager.false()

    def add_gates(self, logic: Logic) -> None:
        """Raises MemoryError past the capacity."""
        for name, gate in logic.gates.items():
            # From the deepest input up, each step only adds nodes on top of the last.
            inputs = sorted((self.down[part] for part in gate.inputs), key=lambda f: -(f.node_level() or 0))
            function = _combine(gate, inputs, self.false)
            if name in self.down:
                self.modules[name] = function
            if name not in self.down or not function.satisfiable():
                self.down[name] = function
            # A larger manager is quicker than one that is busy with its garbage.
            if self._is_trial and self._manager.gc_count():
                raise MemoryError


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


def too_large(logic: Logic) -> TooLargeError:
    return TooLargeError(Message("diagram_too_large", where=logic.where, nodes=CAPACITIES[-1]))


def copy_out(roots: Sequence[Node], sources: Sequence[str | Node], elements: Sequence[str]) -> Diagram:
    """Each level's source is an element, or the root of a module."""
    modules = [source for source in sources if not isinstance(source, str)]
    level, high, low, numbers = _exported([*roots, *modules], len(sources))
    row, of_modules = {name: row for row, name in enumerate(elements)}, iter(numbers[len(roots) :])
    places = [row[source] if isinstance(source, str) else ~next(of_modules) for source in sources]
    return Diagram(elements, np.array(places, int), level, high, low, numbers[: len(roots)])


def _exported(roots: Sequence[Any], levels: int) -> tuple[Integers, Integers, Integers, Integers]:
    """Through a scratch file, the only export that oxidd has. Asking for each node is many times slower."""
    head, body = b"", b""
    if roots:
        with TemporaryDirectory() as folder:
            roots[0].manager.export_dddmp(path := Path(folder) / "nodes", roots, ascii=True)
            head, _mark, body = path.read_bytes().removesuffix(b".end\n").partition(b".nodes\n")
    fields = {key: values for key, *values in map(bytes.split, head.splitlines())}
    terminals, start = [], 0
    while found := _TERMINAL.match(body, start):  # they are listed first
        terminals.append(found.groups())
        start = found.end()
    ids, variables, high, low = np.fromstring(body[start:], dtype=int, sep=" ").reshape(-1, 4).T
    level = np.array(fields.get(b".permids", []), int)[variables]
    order = np.argsort(-level, kind="stable")
    number = np.zeros(len(terminals) + ids.size + 1, int)
    number[ids[order]] = np.arange(2, ids.size + 2)
    for own_id, kind in terminals:
        number[int(own_id)] = kind in b"TB"
    return (
        np.append([levels, levels], level[order]),
        np.append([0, 1], number[high[order]]),
        np.append([0, 1], number[low[order]]),
        number[np.array(fields.get(b".rootids", []), int)],
    )
