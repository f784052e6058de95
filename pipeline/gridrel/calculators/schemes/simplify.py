"""A fault tree made smaller with the same top, and the parts of it that can be solved on their own."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from gridrel.model.scheme import Gate, Logic

_JOINING = ("and", "or")


def simplified(logic: Logic) -> Logic:
    """Only the top and the elements keep their meaning."""
    used = logic.below([logic.top])
    logic = replace(logic, gates={name: gate for name, gate in logic.gates.items() if name in used})
    return _grouped(_coalesced(_merged(_coalesced(logic))))


def users_of(logic: Logic) -> dict[str, list[str]]:
    users = defaultdict(list)
    for name, gate in logic.gates.items():
        for part in gate.inputs:
            users[part].append(name)
    return users


def independent_gates(logic: Logic) -> list[str]:
    """The modules, inputs first: gates whose parts nothing else uses, and that are up while all is up.

    By Dutuit and Rauzy's test, a depth-first walk visits a module's parts only while it is inside it.
    """
    first: dict[str, int] = {}
    last: dict[str, int] = {}
    left: dict[str, int] = {}
    waiting, clock = [(logic.top, False)], 0
    while waiting:
        name, is_leaving = waiting.pop()
        last[name] = clock = clock + 1
        if is_leaving:
            left[name] = clock
        elif first.setdefault(name, clock) == clock and name in logic.gates:
            waiting += [(name, True), *((part, False) for part in logic.gates[name].inputs)]
    found, down_at_rest = [], set[str]()
    for name, gate in logic.gates.items():
        earliest = min((first[part] for part in gate.inputs), default=first[name])
        latest = max((last[part] for part in gate.inputs), default=last[name])
        if _is_down(gate, sum(part in down_at_rest for part in gate.inputs)):
            down_at_rest.add(name)
        elif first[name] < earliest and latest < left[name]:
            found.append(name)
        first[name], last[name] = min(first[name], earliest), max(last[name], latest)
    return found


def _is_down(gate: Gate, inputs_down: int) -> bool:
    if gate.kind == "not":
        return not inputs_down
    return inputs_down % 2 == 1 if gate.kind == "xor" else inputs_down >= gate.failures_needed


def _coalesced(logic: Logic) -> Logic:
    """An `or` that only one other `or` uses becomes a part of it, and likewise an `and`."""
    gates, users = logic.gates, users_of(logic)
    inner = {
        name
        for name, gate in gates.items()
        if gate.kind in _JOINING and [gates[user].kind for user in users[name]] == [gate.kind]
    }
    kept = {}
    for name, gate in gates.items():
        if name not in inner:
            inputs, waiting = [], list(reversed(gate.inputs))
            while waiting:
                if (part := waiting.pop()) in inner:
                    waiting += reversed(gates[part].inputs)
                else:
                    inputs.append(part)
            kept[name] = Gate(gate.kind, tuple(inputs), gate.threshold)
    return replace(logic, gates=kept)


def _merged(logic: Logic) -> Logic:
    """Equal gates become one, and a gate of one input becomes that input."""
    same: dict[str, str] = {}
    known: dict[object, str] = {}
    kept = {}
    for name, gate in logic.gates.items():
        inputs = tuple(same.get(part, part) for part in gate.inputs)
        if gate.kind in _JOINING:
            inputs = tuple(dict.fromkeys(inputs))
        if gate.kind in _JOINING and len(inputs) == 1:
            same[name] = inputs[0]
        else:
            same[name] = known.setdefault((gate.kind, gate.threshold, *sorted(inputs)), name)
        if same[name] == name:
            kept[name] = Gate(gate.kind, inputs, gate.threshold)
    return replace(logic, top=same.get(logic.top, logic.top), gates=kept)


def _grouped(logic: Logic) -> Logic:
    """Independent parts that always stand together get a gate of their own, which is a module."""
    gates, users, modules = logic.gates, users_of(logic), set(independent_gates(logic))
    together: dict[tuple[str, ...], dict[str, None]] = defaultdict(dict)
    for part, own in users.items():
        if (part in modules or part not in gates) and _are_alike(own, gates):
            together[tuple(own)][part] = None
    groups = {f"\0\0{next(iter(parts))}": tuple(parts) for parts in together.values() if len(parts) > 1}
    group_of = {part: name for name, parts in groups.items() for part in parts}
    kept: dict[str, Gate] = {}
    for name, gate in gates.items():
        if gate.kind in _JOINING:
            inputs = tuple(dict.fromkeys(group_of.get(part, part) for part in gate.inputs))
            for part in inputs:
                if part in groups:
                    kept.setdefault(part, Gate(gate.kind, groups[part]))
            gate = Gate(gate.kind, inputs)
        kept[name] = gate
    return _merged(replace(logic, gates=kept))


def _are_alike(names: list[str], gates: Mapping[str, Gate]) -> bool:
    return {gates[name].kind for name in names} in ({"and"}, {"or"})
