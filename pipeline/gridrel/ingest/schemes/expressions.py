"""Open-PSA expressions: constants, parameters, arithmetic, laws of failure, and deviates at their mean."""

import math
from collections.abc import Callable, Mapping
from functools import reduce
from itertools import pairwise
from operator import sub, truediv
from statistics import fmean

from gridrel.ingest.schemes.xml_nodes import Node
from gridrel.model.errors import suggestion
from gridrel.model.scheme import inputs_first

_ANY = range(1, 10**6)


def _lognormal_mean(first: float, second: float, level: float | None = None) -> float:
    """Three arguments are mean, error factor and level; two are the logarithm's mean and deviation."""
    return first if level is not None else math.exp(first + second**2 / 2)


def _exponential(rate: float, time: float) -> float:
    if min(rate, time) < 0:
        raise ValueError
    return -math.expm1(-rate * time)


# For each tag, how many arguments it may take and what it does with them.
_OPERATIONS: dict[str, tuple[range, Callable[..., float]]] = {
    "pi": (range(1), lambda: math.pi),
    "neg": (range(1, 2), lambda value: -value),
    "add": (_ANY, lambda *values: math.fsum(values)),
    "sub": (_ANY, lambda *values: reduce(sub, values)),
    "mul": (_ANY, lambda *values: math.prod(values)),
    "div": (_ANY, lambda *values: reduce(truediv, values)),
    "min": (_ANY, lambda *values: min(values)),
    "max": (_ANY, lambda *values: max(values)),
    "mean": (_ANY, lambda *values: fmean(values)),
    "abs": (range(1, 2), abs),
    "exp": (range(1, 2), math.exp),
    "log": (range(1, 2), math.log),
    "log10": (range(1, 2), math.log10),
    "sqrt": (range(1, 2), math.sqrt),
    "pow": (range(2, 3), math.pow),
    "exponential": (range(2, 3), _exponential),
    "uniform-deviate": (range(2, 3), lambda low, high: (low + high) / 2),
    "normal-deviate": (range(2, 3), lambda mean, deviation: mean),
    "lognormal-deviate": (range(2, 4), _lognormal_mean),
    "gamma-deviate": (range(2, 3), lambda shape, scale: shape * scale),
    "beta-deviate": (range(2, 3), lambda alpha, beta: alpha / (alpha + beta)),
}


def truth(node: Node) -> bool:
    if node.text("value") not in ("true", "false", "1", "0"):
        raise node.error("not_a_truth_value", value=node.text("value"))
    return node.text("value") in ("true", "1")


class Expressions:
    """The values of a model's expressions at any mission time."""

    def __init__(self, parameters: Mapping[str, Node], where: str) -> None:
        self._parameters = parameters
        uses = {name: list(map(self._name, _references(node))) for name, node in parameters.items()}
        self._order = inputs_first(uses, where)
        self._known: dict[float, dict[str, float]] = {}

    def value(self, node: Node, time_h: float) -> float:
        if time_h not in self._known:
            self._known[time_h] = {}
            for name in self._order:
                self._known[time_h][name] = self.value(self._parameters[name].only_child(), time_h)
        if node.tag == "system-mission-time":
            return time_h
        if node.tag == "parameter":
            return self._known[time_h][self._name(node)]
        if node.tag in ("bool", "constant"):
            return float(truth(node))
        if node.tag in ("float", "int"):
            return _number(node)
        return self._histogram_mean(node, time_h) if node.tag == "histogram" else self._apply(node, time_h)

    def probability(self, node: Node, time_h: float) -> float:
        value = self.value(node, time_h)
        if not 0 <= value <= 1:
            raise node.error("not_a_probability", value=value)
        return value

    def constant_rate(self, node: Node, time_h: float) -> float | None:
        """λ, if the event's law is 1 − exp(−λt) of the mission time."""
        while node.tag == "parameter":
            node = self._parameters[self._name(node)].only_child()
        if node.tag != "exponential":
            return None
        times = (time_h or 1, (time_h or 1) / 3)
        first, second = (math.prod(self.value(part, t) for part in node.children) / t for t in times)
        return first if math.isclose(first, second, rel_tol=1e-12) else None

    def _apply(self, node: Node, time_h: float) -> float:
        if node.tag not in _OPERATIONS:
            raise node.unsupported()
        counts, operation = _OPERATIONS[node.tag]
        if len(node.children) not in counts:
            raise node.wrong_count()
        values = [self.value(child, time_h) for child in node.children]
        try:
            result = operation(*values)
        except (ArithmeticError, ValueError):
            result = math.nan
        if not math.isfinite(result):
            shown = ", ".join(f"{value:g}" for value in values)
            raise node.error("undefined_expression", values=shown)
        return result

    def _histogram_mean(self, node: Node, time_h: float) -> float:
        bins = node.children[1:]
        if not bins or any(part.tag != "bin" or len(part.children) != 2 for part in bins):
            raise node.wrong_count()
        bounds = [self.value(part, time_h) for part in (node.children[0], *(b.children[0] for b in bins))]
        weights = [self.value(part.children[1], time_h) for part in bins]
        if min(weights) < 0 or not sum(weights):
            raise node.error("undefined_expression", values=weights)
        return fmean([(low + high) / 2 for low, high in pairwise(bounds)], weights)

    def _name(self, reference: Node) -> str:
        name = reference.text("name")
        if name not in self._parameters:
            raise reference.error("unknown_parameter", name=name, nearest=suggestion(name, self._parameters))
        return name


def _references(node: Node) -> list[Node]:
    return [part for part in node.descendants() if part.tag == "parameter"]


def _number(node: Node) -> float:
    try:
        value = float(node.text("value"))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise node.error("not_a_float", value=node.text("value"))
    return value
