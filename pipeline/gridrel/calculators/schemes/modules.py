"""The groups of elements that affect each other's failures or repairs, and the rules within each."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gridrel.calculators.schemes.simplify import users_of
from gridrel.model.arrays import Floats, Mask
from gridrel.model.scheme import Gate, Scheme


@dataclass(frozen=True)
class Module:
    """A state is a row of booleans, true for each element that is down.

    Twins are equal elements of one block. Only how many are down matters, so they are taken to fail
    first to last and to return last to first: 40 of them make 41 states.
    """

    elements: Sequence[str]
    gates: Mapping[str, Gate]  # the blocks that couple them and all inside those, inputs first
    entered: frozenset[str]  # what the rest of the scheme uses directly, and so never stops
    crews: Sequence[tuple[int, Sequence[int]]]  # how many, and for which elements
    is_repaired: Sequence[bool]
    twins: tuple[tuple[int, ...], ...]

    def failure_factors(self, states: Mask) -> Floats:
        """The share of its λ that each element runs at: the highest over all the ways it is used."""
        down = self._down(states)
        running = {name: np.ones(len(states)) for name in self.entered}
        for name, gate in reversed(list(self.gates.items())):
            inside = running[name] * ~down[name] if gate.stops_when_down else running[name]
            working = np.zeros(len(states), int)
            for part in gate.inputs:
                share = inside
                if gate.idle_failure_share is not None:
                    is_idle = working > len(gate.inputs) - gate.failures_needed
                    share = inside * np.where(is_idle, gate.idle_failure_share, 1)
                    working += ~down[part]
                running[part] = np.maximum(running[part], share) if part in running else share
        return self._pooled(np.column_stack([running[name] for name in self.elements]) * ~states, 1)

    def repair_factors(self, states: Mask) -> Floats:
        """The share of its μ that each element is repaired at: too few crews divide their time equally."""
        factors = (states & np.array(self.is_repaired)).astype(float)
        for crews, columns in self.crews:
            waiting = np.count_nonzero(factors[:, columns], axis=1, keepdims=True)
            factors[:, columns] = np.minimum(factors[:, columns], crews / np.maximum(waiting, 1))
        return self._pooled(factors, -1)

    def pattern(self, known: dict[object, int]) -> object:
        """Equal for modules that differ only in their names, such as the copies of a unit."""
        number = {}
        for place, name in enumerate(self.elements):
            number[name] = known.setdefault((place, name in self.entered), len(known))
        for name, gate in self.gates.items():
            rules = (gate.failures_needed, gate.stops_when_down, gate.repair_crews, gate.idle_failure_share)
            inputs = tuple(number.get(part) for part in gate.inputs)
            number[name] = known.setdefault((rules, inputs, name in self.entered), len(known))
        return frozenset(number.values()), tuple(self.is_repaired), self.twins

    def _pooled(self, factors: Floats, direction: int) -> Floats:
        """Give the twins' whole rate to the first (1) or the last (-1) of them that can change."""
        for twins in self.twins:
            columns = np.array(twins[::direction])
            own = factors[:, columns]
            factors[:, columns] = 0
            factors[np.arange(len(own)), columns[(own > 0).argmax(axis=1)]] = own.sum(axis=1)
        return factors

    def _down(self, states: Mask) -> dict[str, Mask]:
        down = dict(zip(self.elements, np.ascontiguousarray(states.T), strict=True))
        never = np.zeros(len(states), bool)
        for name, gate in self.gates.items():
            count = sum((down.setdefault(part, never) for part in gate.inputs), never.astype(int))
            down[name] = count >= gate.failures_needed
        return down


def find_modules(scheme: Scheme, repaired: Mapping[str, bool], *, own_only: bool = False) -> list[Module]:
    """`repaired` lists every element, in the diagram's order. With `own_only`, an element that is also
    used outside a block is left out of that block's module."""
    logic = scheme.logic
    groups: list[tuple[set[str], list[str]]] = []
    for name, gate in logic.gates.items():
        if gate.is_dynamic:
            elements, blocks = logic.below([name]) - logic.gates.keys(), [name]
            if own_only:
                elements -= logic.below([logic.top], stop_at=name)
            for overlapping in [group for group in groups if not group[0].isdisjoint(elements)]:
                groups.remove(overlapping)
                elements, blocks = elements | overlapping[0], blocks + overlapping[1]
            if elements:
                groups.append((elements, blocks))
    return [_module(scheme, elements, blocks, repaired) for elements, blocks in groups]


def _module(scheme: Scheme, members: set[str], blocks: list[str], repaired: Mapping[str, bool]) -> Module:
    logic = scheme.logic
    inside = logic.below(blocks)
    elements = [name for name in repaired if name in members]
    from_outside = {part for name, gate in logic.gates.items() if name not in inside for part in gate.inputs}
    crews = []
    for name in blocks:
        if (count := logic.gates[name].repair_crews) is not None:
            served = logic.below([name])
            crews.append((count, [place for place, element in enumerate(elements) if element in served]))
    return Module(
        elements,
        {name: gate for name, gate in logic.gates.items() if name in inside},
        frozenset(inside & {logic.top, *from_outside}),
        crews,
        [repaired[name] for name in elements],
        _twins(scheme, elements),
    )


def _twins(scheme: Scheme, elements: list[str]) -> tuple[tuple[int, ...], ...]:
    gates = scheme.logic.gates
    users = users_of(scheme.logic)
    alike = defaultdict(list)
    for place, name in enumerate(elements):
        block = users[name][0]
        if len(users[name]) == 1 and gates[block].role == "block" and gates[block].idle_failure_share is None:
            traits = (scheme.elements[name], scheme.capacities_mw.get(name), scheme.changes.get(name))
            alike[block, traits].append(place)
    return tuple(tuple(places) for places in alike.values() if len(places) > 1)
