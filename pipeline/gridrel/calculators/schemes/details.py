"""The tables behind a scheme's availability. Each is columns by name, with NaN for undefined."""

from typing import Any

import numpy as np

from gridrel.calculators.schemes.cases import Cases
from gridrel.calculators.schemes.methods import year_levels
from gridrel.calculators.schemes.power import Power
from gridrel.calculators.schemes.solution import Solution
from gridrel.model.arrays import Floats
from gridrel.model.messages import Message
from gridrel.model.years import HOURS_PER_YEAR

Columns = dict[str, Any]


def ranked_cut_sets(solution: Solution, limit: int) -> Columns:
    chances = solution.point.chances(solution.diagram.elements)
    found = solution.cut_sets.likeliest(chances.down[:, 0], limit)
    probability = np.array([chance for _names, chance in found])
    total = solution.cut_sets.family.solve(chances, is_family=True).down[0, 0]
    return {
        "rank": np.arange(1, len(found) + 1),
        "elements": [", ".join(names) for names, _chance in found],
        "order": np.array([len(names) for names, _chance in found], int),
        "probability": probability,
        "share": _ratio(probability, total),
    }


def importance(solution: Solution) -> Columns:
    """From the exact fault tree. With Q the scheme's unavailability and q the element's:
    Birnbaum = Q(down) − Q(up), Fussell-Vesely = (Q − Q(up)) / Q, risk achievement = Q(down) / Q."""
    diagram = solution.diagram
    down, up, _failures = solution.point.chances(diagram.elements)
    total = diagram.probability(down, up)[0, 0]
    birnbaum = diagram.birnbaum(down, up, np.ones(1))
    undersupply_share = np.full_like(birnbaum, np.nan)
    if isinstance(power := solution.power, Power):
        shortfalls = solution.yearly_shortfalls_mwh(power)
        expected = float(shortfalls @ solution.power_diagram.probability(down, up)[:, 0])
        rise = np.maximum(solution.power_diagram.birnbaum(down, up, shortfalls), 0)
        undersupply_share = _ratio(down[:, 0] * rise, expected)
    return {
        "element": list(diagram.elements),
        "unavailability": down[:, 0],
        "birnbaum": birnbaum,
        "fussell_vesely": _ratio(down[:, 0] * birnbaum, total),
        "risk_achievement": _ratio(np.maximum(total + up[:, 0] * birnbaum, 0), total),
        "undersupply_share": undersupply_share,
    }


def element_rates(solution: Solution) -> Columns:
    names = sorted(solution.diagram.elements)
    elements = [solution.scheme.elements[name] for name in names]
    has_rates = np.array([element.probability is None for element in elements], bool)[:, None]

    def figures(cases: Cases) -> dict[str, Floats]:
        failure, repair = np.where(has_rates, cases.rates(names), np.nan)
        down = cases.chances(names).down
        return {"failure_rate_per_h": failure, "repair_rate_per_h": repair, "unavailability": down}

    return {
        "element": names,
        **solution.estimate("fault_tree", figures),
        "rates_from": [element.source for element in elements],
        "fitted_to": [element.fitted_to for element in elements],
    }


def block_availability(solution: Solution) -> Columns:
    """Each block as it behaves inside the whole scheme, the top first."""
    names = [name for name, gate in solution.logic.gates.items() if gate.role == "block" and gate.inputs]
    names = [solution.logic.top, *sorted(set(names) - {solution.logic.top})]
    method = solution.best_method
    solve = solution.block_solver(method, names)
    has_frequency = solution.has_rates and solution.logic.is_coherent

    def figures(cases: Cases) -> dict[str, Floats]:
        down, up, failures_per_h = solve(cases)
        failures = failures_per_h * (HOURS_PER_YEAR if has_frequency else np.nan)
        return {"availability": np.minimum(up, 1), "unavailability": down, "failures_per_year": failures}

    return {"block": names, "method": [method] * len(names), **solution.estimate(method, figures)}


def power_distribution(solution: Solution) -> Columns:
    power, method = solution.known_power(), solution.best_method

    def figures(cases: Cases) -> dict[str, Floats]:
        chances = solution.solver(method, power)(cases).down
        at_least = chances.cumsum(axis=0)
        return {"probability": chances, "probability_at_least": at_least / at_least[-1]}

    estimates = solution.estimate(method, figures)
    return {
        "method": [method] * len(power.levels_mw),
        "power_mw": np.array(power.levels_mw, float),
        **estimates,
        "hours_per_year": year_levels(solution, method, solution.point)[:, 0] * HOURS_PER_YEAR,
    }


def unused_parts(solution: Solution) -> Message | None:
    """A warning about parts of a network that lie on no path, which a misspelt node leaves behind."""
    logic = solution.logic
    used = logic.below([logic.top])
    idle = [
        part.partition("\0")[0] for gate in logic.gates.values() for part in gate.parts if part not in used
    ]
    return Message("dead_end", where=logic.where, names=idle[:8]) if idle else None


def _ratio(values: Floats, total: float) -> Floats:
    return values / total if total else values * np.nan
