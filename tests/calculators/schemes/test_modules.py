"""Simplifying a tree and solving its modules apart must change no figure."""

import math
import random

import pytest

from gridrel.calculators.schemes import details
from gridrel.calculators.schemes.methods import method_row
from gridrel.calculators.schemes.simplify import independent_gates, simplified
from gridrel.calculators.schemes.solution import Solution
from gridrel.model.scheme import Element, Gate, Rate, Scheme, logic_of
from tests.calculators.schemes import oracle

NAMES = list("abcdefghi")


def random_gates(seed):
    """Mostly a tree, so that it has modules, with some parts used again and some gates written twice."""
    chance = random.Random(seed)
    kinds = ["and", "or", "or", "and", "atleast", *(["not", "xor"] if seed % 2 else [])]
    unused, gates = [*NAMES], {"always": Gate("and", ()), "never": Gate("or", ())} if seed % 7 == 0 else {}
    while len(unused) > 1:
        chance.shuffle(unused)
        kind = chance.choice(kinds)
        inputs = {unused.pop() for _ in range(1 if kind == "not" else min(chance.randint(1, 3), len(unused)))}
        if kind != "not" and chance.random() < 0.3:
            inputs |= set(chance.sample([*NAMES, *gates], 2))
        for _copy in range(2 if chance.random() < 0.08 else 1):
            unused.append(f"g{len(gates)}")
            gates[unused[-1]] = Gate(kind, tuple(sorted(inputs)), min(2, len(inputs)))
    return unused[0], gates


def is_down(top, gates, failed):
    down = {name: name in failed for name in NAMES}
    for name, gate in gates.items():
        values = [down[part] for part in gate.inputs]
        rules = {"and": all(values), "or": any(values), "not": not any(values), "xor": sum(values) % 2 == 1}
        down[name] = rules.get(gate.kind, sum(values) >= gate.threshold)
    return down[top]


@pytest.mark.parametrize("seed", range(150))
def test_every_figure_equals_an_enumeration(seed):
    top, gates = random_gates(seed)
    chance = random.Random(seed)
    rate = {name: chance.uniform(0.05, 1) for name in NAMES}
    q = {name: rate[name] / (1 + rate[name]) for name in NAMES}
    states = {s: math.prod(q[n] if n in s else 1 - q[n] for n in NAMES) for s in oracle.subsets(NAMES)}
    failed = {state for state in states if is_down(top, gates, state)}
    birnbaum = {
        n: sum(p * ((s | {n} in failed) - (s - {n} in failed)) for s, p in states.items()) for n in NAMES
    }
    cuts = {cut: math.prod(q[name] for name in cut) for cut in oracle.minimal(failed)}

    logic = logic_of(top, gates, "tree")
    solution = Solution(Scheme("tree", logic, {n: Element(Rate(rate[n]), Rate(1)) for n in NAMES}), math.inf)
    row, importance = method_row(solution, "fault_tree"), details.importance(solution)
    assert row["unavailability"] == pytest.approx(sum(states[state] for state in failed))
    assert dict(zip(importance["element"], importance["birnbaum"], strict=True)) == pytest.approx(birnbaum)
    if logic.is_coherent:
        per_h = sum(birnbaum[name] * rate[name] * (1 - q[name]) for name in NAMES)
        assert row["failures_per_year"] == pytest.approx(per_h * 8760)
    listed = details.ranked_cut_sets(solution, 1000)
    assert {frozenset(filter(None, names.split(", "))) for names in listed["elements"]} == cuts.keys()
    assert solution.cut_sets.count == len(cuts)
    assert method_row(solution, "cut_sets")["unavailability"] == pytest.approx(min(sum(cuts.values()), 1))
    assert details.ranked_cut_sets(solution, 3)["probability"] == pytest.approx(
        sorted(cuts.values(), reverse=True)[:3]
    )


def test_most_of_those_trees_have_a_module_below_the_top():
    trees = [simplified(logic_of(*random_gates(seed), "tree")) for seed in range(150)]
    assert sum(bool(set(independent_gates(tree)) - {tree.top}) for tree in trees) > 75


def test_a_tree_that_the_order_of_its_file_would_make_too_large():
    """With all of a before any of b, the diagram has 2^40 nodes."""
    pairs = {f"pair{n}": Gate("and", (f"a{n}", f"b{n}")) for n in range(40)}
    gates = pairs | {
        "any_a": Gate("or", tuple(f"a{n}" for n in range(40))),
        "any_pair": Gate("or", tuple(pairs)),
        "top": Gate("and", ("any_a", "any_pair")),
    }
    elements = {part: Element(probability=lambda _h: 0.1) for gate in pairs.values() for part in gate.inputs}
    solution = Solution(Scheme("tree", logic_of("top", gates, "tree"), elements), 1)
    assert method_row(solution, "fault_tree")["unavailability"] == pytest.approx(1 - 0.99**40)
    assert solution.cut_sets.count == 40
