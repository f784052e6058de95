import math
import random
from itertools import pairwise

import numpy as np
import pytest

from gridrel.calculators.schemes import details, kolmogorov
from gridrel.calculators.schemes.methods import METHODS, method_row
from gridrel.calculators.schemes.solution import Solution
from gridrel.model.scheme import Element, Gate, Scheme, logic_of
from tests.calculators.schemes import oracle
from tests.calculators.schemes.oracle import element, solve


def random_law(chance, **more):
    return element(10 ** chance.uniform(-4, -1.5), 10 ** chance.uniform(-2, -0.5), **more)


def random_network(seed):
    """A path, so that it is connected, and then links anywhere: bridges, dead ends and failing buses."""
    chance = random.Random(seed)
    nodes = ["in", *"abc"[: chance.randint(0, 3)], "out"]
    pairs = list(pairwise(nodes))
    pairs += [chance.sample([*nodes, "spur"], 2) for _ in range(chance.randint(0, 7 - len(pairs)))]
    links = [[*pair, f"e{number}"] for number, pair in enumerate(pairs)]
    elements = {link[2]: random_law(chance, capacity_mw=chance.choice([10, 25, 60])) for link in links}
    buses = {chance.choice(nodes): "bus"} if chance.random() < 0.5 else {}
    elements |= {name: random_law(chance) for name in buses.values()}
    return {"elements": elements, "network": {"source": "in", "sink": "out", "links": links, "nodes": buses}}


@pytest.mark.parametrize("seed", range(80))
def test_every_method_on_a_random_network(seed):
    file = random_network(seed)
    elements, states = file["elements"], oracle.independent_states(file["elements"])
    flow = {down: oracle.least_cut(file["network"], elements, down) for down in states}
    unavailability = sum(chance for down, chance in states.items() if not flow[down])
    failures_per_h = sum(
        chance * law["failure_rate_per_h"]
        for down, chance in states.items()
        for name, law in elements.items()
        if flow[down] and not flow[down | {name}]
    )
    cuts = oracle.minimal({down for down in states if not flow[down]})
    q = {name: sum(chance for down, chance in states.items() if name in down) for name in elements}

    solution = solve(file)
    rows = {method: method_row(solution, method) for method in METHODS}
    for method in ("series_parallel", "fault_tree", "markov"):
        if method != "series_parallel" or "availability" in rows[method]:
            assert rows[method]["unavailability"] == pytest.approx(unavailability, rel=1e-9, abs=0)
            assert rows[method]["failures_per_year"] == pytest.approx(failures_per_h * 8760, rel=1e-9, abs=0)
    bound = sum(math.prod(q[name] for name in cut) for cut in cuts)
    assert rows["cut_sets"]["unavailability"] == pytest.approx(min(bound, 1), rel=1e-9, abs=0)
    listed = details.ranked_cut_sets(solution, 1000)
    assert {frozenset(names.split(", ")) for names in listed["elements"]} == cuts
    assert solution.cut_sets.count == len(cuts)
    assert details.ranked_cut_sets(solution, 2)["probability"] == pytest.approx(listed["probability"][:2])

    power = details.power_distribution(solution)
    expected = {
        mw: sum(chance for down, chance in states.items() if flow[down] == mw) for mw in flow.values()
    }
    assert dict(zip(power["power_mw"], power["probability"], strict=True)) == pytest.approx(
        expected, abs=0, rel=1e-9
    )

    def mean(value, name, is_down):
        given = {down: chance for down, chance in states.items() if (name in down) == is_down}
        return sum(chance * value(down) for down, chance in given.items()) / sum(given.values())

    def shortfall(down):
        return max(flow.values()) - flow[down]

    undersupply = sum(chance * shortfall(down) for down, chance in states.items())
    assert rows["fault_tree"]["undersupply_mwh"] == pytest.approx(undersupply * 8760)
    measures = details.importance(solution)
    for row, name in enumerate(measures["element"]):
        if_down, if_up = (mean(lambda down: not flow[down], name, is_down) for is_down in (True, False))
        assert measures["birnbaum"][row] == pytest.approx(if_down - if_up)
        assert measures["fussell_vesely"][row] == pytest.approx(1 - if_up / unavailability)
        assert measures["risk_achievement"][row] == pytest.approx(if_down / unavailability)
        assert measures["undersupply_share"][row] == pytest.approx(
            1 - mean(shortfall, name, False) / undersupply
        )


def test_reduction_applies_to_most_of_those_networks_but_not_all():
    rows = [method_row(solve(random_network(seed)), "series_parallel") for seed in range(80)]
    assert 40 < sum("availability" in row for row in rows) < 80


def random_blocks(seed):
    """Nested blocks that share their parts, with stops, crews and standby anywhere."""
    chance = random.Random(seed)
    laws = [random_law(chance) for _ in range(chance.randint(1, 6))]  # few laws make twins
    elements = {name: chance.choice(laws) for name in "abcdef"[: chance.randint(3, 6)]}
    blocks, unused = {}, list(elements)
    while len(unused) > 1:
        parts = chance.sample(unused, min(chance.randint(2, 3), len(unused)))
        unused = [name for name in unused if name not in parts]
        if chance.random() < 0.3:
            parts = list(dict.fromkeys([*parts, chance.choice([*elements, *blocks])]))
        form = chance.choice(["series", "parallel", "of", "standby"])
        block = {form: parts, "stops_when_down": chance.random() < 0.3}
        if form in ("of", "standby"):
            block["at_least"] = chance.randint(1, len(parts))
        if form == "standby":
            block["idle_failure_share"] = chance.choice([0, 0.3])
        if chance.random() < 0.25:
            block["repair_crews"] = chance.randint(1, 2)
        unused.append(f"block{len(blocks)}")
        blocks[unused[-1]] = block
    return {"top": unused[0], "elements": elements, "blocks": blocks}


@pytest.mark.parametrize("is_sparse", [False, True])
@pytest.mark.parametrize("seed", range(60))
def test_markov_by_modules_equals_one_chain_of_everything(seed, is_sparse, monkeypatch):
    if is_sparse:
        monkeypatch.setattr(kolmogorov, "_DENSE_STATES", 0)
    file = random_blocks(seed)
    for time_h in (math.inf, 40):
        unavailability, failures_per_h = oracle.whole_chain(file, time_h)
        row = method_row(solve(file, time_h), "markov")
        assert row["unavailability"] == pytest.approx(unavailability, rel=1e-7, abs=1e-15)
        assert row["availability"] == pytest.approx(1 - unavailability, rel=1e-9)
        assert row["failures_per_year"] == pytest.approx(failures_per_h * 8760, rel=1e-7, abs=1e-12)


@pytest.mark.parametrize("seed", range(60))
def test_a_random_tree_with_negations(seed):
    chance = random.Random(seed)
    q = {name: chance.random() for name in "abcdef"}
    gates = {}
    for number in range(6):
        kind = chance.choice(["and", "or", "atleast", "not", "xor"])
        inputs = {*chance.sample([*q, *gates], 2), *list(gates)[-1:]}
        gates[f"g{number}"] = Gate(kind, tuple(sorted(inputs))[-1 if kind == "not" else 0 :], 2)

    def is_true(name, down):
        if name in q:
            return name in down
        values = [is_true(part, down) for part in gates[name].inputs]
        count = sum(values)
        rules = {
            "and": all(values),
            "or": count > 0,
            "atleast": count >= 2,
            "not": not count,
            "xor": count % 2,
        }
        return rules[gates[name].kind]

    failed = {down for down in oracle.subsets(list(q)) if is_true("g5", down)}
    elements = {name: Element(probability=lambda time_h, value=value: value) for name, value in q.items()}
    solution = Solution(Scheme("tree", logic_of("g5", gates, "tree"), elements), 1)
    exact = sum(np.prod([q[name] if name in down else 1 - q[name] for name in q]) for down in failed)
    assert method_row(solution, "fault_tree")["unavailability"] == pytest.approx(exact)
    listed = details.ranked_cut_sets(solution, 100)["elements"]
    assert {frozenset(filter(None, names.split(", "))) for names in listed} == oracle.minimal(failed)
