"""The power that a scheme can deliver: the least along a series, the sum side by side, and in a network
the maximum flow. Each level of power comes with the Boolean function of the states that give it."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping
from functools import reduce
from itertools import product
from typing import TypeVar

from oxidd.bdd import BDDFunction

from gridrel.calculators.schemes.boolean import Functions
from gridrel.calculators.schemes.network import SINK, SOURCE, Node, edges
from gridrel.model.errors import MissingDataError
from gridrel.model.messages import Message
from gridrel.model.scheme import Gate, Links, Scheme

MAX_POWER_STEPS = 1_000_000

Levels = dict[float, BDDFunction]
# The power across a cut, for each way of putting these nodes on the source's or the sink's side.
Crossing = tuple[tuple[Node, ...], dict[tuple[int, ...], Levels]]
Key = TypeVar("Key", bound=Hashable)


class NoPowerError(MissingDataError):
    """The scheme's ratings do not say how much it delivers."""


def _plus(first: float, second: float) -> float:
    return round(first + second, 6)


def _in_use(gate: Gate) -> list[str]:
    if gate.network is None:
        return list(gate.inputs)
    return [*(part for link in gate.network.links for part in link[2]), *gate.network.nodes.values()]


class Power:
    """Call it for a diagram's roots; `levels_mw` then says which power each root stands for."""

    def __init__(self, scheme: Scheme) -> None:
        self._logic, self._capacities = scheme.logic, scheme.capacities_mw
        self._rated = set(self._capacities)
        for name, gate in self._logic.gates.items():
            if not self._rated.isdisjoint(gate.parts) and gate.role != "step":
                self._rated.add(name)
        self._check()
        self.levels_mw: list[float] = []

    def __call__(self, functions: Functions) -> list[BDDFunction]:
        self._functions, self._steps = functions, 0
        self._known: dict[str, Levels] = {}
        for name, gate in self._logic.gates.items():
            if name in self._rated and not self._rated.isdisjoint(gate.parts):
                self._known[name] = self._both(self._through(gate), self._own(name), min)
        levels = self._of(self._logic.top)
        if math.inf in levels:
            raise NoPowerError(Message("path_without_capacity"))
        self.levels_mw = sorted(levels, reverse=True)
        return [levels[mw] for mw in self.levels_mw]

    def _check(self) -> None:
        if self._logic.top not in self._rated:
            raise NoPowerError(Message("scheme_without_mw"))
        blocks = [gate for gate in self._logic.gates.values() if gate.role != "step"]
        uses = Counter(part for gate in blocks for part in _in_use(gate) if part in self._rated)
        buses = {part for gate in blocks if gate.network for part in gate.network.nodes.values()}
        for name, count in uses.items():
            if count > 1 or name in buses:
                raise NoPowerError(Message("capacity_counted_twice", name=name))

    def _of(self, name: str) -> Levels:
        return self._known.get(name) or self._own(name)

    def _own(self, name: str) -> Levels:
        # A part at a network's dead end has no function, and no bearing on the flow.
        down = self._functions.down.get(name, self._functions.false)
        levels = {self._capacities.get(name, math.inf): ~down, 0.0: down}
        return {mw: states for mw, states in levels.items() if states.satisfiable()}

    def _always(self, mw: float) -> Levels:
        return {mw: ~self._functions.false}

    def _both(
        self, first: Mapping[Key, BDDFunction], second: Levels, join: Callable[[Key, float], Key]
    ) -> dict[Key, BDDFunction]:
        self._spend(len(first) * len(second))
        joined: dict[Key, BDDFunction] = {}
        for (one, when_one), (other, when_other) in product(first.items(), second.items()):
            if (states := when_one & when_other).satisfiable():
                key = join(one, other)
                joined[key] = joined[key] | states if key in joined else states
        return joined

    def _spend(self, steps: int) -> None:
        self._steps += steps
        # A nearly full manager would go on collecting its garbage for minutes without ever running out.
        if self._functions.false.manager.gc_count() > 1:
            raise MemoryError
        if self._steps > MAX_POWER_STEPS:
            raise NoPowerError(Message("too_many_power_levels", steps=MAX_POWER_STEPS))

    def _all(self, parts: list[Levels], join: Callable[[float, float], float]) -> Levels:
        return reduce(lambda so_far, part: self._both(so_far, part, join), reversed(parts))

    def _through(self, gate: Gate) -> Levels:
        if gate.network is not None:
            return self._maximum_flow(gate.network)
        parts = list(map(self._of, gate.inputs))
        if gate.idle_failure_share is None:
            return self._all(parts, _plus if gate.adds_power else min)
        needed = len(parts) - gate.failures_needed + 1

        def start(running: tuple[int, float], mw: float) -> tuple[int, float]:
            return (running[0] + 1, _plus(running[1], mw)) if mw and running[0] < needed else running

        states = {(0, 0.0): ~self._functions.false}
        for part in parts:
            states = self._both(states, part, start)
        levels: Levels = {}
        for (_count, mw), when in states.items():
            levels[mw] = levels.get(mw, self._functions.false) | when
        return levels

    def _maximum_flow(self, network: Links) -> Levels:
        """The least cut, found by settling the side of one node at a time."""
        crossings: list[Crossing] = []
        for start, end, parts in edges(network):
            buses = [
                network.nodes[node]
                for node in (start, end)
                if isinstance(node, str) and node in network.nodes
            ]
            mw = self._all([self._always(math.inf), *map(self._of, (*parts, *buses))], min)
            table = {
                sides: mw if sides[0] != sides[1] else self._always(0) for sides in product((0, 1), repeat=2)
            }
            crossings.append(((start, end), table))
        inner = list(dict.fromkeys(n for nodes, _table in crossings for n in nodes if isinstance(n, str)))
        while inner:
            around: dict[Node, dict[Node, None]] = defaultdict(dict)
            for nodes, _table in crossings:
                for node in nodes:
                    around[node] |= dict.fromkeys(other for other in nodes if isinstance(other, str))
            node = min(inner, key=lambda node: len(around[node]))
            inner.remove(node)
            touching = [crossing for crossing in crossings if node in crossing[0]]
            crossings = [crossing for crossing in crossings if node not in crossing[0]]
            others = tuple(other for other in around[node] if other != node)
            self._spend(2 ** len(others) * len(touching))
            least = {}
            for sides in product((0, 1), repeat=len(others)):
                placed = dict(zip(others, sides, strict=True))
                least[sides] = self._all([self._cut(touching, placed | {node: s}) for s in (0, 1)], min)
            crossings.append((others, least))
        return self._cut(crossings, {})

    def _cut(self, crossings: list[Crossing], sides: dict[Node, int]) -> Levels:
        sides = {SOURCE: 0, SINK: 1, **sides}
        return self._all([table[tuple(sides[node] for node in nodes)] for nodes, table in crossings], _plus)
