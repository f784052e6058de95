"""A scheme as rows, for drawing: a row for each use of a part by a block, after one for the top.

`importance` is an element's share of the undersupply or, without MW, its Fussell-Vesely importance.
A block has that of its most important element.
"""

from typing import Any

import numpy as np

from gridrel.calculators.schemes.assembly import MEMBER
from gridrel.calculators.schemes.boolean import build_diagram
from gridrel.calculators.schemes.cut_sets import minimal_cut_sets
from gridrel.calculators.schemes.details import importance
from gridrel.calculators.schemes.solution import Solution
from gridrel.model.scheme import Gate, Links, logic_of

Row = dict[str, Any]

_NETWORK_CUT_SETS = 30


def structure_rows(solution: Solution) -> list[Row]:
    """The blocks and networks as they were written."""
    gates, weight = solution.logic.gates, _weights(solution)

    def row(block: str | None, part: str | None) -> Row:
        gate = gates.get(part or "")
        is_block = gate is not None and gate.role != "member"
        return {
            "block": _shown(block),
            "part": _shown(part and part.removesuffix(MEMBER)),
            "form": _form(gate) if gate and is_block else "element",
            "failures_needed": gate.failures_needed if gate and is_block and not gate.network else None,
            "importance": weight.get(part or ""),
            "capacity_mw": solution.scheme.capacities_mw.get(part or ""),
            "common_cause": gate.inputs[1] if gate and not is_block else None,
        }

    rows = [row(None, solution.logic.top)]
    for name, gate in _from_the_top(solution):
        if gate.role != "member":
            places = _places(gate.network) if gate.network else [(part, {}) for part in gate.inputs]
            rows += [row(name, part) | place for part, place in places]
    return rows


def fault_tree_rows(solution: Solution) -> list[Row]:
    """Gates of failure. A network is an `or` of its likeliest cut sets; a row of the form `more` counts
    the rest in `failures_needed`."""
    gates, weight = solution.logic.gates, _weights(solution)

    def row(block: str | None, part: str) -> Row:
        gate = gates.get(part)
        return {
            "block": _shown(block),
            "part": _shown(part),
            "form": "element" if gate is None else gate.kind,
            "failures_needed": gate and gate.failures_needed,
            "importance": weight[part],
        }

    rows = [row(None, solution.logic.top)]
    for name, gate in _from_the_top(solution):
        if gate.network is None:
            rows += [row(name, part) for part in gate.inputs]
            continue
        cut_sets, count = _network_cut_sets(solution, name)
        for number, parts in enumerate(cut_sets, 1):
            cut = name if len(parts) == 1 else f"{name}\0{number}"
            if cut != name:
                most = max(map(weight.__getitem__, parts))
                rows.append({"block": name, "part": _shown(cut), "form": "and", "importance": most})
                rows[-1]["failures_needed"] = len(parts)
            rows += [row(cut, part) for part in parts]
        if count > len(cut_sets):
            rows.append({"block": name, "form": "more", "failures_needed": min(count - len(cut_sets), 2**62)})
    return rows


def _network_cut_sets(solution: Solution, name: str) -> tuple[list[tuple[str, ...]], int]:
    """In terms of the network's own parts, whether those are elements or blocks."""
    gates = solution.logic.gates
    steps = {key: gate for key, gate in gates.items() if key == name or gate.role == "step"}
    logic = logic_of(name, steps, solution.logic.where)
    diagram = build_diagram(logic)
    solve = solution.solver(
        "fault_tree", lambda functions: [functions.down[part] for part in diagram.elements]
    )
    cut_sets = minimal_cut_sets(diagram, logic)
    found = (
        cut_sets.likeliest(solve(solution.point).down[:, 0], _NETWORK_CUT_SETS) if diagram.elements else []
    )
    return [parts for parts, _chance in found], cut_sets.count


def _from_the_top(solution: Solution) -> list[tuple[str, Gate]]:
    found, waiting = {}, [solution.logic.top]
    for name in waiting:
        if name in solution.logic.gates and name not in found:
            found[name] = solution.logic.gates[name]
            waiting += found[name].parts
    return list(found.items())


def _weights(solution: Solution) -> dict[str, float]:
    columns = importance(solution)
    shares = columns[
        "fussell_vesely" if np.isnan(columns["undersupply_share"]).all() else "undersupply_share"
    ]
    weight = dict(zip(columns["element"], np.nan_to_num(shares).tolist(), strict=True))
    for name, gate in solution.logic.gates.items():
        weight[name] = max((weight[part] for part in gate.inputs), default=0)
    return weight


def _places(network: Links) -> list[tuple[str | None, Row]]:
    """Links by number. A node's own element, a source and a sink have only `from_node`."""
    places: list[tuple[str | None, Row]] = [
        (part, {"link": number, "from_node": start, "to_node": end})
        for number, (start, end, parts) in enumerate(network.links, 1)
        for part in parts or (None,)
    ]
    places += [(part, {"from_node": node}) for node, part in network.nodes.items()]
    for form, nodes in (("source", network.sources), ("sink", network.sinks)):
        places += [(None, {"form": form, "from_node": node}) for node in nodes]
    return places


def _form(gate: Gate) -> str:
    if gate.network is not None:
        return "network"
    if gate.idle_failure_share is not None:
        return "standby"
    if gate.kind == "or" and gate.adds_power and len(gate.inputs) > 1:
        return "at_least"
    return {"or": "series", "and": "parallel", "atleast": "at_least"}.get(gate.kind, gate.kind)


def _shown(name: str | None) -> str | None:
    """A gate that the user did not name is its block's name and a number after " #"."""
    return None if name is None else name.replace(MEMBER, " #0").replace("\0", " #")
