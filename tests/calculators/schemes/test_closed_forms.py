import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import poisson

from gridrel.calculators.schemes import boolean, chain, details, kolmogorov, minimal_sets
from gridrel.calculators.schemes.methods import METHODS, method_row
from gridrel.calculators.schemes.structure import Structure
from gridrel.model.errors import GridrelError
from gridrel.model.messages import worded
from gridrel.model.scheme_file import SchemeLayout
from tests.calculators.schemes.oracle import element, solve


def close(value, rel=1e-9):
    return pytest.approx(float(value), rel=rel, abs=0)


def copies(count, law, **block):
    return {"elements": {"e": law}, "blocks": {"top": {"copy_of": "e", "count": count, **block}}}


def told_apart(count, law, **block):
    """The same as `copies`, with ratings that keep the elements from being counted as twins."""
    elements = {f"e{number}": law | {"capacity_mw": 1 + number / 1e7} for number in range(count)}
    return {"elements": elements, "blocks": {"top": {"of": list(elements), "at_least": 1, **block}}}


def repairmen(count, ratio, crews=1):
    """The birth-death chain of identical machines: the chance of each number down."""
    weights = [Fraction(1)]
    for down in range(count):
        weights.append(weights[-1] * (count - down) * Fraction(ratio) / min(down + 1, crews))
    return [weight / sum(weights) for weight in weights]


def test_a_pair_fails_at_the_product_of_its_rates_times_the_sum_of_its_repair_times():
    elements = {"a": element(1e-6, 0.1), "b": element(2e-6, 0.05)}
    solution = solve({"elements": elements, "blocks": {"pair": {"parallel": ["a", "b"]}}})
    for method in METHODS:
        row = method_row(solution, method)
        assert row["failures_per_year"] == close(1e-6 * 2e-6 * (10 + 20) * 8760, rel=1e-4)
        assert row["mean_down_time_h"] == close(1 / 0.15)


@pytest.mark.parametrize("method", METHODS)
def test_an_unavailability_near_1e_13_keeps_its_digits(method):
    row = method_row(solve(copies(3, element(5e-7, 0.01))), method)
    assert row["unavailability"] == close((5e-7 / 0.0100005) ** 3, rel=1e-12)


@pytest.mark.parametrize(
    ("build", "count", "crews"),
    [(told_apart, 3, 1), (told_apart, 10, 1), (told_apart, 11, 2), (copies, 40, 3)],
)
def test_limited_crews_give_the_birth_death_law_however_small(build, count, crews):
    row = method_row(solve(build(count, element(3e-7, 0.01), repair_crews=crews)), "markov")
    assert row["unavailability"] == close(repairmen(count, 3e-5, crews)[-1], rel=1e-10)


@pytest.mark.parametrize("dense_states", [0, 400])
def test_start_up_keeps_its_digits_too(dense_states, monkeypatch):
    monkeypatch.setattr(kolmogorov, "_DENSE_STATES", dense_states)
    row = method_row(solve(copies(4, element(1e-6, 0.01), repair_crews=4), 30), "markov")
    assert row["unavailability"] == close((1e-6 / 0.010001 * -math.expm1(-0.010001 * 30)) ** 4)


def test_cold_standby_that_is_never_repaired_lasts_an_erlang_time():
    file = {"elements": dict.fromkeys("ab", element(1e-3, 0)), "blocks": {"top": {"standby": ["a", "b"]}}}
    assert method_row(solve(file, 500), "markov")["availability"] == close(math.exp(-0.5) * 1.5)
    assert "needs every element to be repaired" in worded(method_row(solve(file), "markov")["note"])


def test_a_standby_unit_adds_power_only_when_it_is_called():
    elements = {"main": element(1e-3, 0.1, capacity_mw=100), "spare": element(1e-3, 0.1, capacity_mw=40)}
    power = details.power_distribution(
        solve({"elements": elements, "blocks": {"top": {"standby": ["main", "spare"]}}})
    )
    assert list(power["power_mw"]) == [100, 40, 0]
    assert power["probability"][0] == close(0.1 / 0.101)


def station(count, *shared):
    parts = {name: element(1e-4 * place, 0.02) for place, name in enumerate("abcde", 1)}
    return {
        "elements": parts | {name: element(1e-6, 0.1, is_shared=True) for name in shared},
        "blocks": {
            "unit": {"series": [*parts, *shared], "stops_when_down": True, "capacity_mw": 100},
            "station": {"copy_of": "unit", "count": count},
        },
    }


def test_a_station_of_forty_units_is_one_small_chain_and_a_binomial_law():
    solution = solve(station(40))
    up = 1 / (1 + 15e-4 / 0.02)
    expected = [math.comb(40, k) * up**k * (1 - up) ** (40 - k) for k in range(40, -1, -1)]
    assert details.power_distribution(solution)["probability"] == pytest.approx(expected, rel=1e-9, abs=0)
    assert {one.size for one in solution.markov.chains} == {6}


def test_an_overworked_crew_keeps_a_poisson_number_running_and_settles_slowly():
    file = copies(300, element(0.01, 0.1), repair_crews=1, at_least=10)
    assert method_row(solve(file), "markov")["availability"] == close(poisson.sf(9, 10))
    assert method_row(solve(file, 360), "markov")["availability"] > 0.9


def test_a_bus_shared_by_too_many_units_is_solved_apart_and_says_so(monkeypatch):
    exact = method_row(solve(station(3, "bus")), "markov")
    monkeypatch.setattr(chain, "MAX_STATES", 50)
    apart = method_row(solve(station(3, "bus")), "markov")
    assert "Approximate" in worded(apart["note"]) and "Approximate" not in worded(exact["note"])
    assert apart["unavailability"] == close(exact["unavailability"], rel=1e-3)


def test_states_are_left_out_only_while_they_do_not_matter(monkeypatch):
    monkeypatch.setattr(chain, "MAX_STATES", 5000)
    row = method_row(solve(told_apart(30, element(1e-6, 0.01), at_least=29, repair_crews=1)), "markov")
    assert row["unavailability"] == close(sum(repairmen(30, 1e-4)[2:]), rel=1e-3)
    assert "left out" in worded(row["note"])
    row = method_row(solve(told_apart(30, element(1e-6, 0.01), repair_crews=1)), "markov")
    assert "availability" not in row and "'top' ties 30 elements" in worded(row["note"])


def test_a_common_cause_takes_beta_of_each_members_failures():
    file = {
        "elements": dict.fromkeys("ab", element(1e-4, 0.01)),
        "blocks": {"pair": {"parallel": ["a", "b"]}, "two": {"copy_of": "pair", "count": 2}},
        "common_cause": {"flood": {"elements": ["a", "b"], "beta": 0.1}},
    }
    common, own = 1e-5 / 0.01001, 9e-5 / 0.01009
    pair = common + (1 - common) * own**2
    assert method_row(solve(file), "fault_tree")["unavailability"] == close(pair**2)
    file["common_cause"]["flood"]["elements"] = [f"two.{n}.{name}" for n in (1, 2) for name in "ab"]
    assert method_row(solve(file), "fault_tree")["unavailability"] == close(common + (1 - common) * own**4)


def test_a_rating_that_would_count_twice_gives_no_power():
    elements = {"unit": element(1e-4, 0.01, capacity_mw=100), **dict.fromkeys("ab", element(1e-4, 0.01))}
    blocks = {"x": {"series": ["unit", "a"]}, "y": {"series": ["unit", "b"]}, "top": {"parallel": ["x", "y"]}}
    with pytest.raises(GridrelError, match="'unit' would count in several places"):
        details.power_distribution(solve({"elements": elements, "blocks": blocks}))


def test_thousands_of_nested_blocks():
    blocks = {f"b{n}": {"series": [f"e{n}", f"b{n + 1}" if n < 1499 else "e1500"]} for n in range(1500)}
    solution = solve({"elements": {f"e{n}": {"probability": 1e-4} for n in range(1501)}, "blocks": blocks})
    assert method_row(solution, "fault_tree")["availability"] == close(0.9999**1501)
    assert solution.cut_sets.count == 1501


def test_limits_of_the_diagram_and_of_the_cut_sets_are_named(monkeypatch):
    file = copies(60, element(1e-4, 0.01), at_least=30)
    monkeypatch.setattr(minimal_sets, "MAX_STEPS", 10)
    assert "size limit of 10 steps" in worded(method_row(solve(file), "cut_sets")["note"])
    monkeypatch.setattr(boolean, "CAPACITIES", (200,))
    with pytest.raises(GridrelError, match="size limit of 200 nodes"):
        solve(file)


def test_a_structure_takes_arrays_of_probabilities():
    structure = Structure(
        SchemeLayout(blocks={"vote": {"at_least": 2, "of": list("abc")}}), "abcd", "study.toml"
    )
    q = np.array([[0, 0.1], [0.5, 1]])
    expected = q * q + 2 * q * (1 - q) * 0.2
    assert structure.failure_probability({"a": q, "b": q, "c": 0.2}) == pytest.approx(expected)
