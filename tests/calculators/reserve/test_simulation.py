from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from gridrel.calculators.reserve.demand import Demand
from gridrel.calculators.reserve.outage_draws import OutageSampler
from gridrel.calculators.reserve.shortfalls import find_shortfalls
from gridrel.calculators.reserve.simulation import Simulated, simulate_years
from gridrel.calculators.reserve.supply import Supply
from gridrel.model.errors import GridrelError
from gridrel.model.settings.reserve import Interruptible, Storage


def assert_within_three_errors(result, expected):
    for name, value in expected.items():
        assert abs(result.mean(name) - value) < 3 * result.standard_error(name) < 0.2 * value, name


@pytest.fixture
def firm(make_fleet):
    return make_fleet(capacity_mw=[100], forced_outage_rate=[0])


def test_rts79_lands_on_its_exact_indices(rts_fleet, rts_demand):
    exact = {"lole_days": 1.36886, "lolh_h": 9.39418, "eens_mwh": 1176.3, "lolf": 2.0197}
    result = simulate_years(rts_fleet, rts_demand, 4000, seed=1)
    assert_within_three_errors(result, exact)
    assert result.events["energy_mwh"].sum() == pytest.approx(result.yearly["eens_mwh"].sum())


@pytest.mark.parametrize("shapes", [None, {"100 MW": stats.lognorm(1.3).ppf}])
def test_derated_states_uncertain_load_and_long_repairs_keep_the_exact_means(make_fleet, shapes):
    fleet = make_fleet(
        capacity_mw=[100, 40],
        count=[3, 2],
        forced_outage_rate=[0.1, 0.2],
        mttr_h=[60, 5],
        derated_mw=[30, None],
        derated_probability=[0.25, None],
    )
    # So short a series shows any error in the state that a year starts from.
    demand = Demand(np.tile([250.0] * 12 + [200.0] * 12, 3)[::-1], uncertainty=0.05)
    exact = Supply(fleet, 10).against(demand).indices()
    result = simulate_years(fleet, demand, 30_000, repair_shapes=shapes)
    assert_within_three_errors(result, {"lolh_h": exact.lolh_h, "eens_mwh": exact.eens_mwh})


def test_shortfalls_last_as_long_as_the_repair_shape_says(make_fleet):
    fleet = make_fleet(capacity_mw=[100], mttf_h=[100], mttr_h=[5])
    result = simulate_years(
        fleet, Demand(np.full(8760, 50.0)), 100, repair_shapes={"100 MW": stats.lognorm(1).ppf}
    )
    assert np.median(result.events["duration_h"]) == pytest.approx(5 / np.exp(0.5), rel=0.05)
    assert set(result.events["depth_mw"]) == {50}


@pytest.mark.parametrize("block_h", [1, 4, 5])
def test_spans_agree_with_sweeping_every_event(make_fleet, block_h):
    fleet = make_fleet(capacity_mw=[10, 25.5], count=[4, 2], mttf_h=[3, 9], mttr_h=[0.4, 4])
    rng = np.random.default_rng(3)
    outages, margin_mw = OutageSampler(fleet).draw(3, 30, rng), rng.uniform(-5, 110, (3, 30))
    spans, _ = find_shortfalls(outages, margin_mw, np.arange(3), block_h)
    for year in range(3):
        start, end, mw = (part[outages.year == year] for part in (outages.start_h, outages.end_h, outages.mw))
        edges = np.unique(np.concatenate([start, end, np.arange(31)]))
        short = [max(mw[(start <= t) & (t < end)].sum() - margin_mw[year, int(t)], 0) for t in edges[:-1]]
        assert (spans.mw * spans.length_h)[spans.year == year].sum() == pytest.approx(np.diff(edges) @ short)


def test_storage_is_bound_by_power_energy_and_what_it_can_recharge(firm):
    # 30 of 40 MW for the first hour, then its last 20 MWh; 8 MWh come back before the next shortfall.
    demand = Demand(np.array([50, 140, 130, 90, 110.0]))
    result = simulate_years(firm, demand, 2, storage=[Storage(power_mw=30, energy_mwh=50, efficiency=0.8)])
    assert result.yearly["eens_mwh"] == pytest.approx([10 + 10 + 2] * 2)
    assert result.yearly["lolh_h"] == pytest.approx([1 + 1 / 3 + 0.2] * 2)


def test_two_stores_do_not_charge_from_the_same_mw(firm):
    store = Storage(power_mw=10, energy_mwh=10, efficiency=1)
    result = simulate_years(firm, Demand(np.array([120, 90, 120.0])), 2, storage=[store, store])
    assert result.mean("eens_mwh") == pytest.approx(10)


def test_interruptible_load_stops_when_its_hours_are_spent(firm):
    contract = Interruptible(mw=20, hours_per_year=1.5)
    result = simulate_years(firm, Demand(np.array([110, 50, 130, 110.0])), 2, interruptible=[contract])
    assert result.yearly["interrupted_mwh"] == pytest.approx([20, 20])
    assert result.yearly["eens_mwh"] == pytest.approx([30, 30])


def test_cvar_is_the_mean_of_the_worst_twentieth():
    assert Simulated({"eens_mwh": np.arange(100.0)}, {}).cvar_mwh()[0] == pytest.approx(97)


def test_a_seed_repeats_and_another_differs(rts_fleet, rts_demand):
    heavy = replace(rts_demand, load_mw=rts_demand.load_mw * 1.1)
    first, again, other = (
        simulate_years(rts_fleet, heavy, 20, seed=seed).mean("eens_mwh") for seed in (1, 1, 2)
    )
    assert first == again != other


def test_units_without_repair_times_cannot_be_simulated(make_fleet):
    with pytest.raises(GridrelError, match="mttr_h"):
        simulate_years(make_fleet(capacity_mw=[1], forced_outage_rate=[0.1]), Demand(np.ones(3)), 2)
