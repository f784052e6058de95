"""Fault trees in the Open-PSA Model Exchange Format. What is not understood is refused, never skipped."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from gridrel.ingest.schemes.expressions import Expressions, truth
from gridrel.ingest.schemes.xml_nodes import Node, read_xml
from gridrel.model.errors import GridrelError, suggestion
from gridrel.model.messages import Message
from gridrel.model.scheme import Element, Gate, Rate, Scheme, inputs_first, logic_of

_EVENTS = ("gate", "basic-event", "house-event")
_CONNECTIVES = ("and", "or", "atleast", "not", "xor")
_OTHER_TIME_UNITS = ("years", "years-1", "fit")


@dataclass(frozen=True)
class _File:
    path: Path
    events: list[Node]
    parameters: list[Node]

    @cached_property
    def defined(self) -> set[str]:
        return {node.text("name") for node in (*self.events, *self.parameters)}

    @cached_property
    def missing(self) -> set[str]:
        """What it needs from other files."""
        parts = (part for node in (*self.events, *self.parameters) for part in node.descendants())
        return {
            part.text("name") for part in parts if part.tag in (*_EVENTS, "event", "parameter")
        } - self.defined


def read_open_psa(
    paths: Sequence[Path], mission_time_h: float, top: str | None, notify: Callable[[Message], None]
) -> list[Scheme]:
    """A file that is complete in itself is a model. All the others make one model together."""
    files = list(map(_definitions, paths))
    needed = set().union(*(file.missing for file in files))
    alone = [file for file in files if _has_gates(file) and not file.missing and not file.defined & needed]
    together = [file for file in files if file not in alone]
    models = [[file] for file in alone] + ([together] if together else [])
    if not any(map(_has_gates, together)) and len(alone) == 1:
        models = [files]
    return [_scheme(model, mission_time_h, top, notify) for model in models]


def _has_gates(file: _File) -> bool:
    return any(node.tag == "define-gate" for node in file.events)


def _definitions(path: Path) -> _File:
    root = read_xml(path)
    if root.tag != "opsa-mef":
        raise root.error("not_open_psa")
    file = _File(path, [], [])
    for part in root.children:
        for node in part.children if part.tag in ("define-fault-tree", "model-data") else [part]:
            if node.tag == "define-parameter":
                file.parameters.append(node)
            elif node.tag in (f"define-{kind}" for kind in _EVENTS):
                file.events.append(node)
            else:
                raise node.unsupported()
    return file


def _scheme(files: list[_File], time_h: float, top: str | None, notify: Callable[[Message], None]) -> Scheme:
    path = next(filter(_has_gates, files), files[0]).path
    events = _by_name([node for file in files for node in file.events])
    parameters = _by_name([node for file in files for node in file.parameters])
    for name, node in parameters.items():
        if (unit := node.attributes.get("unit")) in _OTHER_TIME_UNITS:
            notify(Message("unit_not_converted", where=node.where, name=name, unit=unit))
    gates: dict[str, Gate] = {}
    for name, node in events.items():
        if node.tag == "define-house-event" and not node.children:
            gates[name] = Gate("or", ())
        elif node.tag != "define-basic-event":
            gates[name] = _gate(node.only_child(), name, events, gates)
    logic = logic_of(_top(top, events, gates, path.name), gates, path.name)
    expressions = Expressions(parameters, path.name)
    used = logic.below([logic.top]) - gates.keys()
    elements = {name: _element(node, expressions, time_h) for name, node in events.items() if name in used}
    return Scheme(path.stem, logic, elements)


def _by_name(nodes: list[Node]) -> dict[str, Node]:
    named: dict[str, Node] = {}
    for node in nodes:
        if (first := named.setdefault(node.text("name"), node)) is not node:
            raise node.error("defined_twice", name=node.text("name"), first=first.where)
    return named


def _gate(formula: Node, name: str, events: dict[str, Node], gates: dict[str, Gate]) -> Gate:
    def argument(node: Node) -> str:
        if node.tag in (*_EVENTS, "event"):
            return _reference(node, events)
        key = f"{name}\0{len(gates)}"
        gates[key] = Gate("or", ())  # holds the key while the formula's own parts take theirs
        inner = _gate(node, name, events, gates)
        gates[key] = Gate(inner.kind, inner.inputs, inner.threshold, role="step")
        return key

    if formula.tag == "constant":
        return Gate("and" if truth(formula) else "or", ())
    if formula.tag in (*_EVENTS, "event"):
        return Gate("or", (argument(formula),))
    if formula.tag not in _CONNECTIVES:
        raise formula.unsupported()
    inputs = tuple(map(argument, formula.children))
    if not inputs or (formula.tag == "not" and len(inputs) > 1):
        raise formula.wrong_count()
    if formula.tag in ("atleast", "xor") and len(set(inputs)) < len(inputs):
        raise formula.error("event_listed_twice")
    kind: Any = formula.tag
    return Gate(kind, tuple(dict.fromkeys(inputs)), _threshold(formula) if kind == "atleast" else 0)


def _threshold(formula: Node) -> int:
    text, count = formula.text("min"), len(formula.children)
    if not (text.isdecimal() and len(text) < 10 and 1 <= int(text) <= count):
        raise formula.error("min_out_of_range", text=text, count=count)
    return int(text)


def _reference(node: Node, events: dict[str, Node]) -> str:
    name = node.text("name")
    if name not in events:
        raise node.error("undefined_event", name=name, nearest=suggestion(name, events))
    kind = node.attributes.get("type", node.tag) if node.tag == "event" else node.tag
    if kind != "event" and events[name].tag != f"define-{kind}":
        raise node.error("wrong_kind_of_event", name=name, kind=kind, definition=events[name].tag)
    return name


def _top(top: str | None, events: dict[str, Node], gates: dict[str, Gate], where: str) -> str:
    names = [name for name, node in events.items() if node.tag == "define-gate"]
    if not names:
        raise GridrelError(Message("no_gate", where=where))
    if top is not None:
        if top not in names:
            problem = Message("unknown_part", where=where, block="top", name=top)
            raise GridrelError(problem + suggestion(top, names))
        return top
    inputs_first({name: gate.inputs for name, gate in gates.items()}, where)
    used = {part for gate in gates.values() for part in gate.inputs}
    tops = [name for name in names if name not in used]
    if len(tops) > 1:
        raise GridrelError(Message("several_tops", where=where, names=tops[:8]))
    return tops[0]


def _element(definition: Node, expressions: Expressions, time_h: float) -> Element:
    if not definition.children:
        raise definition.error("no_probability", name=definition.text("name"))
    law = definition.only_child()
    expressions.probability(law, time_h)
    rate = expressions.constant_rate(law, time_h)
    return Element(probability=partial(expressions.probability, law)) if rate is None else Element(Rate(rate))
