"""The diagram of a tree's top. Each module is solved alone, and is one variable of the gates above it.

The order of the variables can change the size a thousandfold, and no one rule suits every tree. So several
are tried, each with little memory at first.
"""

from collections.abc import Callable, Sequence
from typing import Any

from gridrel.calculators.schemes import boolean
from gridrel.calculators.schemes.diagram import Diagram
from gridrel.calculators.schemes.simplify import independent_gates, simplified, users_of
from gridrel.model.scheme import Logic

Rule = Callable[[str], Any]


def top_diagram(logic: Logic) -> Diagram:
    elements, small = boolean.element_order(logic), simplified(logic)
    modules = [name for name in independent_gates(small) if name != small.top]
    orders = _Orders(small, modules, elements)
    gates_built = dict.fromkeys((orders.as_written, orders.shared_first, orders.small_first), 0)
    for capacity in boolean.CAPACITIES:
        for order_of in sorted(gates_built, key=lambda each: -gates_built[each]):
            build = boolean.Build(order := order_of(), capacity)
            try:
                build.add_gates(small)
            except MemoryError:
                gates_built[order_of] = len(build.down)
                continue
            sources = [build.modules.get(name, name) for name in order]
            return boolean.copy_out([build.down[small.top]], sources, elements)
    raise boolean.too_large(logic)


class _Orders:
    """In each, the variables of a module are together, after the one that stands for it."""

    def __init__(self, logic: Logic, modules: Sequence[str], elements: Sequence[str]) -> None:
        self._logic, self._modules = logic, modules
        self._inner = logic.gates.keys() - modules
        self._users, self._weight = users_of(logic), dict[str, int]()
        self._place = {name: place for place, name in enumerate(elements)}
        for name, gate in logic.gates.items():
            self._place[name] = min((self._place[part] for part in gate.inputs), default=0)
            if name in self._inner:
                self._weight[name] = sum(self._weight.get(part, 1) for part in gate.inputs)

    def as_written(self) -> list[str]:
        """That of the elements, which follows a network from its source to its sink."""
        return [
            name for own in self._walks(self._place.get) for name in sorted(own, key=self._place.__getitem__)
        ]

    def shared_first(self) -> list[str]:
        return self._joined(lambda name: (-len(self._users[name]), -self._weight.get(name, 1)))

    def small_first(self) -> list[str]:
        return self._joined(
            lambda name: (name not in self._inner, self._weight.get(name, 1), -len(self._users[name]))
        )

    def _joined(self, rule: Rule) -> list[str]:
        return [name for own in self._walks(rule) for name in own]

    def _walks(self, rule: Rule) -> list[list[str]]:
        """The variables of the top and of each module, depth first."""
        gates, walks = self._logic.gates, []
        inputs = [sorted(gates[name].inputs, key=rule) for name in reversed(self._modules)]
        for parts in ([self._logic.top], *inputs):
            seen, waiting = dict[str, None](), parts[::-1]
            while waiting:
                if (name := waiting.pop()) not in seen:
                    seen[name] = None
                    if name in self._inner:
                        waiting += sorted(gates[name].inputs, key=rule)[::-1]
            walks.append([name for name in seen if name not in self._inner])
        return walks
