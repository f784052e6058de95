from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import polars as pl
import pytest

from gridrel.calculators.reserve.assessment import Assessment
from gridrel.calculators.reserve.demand import Demand, demand_from_table
from gridrel.calculators.reserve.grid import choose_step_mw
from gridrel.calculators.reserve.maintenance import lay_out
from gridrel.calculators.reserve.sizing import cheapest_reserve_mw
from gridrel.calculators.reserve.supply import Supply
from gridrel.calculators.reserve.unit_table import fleet_from_table
from gridrel.model.errors import GridrelError
from gridrel.model.settings.reserve import Interruptible

START = datetime(2024, 3, 30, 22)


def assess(fleet, demand=None, **options):
    return Assessment(Supply(fleet, choose_step_mw(fleet), with_frequency=True), demand, **options)


def timed(load_mw, hours=None, timezone="UTC"):
    time = [START + timedelta(hours=hour) for hour in hours or range(len(load_mw))]
    return demand_from_table(pl.DataFrame({"time": time, "load_mw": load_mw}), "load.csv", timezone)


@pytest.fixture
def pair(make_fleet):
    return make_fleet(asset_id=["A", "B"], capacity_mw=[100, 100], mttf_h=[90, 90], mttr_h=[10, 10])


def test_rts79_matches_its_published_indices(rts_fleet, rts_demand):
    indices = assess(rts_fleet, rts_demand).indices()
    assert (round(indices.lole_days, 5), round(indices.lolh_h, 5)) == (1.36886, 9.39418)
    assert (round(indices.eens_mwh, 1), round(indices.lolf, 4)) == (1176.3, 2.0197)


def test_rts79_variants_match_their_published_lole(rts_fleet, rts_demand, examples):
    derated = fleet_from_table(pl.read_csv(examples / "reserve" / "rts79_derated.csv"))
    cases = [
        (derated, rts_demand, 0.88258),
        (rts_fleet, replace(rts_demand, load_mw=rts_demand.load_mw * 3135 / 2850), 6.68051),
        (rts_fleet, replace(rts_demand, uncertainty=0.02), 1.45110),
        (rts_fleet, replace(rts_demand, uncertainty=0.05), 1.91130),
    ]
    for fleet, demand, published in cases:
        assert round(assess(fleet, demand).indices().lole_days, 5) == pytest.approx(published, abs=1.01e-5)


@pytest.mark.parametrize("row", [0, 1])
def test_rts_gmlc_matches_its_published_indices(public_data, row):
    folder = public_data / "rts-gmlc"
    case = pl.read_csv(folder / "expected.csv", infer_schema_length=None).row(row, named=True)
    units = pl.read_csv(folder / "gen.csv", infer_schema_length=None)
    units = units.filter(pl.col("Fuel").is_in(["Oil", "Coal", "NG", "Nuclear"]))
    shape = pl.read_csv(folder / "profiles_pu.csv")
    table = shape.select(
        load_mw=pl.col("demand") * case["peak_mw"],
        hydro_mw=pl.col("hydro") * case["hydro_mw"],
        wind_mw=pl.col("wind") * case["wind_mw"],
        solar_mw=pl.col("solar") * case["solar_mw"] + pl.col("rooftop_solar") * case["rooftop_mw"],
    )
    fleet = fleet_from_table(units.select(capacity_mw="PMax MW", forced_outage_rate="FOR"))
    indices = assess(fleet, replace(demand_from_table(table), uncertainty=case["lfu_pct"] / 100)).indices()
    assert len(fleet) == 73
    assert indices.lole_days == pytest.approx(case["rts3_lole_d"], abs=1e-6)
    assert indices.lolh_h == pytest.approx(case["rts3_lolh_h"], abs=1e-6)
    assert indices.eens_mwh == pytest.approx(case["own_eens_mwh"], abs=1e-5)


def test_load_equal_to_capacity_is_met(pair):
    loss = assess(pair, Demand(np.array([100, 100.0000001, 100.000001, 200, 201]))).adequacy.hourly()
    assert loss.probability == pytest.approx([0.01, 0.01, 0.19, 0.19, 1])


@pytest.mark.parametrize(("hours", "years"), [(48, 1), (8784, 1), (8760 + 8784, 2), (13140, 1.5)])
def test_only_a_series_longer_than_a_year_is_averaged(pair, hours, years):
    assert assess(pair, Demand(np.full(hours, 150.0))).indices().lolh_h == pytest.approx(0.19 * hours / years)


def test_days_are_local_days_even_when_the_clocks_change():
    assert timed([1.0] * 47, timezone="Europe/Kyiv").day_starts.tolist() == [0, 23]


def test_the_reserve_for_a_lole_target_is_the_least_that_meets_it(rts_fleet, rts_demand):
    assessment = assess(rts_fleet, rts_demand)
    needed_mw = assessment.reserve_for_lole_mw(0.1)
    assert assessment.indices(needed_mw).lole_days <= 0.1 < assessment.indices(needed_mw - 0.01).lole_days


def test_a_unit_on_maintenance_neither_serves_nor_fails(pair):
    demand = timed([80.0] * 4)
    plan = pl.DataFrame(
        {"asset_id": ["A", "B"], "from_h": [1.0, 2], "to_h": [2.0, 3], "share": [1, 0.3]}, strict=False
    ).with_columns(is_absent=False, capacity_mw=None)
    loss = Supply(pair, 10, maintenance=lay_out(plan, pair, demand, START)).against(demand).hourly()
    assert loss.probability[[0, 1, 3]] == pytest.approx([0.01, 0.1, 0.01])
    assert loss.unserved_mwh[1] == pytest.approx(8)
    # A planned derating comes off whatever is available, which errs on the safe side.
    assert loss.probability[2] == pytest.approx(0.19)


def test_interruptible_load_is_reserve_within_its_hours(pair):
    free = assess(pair, contracts=[Interruptible(mw=100, cost_per_mwh=2)])
    assert free.reliability(0) == pytest.approx(0.99)
    assert free.relief(0).cost == pytest.approx(2 * 0.19 * 100 * 8760)
    assert free.reserve_for_reliability_mw(0.999) == 100
    # It is called for about 1,664 h a year, so every year uses up these hours, a quarter of them.
    limited = assess(pair, contracts=[Interruptible(mw=100, hours_per_year=0.19 * 8760 / 4)])
    assert limited.reliability(0) == pytest.approx(0.81 + 0.18 / 4, abs=0.002)
    assert limited.relief(0).interrupted_mwh == pytest.approx(0.19 * 100 * 8760 / 4, rel=0.02)
    assert limited.relief(0).cost is None


def test_the_cheapest_reserve_is_where_a_mw_saves_what_it_costs(rts_fleet):
    assessment = assess(rts_fleet)
    best_mw = cheapest_reserve_mw(lambda mw: 87_600 * mw + 1000 * assessment.unserved_mwh(mw), 3405)
    assert best_mw == pytest.approx(
        assessment.reserve_for_reliability_mw(1 - 87_600 / (1000 * 8760)), abs=0.002
    )


@pytest.mark.parametrize(
    ("load_mw", "hours", "words"),
    [
        ([1.0, 1.0, 1.0], [0, 1, 3], "2024-03-31 01:00: there is a gap"),
        ([1.0, 1.0], [0, 0], "given twice"),
        ([1.0, 1.0], [0, 0.25], "less than an hour"),
        ([1.0, None], None, "gap"),
        ([1.0, -1.0], None, "negative"),
    ],
)
def test_faulty_demand_is_refused(load_mw, hours, words):
    with pytest.raises(GridrelError, match=f"load.csv, .*{words}"):
        timed(load_mw, hours)
