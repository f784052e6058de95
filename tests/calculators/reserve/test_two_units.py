"""Two units of 100 MW, each out a tenth of the time: none is out 81%, one 18% and both 1% of it."""

from datetime import datetime

import numpy as np
import polars as pl
import pytest

from gridrel.calculators.reserve.assessment import Assessment
from gridrel.calculators.reserve.by_reserve import further_units, outage_rows, units_out_rows
from gridrel.calculators.reserve.by_time import loss_by_hour_of_day, month_figures
from gridrel.calculators.reserve.costs import ReservePrices, economic_reserve_mw, yearly_costs
from gridrel.calculators.reserve.demand import Demand
from gridrel.calculators.reserve.logged_hours import hours_out
from gridrel.calculators.reserve.supply import Supply
from gridrel.calculators.reserve.what_if import moved_reserve_mw, with_units, without
from gridrel.model.selection import Period


@pytest.fixture
def fleet(make_fleet):
    return make_fleet(asset_id=["A", "B"], capacity_mw=[100, 100], mttf_h=[90, 90], mttr_h=[10, 10])


@pytest.fixture
def assessment(fleet):
    return Assessment(Supply(fleet, 100.0))


def test_reliability_and_undersupply_at_each_level(assessment, fleet):
    rows = outage_rows(assessment.supply.table, utilisation=0.5)
    assert rows["reliability"].to_list() == pytest.approx([0.81, 0.99, 1])
    assert rows["undersupply_mwh"].to_list() == pytest.approx([20 * 4380, 4380, 0])
    assert units_out_rows(fleet)["expected_h"].to_list() == pytest.approx([7095.6, 1576.8, 87.6])


def test_each_further_reserve_unit_runs_while_that_many_are_out(assessment):
    assert [row["hours_of_use_h"] for row in further_units(assessment)] == pytest.approx([1664.4, 87.6])


def test_reserve_pays_while_a_mw_saves_more_than_it_costs(assessment):
    prices = ReservePrices(per_mw_year=1000, per_unserved_mwh=2)
    assert economic_reserve_mw(assessment, prices) == pytest.approx(100, abs=0.001)
    assert yearly_costs(assessment, 100, prices)["yearly_cost"] == pytest.approx(100_000 + 2 * 8760)
    assert yearly_costs(assessment, 100, ReservePrices(1000, None))["yearly_cost"] is None


def test_a_month_expects_its_share_of_the_year(assessment):
    figures = month_figures(assessment, 100, np.repeat([0.0, 100, 200], [700, 17, 3]), None, ())
    assert (figures["undersupply_mwh"], figures["observed_undersupply_mwh"]) == pytest.approx((720, 300))


def test_a_days_lole_falls_in_its_riskiest_hour(assessment):
    load_mw = np.where(np.arange(48) % 24 == 18, 150.0, 50)
    hours = loss_by_hour_of_day(Assessment(assessment.supply, Demand(load_mw)), ())
    assert hours["lolh_h"].to_list() == pytest.approx([0.02] * 18 + [0.38] + [0.02] * 5)
    assert hours["lole_days"].to_list() == pytest.approx([0] * 18 + [0.38] + [0] * 5)


def test_units_and_load_growth_move_the_reserve(assessment, fleet):
    changed = with_units(without(fleet, ["a"]), [150], 0.2, typical=fleet)
    assert (changed.capacity_mw, changed.mean_out_mw) == pytest.approx((250, 40))
    assert moved_reserve_mw(assessment, 80, changed, load_growth=0.1) == 80 + 50 - 12


def test_logged_steps_add_up_to_the_mw_out_in_each_hour():
    steps = pl.DataFrame(
        {"hour": [1, 2, 3, 4], "out_mw": [100.0, 100, -100, -100], "units_out": [1, 1, -1, -1]}
    )
    hours = hours_out(Period(datetime(2024, 1, 1), datetime(2024, 1, 1, 4), "UTC"), steps)
    assert hours.select("out_mw", "units_out").rows() == [(0, 0), (100, 1), (200, 2), (100, 1)]
