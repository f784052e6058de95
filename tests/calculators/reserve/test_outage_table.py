import itertools
import math

import numpy as np
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from gridrel.calculators.reserve.convolution import outage_table
from gridrel.calculators.reserve.grid import choose_step_mw, is_exact
from gridrel.calculators.reserve.unit_table import fleet_from_table
from gridrel.model.errors import GridrelError


def chance_of(table, mw):
    return table.probability[table.out_mw == mw].sum()


def test_twenty_equal_units_match_the_worked_example(make_fleet):
    table = outage_table(make_fleet(capacity_mw=[50], count=[20], forced_outage_rate=[0.007]))
    assert [chance_of(table, 50 * out) for out in (1, 2, 3)] == pytest.approx(
        [0.122508, 0.0082042, 0.000347005], rel=6e-6
    )


def test_two_groups_match_the_worked_example(examples):
    table = outage_table(fleet_from_table(pl.read_csv(examples / "reserve" / "two_groups.csv")))
    assert [chance_of(table, mw) for mw in (0, 5, 25, 30)] == pytest.approx(
        [0.868930, 0.0735047, 0.0490031, 0.00414528], rel=2e-6
    )
    assert [round(table.reliability(mw), 6) for mw in (0, 25, 50)] == [0.868930, 0.994356, 0.999875]
    undersupply = [
        round(table.undersupply_mwh(mw, 0.515), digits) for mw, digits in ((0, 2), (25, 3), (50, 4))
    ]
    assert undersupply == [8210.75, 256.138, 4.6566]


UNIT = st.tuples(
    st.integers(1, 400).map(lambda tenths: tenths / 10),
    st.integers(1, 2),
    st.sampled_from([0, 0.01, 0.3, 0.6]),
    st.sampled_from([0, 0, 0.2, 0.35]),
    st.integers(1, 90),
)


@settings(max_examples=60)
@given(st.lists(UNIT, min_size=1, max_size=3), st.integers(-20, 900).map(lambda twentieths: twentieths / 20))
def test_table_agrees_with_listing_every_state(make_fleet, rows, level):
    capacity, count, rate, derated, mttr = zip(*rows, strict=True)
    fleet = make_fleet(
        capacity_mw=capacity,
        count=count,
        forced_outage_rate=rate,
        derated_mw=[mw / 2 for mw in capacity],
        derated_probability=derated,
        mttr_h=mttr,
    )
    units = [
        [(0, 1 - q - d, 0), (mw, q, 1 / hours), (mw / 2, d, 1 / hours)]
        for mw, n, q, d, hours in rows
        for _ in range(n)
    ]
    chance = excess = crossings = 0
    for states in itertools.product(*units):
        out, probability = round(sum(s[0] for s in states), 6), math.prod(s[1] for s in states)
        if out > level:
            chance += probability
            excess += probability * (out - level)
            crossings += probability * sum(mu for mw, _, mu in states if round(out - mw, 6) <= level)
    table = outage_table(fleet, with_frequency=True)
    assert table.exceedance(level) == pytest.approx(chance, abs=1e-12)
    assert table.excess_mw(level) == pytest.approx(excess, abs=1e-10)
    assert table.crossings_per_h(level) == pytest.approx(crossings, abs=1e-12)


def test_far_tail_keeps_its_digits(make_fleet):
    table = outage_table(make_fleet(capacity_mw=[7, 14], count=[3000, 1], forced_outage_rate=[0.05, 0]))
    assert table.exceedance(7 * 260) == pytest.approx(stats.binom.sf(260, 3000, 0.05), rel=1e-8, abs=0)


@pytest.mark.parametrize("most_mw", [9, 120])
def test_hundreds_of_unequal_units_agree_with_plain_convolution(make_fleet, most_mw):
    rng = np.random.default_rng(1)
    capacity, rate = rng.integers(1, most_mw, 301), rng.uniform(0, 0.9, 301)
    expected = np.ones(1)
    for mw, q in zip(capacity, rate, strict=True):
        expected = np.convolve(expected, [1 - q, *[0] * (mw - 1), q])
    table = outage_table(make_fleet(capacity_mw=capacity, forced_outage_rate=rate))
    assert table.probability == pytest.approx(expected[table.out_mw.astype(int)], rel=1e-9, abs=1e-28)
    assert table.probability.sum() == pytest.approx(1)


def test_a_coarse_grid_keeps_the_mean(make_fleet):
    fleet = make_fleet(capacity_mw=[12.5, 0.3, 333.3], count=[3, 50, 2], forced_outage_rate=[0.1, 0.2, 0.05])
    assert is_exact(fleet, choose_step_mw(fleet)) and not is_exact(fleet, 5)
    assert outage_table(fleet, 5).excess_mw(0) == pytest.approx(3.75 + 3 + 33.33)


def test_whole_units_stay_on_the_grid_when_deratings_cannot(make_fleet):
    fleet = make_fleet(
        capacity_mw=[1234.25],
        count=[2],
        forced_outage_rate=[0.1],
        derated_mw=[100 / 7],
        derated_probability=[0.1],
    )
    assert outage_table(fleet).exceedance(1234.25) == pytest.approx(0.1**2 + 2 * 0.1 * 0.1)


def test_required_reserve_is_the_least_that_meets_the_target(make_fleet):
    table = outage_table(make_fleet(capacity_mw=[100], count=[2], forced_outage_rate=[0.1]))
    assert [table.required_reserve_mw(p) for p in (0.5, 0.81, 0.82, 0.99, 0.991)] == [0, 0, 100, 100, 200]


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"forced_outage_rate": 5}, "between 0 and 1"),
        ({"forced_outage_rate": -0.1}, "between 0 and 1"),
        ({"capacity_mw": -50}, "capacity_mw is -50"),
        ({"count": 1.5}, "whole number"),
        ({"forced_outage_rate": None, "mttf_h": 100}, "both mttf_h and mttr_h"),
        ({"mttr_h": 0}, "hours above 0"),
        ({"derated_mw": 60, "derated_probability": 0.1}, "derated_mw is 60"),
        ({"derated_mw": 10}, "both or neither"),
        ({"derated_mw": 10, "derated_probability": 0.95}, "more than 1"),
    ],
)
def test_a_wrong_unit_is_named_by_its_row(make_fleet, columns, words):
    row = {"capacity_mw": 50, "forced_outage_rate": 0.1, "row_number": 7} | columns
    with pytest.raises(GridrelError, match=f"row 7: .*{words}"):
        make_fleet(**{name: [value] for name, value in row.items()})
