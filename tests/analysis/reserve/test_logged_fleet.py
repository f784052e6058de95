"""The fleet fitted from a log."""

import shutil
from datetime import datetime, timedelta

import polars as pl
import pytest
from polars.testing import assert_frame_equal

import gridrel
from gridrel.model.errors import GridrelError, MissingDataError

pytestmark = pytest.mark.slow

SETTINGS = 'timezone = "UTC"\nobserved_from = 2023-01-01\nobserved_to = 2023-{}\n'
ASSETS = "asset_id,asset_class,capacity_mw\nG1,Coal,100\nW1,Wind,50\nT1,Transformer,250\nL1,Line,\n"
HEADER = "asset_id,type,start,duration_h,mw_lost\n"
# January to March is 2,160 hours: 216 fully out and 432 at half.
WINTER = (
    "G1,forced,2023-01-10 00:00,72,\nG1,forced,2023-02-10 00:00,144,\nG1,forced,2023-03-01 00:00,432,50\n"
)
THERMAL = {
    "classes": ["Natural Gas", "Lignite", "Bituminous Coal", "Subbituminous Coal", "Nuclear"],
    "start": "2022-12",
    "end": "2023-08",
}


def hours_of_demand(first, count, load_mw=80, skip=()):
    times = (first + timedelta(hours=hour) for hour in range(count) if hour not in skip)
    return "time,load_mw\n" + "".join(f"{time:%Y-%m-%d %H:%M},{load_mw}\n" for time in times)


@pytest.fixture(scope="module")
def winter(tmp_path_factory):
    folder = tmp_path_factory.mktemp("winter")
    (folder / "gridrel.toml").write_text(SETTINGS.format("03-31"), encoding="utf-8")
    plan = "G1,planned,2023-04-02 00:00,24,\n"
    for name, text in (("assets.csv", ASSETS), ("events.csv", HEADER + WINTER + plan)):
        (folder / name).write_text(text, encoding="utf-8")
    gridrel.Workspace(folder).load(folder / "assets.csv", folder / "events.csv")
    return folder


# The unit is whole today. On average, its outages take 60 h to build up and its deratings 216 h.
@pytest.mark.parametrize(
    ("unit_model", "reliability"),
    [("multi_state", 0.9), ("observed", 0.9), ("two_state", 0.8 + 0.1 * (60 + 216) / 8760)],
)
def test_one_unit_keeps_its_own_shares_of_time(ask, winter, unit_model, reliability):
    first = ask(winter, reserve_mw=50, unit_model=unit_model)[0].row(0, named=True)
    assert (first["units"], first["capacity_mw"]) == (1, 100)
    assert first["reliability"] == pytest.approx(reliability, abs=0.002)
    assert first["undersupply_mwh"] == pytest.approx((1 - reliability) * 50 * 8760, rel=0.02)
    assert first["undersupply_mwh_low"] < first["undersupply_mwh"] < first["undersupply_mwh_high"]


def test_what_is_left_out_is_said(ask, winter):
    _, notices = ask(winter)
    assert "left out: Wind (1; 50 MW)" in notices and "network equipment: Transformer (1; 250 MW)" in notices
    with pytest.raises(MissingDataError, match="no generating units"):
        ask(winter, classes="Line")


def test_the_period_is_what_the_rates_are_fitted_on(ask, winter):
    table, _ = ask(winter, start="2023-02", end="2023-02", reserve_mw=0)
    assert table["reliability"][0] == pytest.approx(1 - 144 / 672, abs=0.002)


def test_reserve_shutdowns_weight_outages_as_in_eford(make_workspace):
    idle = "".join(f"G1,reserve,2023-02-{day} 00:00,16,\n" for day in range(17, 28))
    workspace = make_workspace(SETTINGS.format("03-31"), assets=ASSETS, events=HEADER + WINTER + idle)
    indices = workspace.availability(assets="G1").row(0, named=True)
    unavailable = 1 - workspace.reserve(reserve_mw=0, unit_model="two_state")["reliability"][0]
    assert unavailable == pytest.approx(indices["eford"], rel=0.1) and unavailable < indices["efor"]


def test_the_trend_does_not_change_when_later_data_comes(ask, winter, make_workspace):
    spring = "G1,forced,2023-04-20 00:00,900,\n"
    later = make_workspace(SETTINGS.format("06-30"), assets=ASSETS, events=HEADER + WINTER + spring)
    before, after = ask(winter, show="trend", reserve_mw=0)[0], later.reserve(show="trend", reserve_mw=0)
    assert after.height == 6
    for column in ("undersupply_mwh", "undersupply_mwh_low", "undersupply_mwh_high"):
        assert after[column][:3].to_list() == pytest.approx(before[column].to_list())
    assert before["undersupply_mwh"][0] == pytest.approx(7200, rel=0.02)
    assert before["observed_undersupply_mwh"].to_list() == [7200, 14_400, 21_600]
    assert later.reserve(show="trend", reserve_mw=0, start="2023-02", end="2023-02").equals(after[1])
    yearly_mwh = later.reserve(reserve_mw=0, end="2023-04")["undersupply_mwh"][0]
    assert after["undersupply_mwh"][3] == pytest.approx(yearly_mwh * 720 / 8760)


def test_a_simulation_knows_nothing_of_repairs_after_its_period(make_workspace):
    def simulated(later):
        repairs = "".join(f"G1,forced,2023-02-{day:02} 00:00,{day % 7 + 5},\n" for day in range(1, 25))
        events = HEADER + repairs + later
        workspace = make_workspace(SETTINGS.format("06-30"), assets=ASSETS, events=events)
        return [workspace.reserve(simulate=20, reserve_mw=0, end=end) for end in ("2023-03-20", "2023-03")]

    running = "G1,forced,2023-03-20 12:00,{},\n"
    spring = "".join(f"G1,forced,2023-05-{day:02} 00:00,0.{day},\n" for day in range(1, 25))
    for before, after in zip(
        simulated(running.format(300)),
        simulated(running.format(900) + spring + "G1,forced,2023-06-01 00:00,600,\n"),
        strict=True,
    ):
        assert before["years"][0] == 20
        assert_frame_equal(after, before)


def test_a_log_with_no_forced_outage_gives_no_figure(make_workspace):
    workspace = make_workspace(
        SETTINGS.format("01-31"), assets=ASSETS, events=HEADER + "G1,planned,2023-01-05,9,\n"
    )
    with pytest.raises(MissingDataError, match="no forced outage"):
        workspace.reserve()
    assert workspace.reserve(show="trend")["undersupply_mwh"].to_list() == [None]


def test_a_retired_unit_leaves_the_fleet(make_workspace):
    assets = "asset_id,asset_class,capacity_mw,retired\nG1,Coal,100,\nG2,Coal,300,2023-02-15\n"
    workspace = make_workspace(SETTINGS.format("03-31"), assets=assets, events=HEADER + WINTER)
    assert workspace.reserve(show="trend")["capacity_mw"].to_list() == [400, 100, 100]
    assert workspace.reserve()["capacity_mw"][0] == 100


def test_the_outlook_takes_out_the_planned_unit(ask, winter, tmp_path):
    (tmp_path / "load.csv").write_text(hours_of_demand(datetime(2022, 4, 1), 8760, 40), encoding="utf-8")
    table, notices = ask(winter, demand=tmp_path / "load.csv", show="outlook")
    assert table["month"][[0, -1]].to_list() == ["2023-04", "2024-03"] and "repeated" in notices
    # The unit is running today, and its outages of 72 h and 144 h take 60 h on average to build up.
    assert table["lole_days"][:2].to_list() == pytest.approx([1 + (29 - 60 / 24) * 0.1, 31 * 0.1], rel=0.02)
    assert table["maintenance_mw"][:2].to_list() == [100, 0]


def test_a_gap_in_loaded_demand_stops_the_answer_and_one_month_of_the_trend(winter, tmp_path):
    workspace = gridrel.Workspace(shutil.copytree(winter, tmp_path / "copy"))
    (tmp_path / "load.csv").write_text(
        hours_of_demand(datetime(2023, 1, 1), 2160, skip=[800]), encoding="utf-8"
    )
    workspace.load(tmp_path / "load.csv")
    with pytest.raises(GridrelError, match=r"2023-02-03 09:00.*gap"):
        workspace.reserve()
    trend = workspace.reserve(show="trend")
    assert trend["lole_days"].is_null().to_list() == [False, True, False]
    assert trend.select("reserve_mw", "lole_days").row(0) == pytest.approx((20, 3), rel=0.02)
    assert workspace.reserve(end="2023-01")["eens_mwh"][0] == pytest.approx(72 * 80, rel=0.02)


def test_ercot_shows_that_independence_is_optimistic(ask, ercot_path):
    rows = {row["model"]: row for row in ask(ercot_path, show="check", **THERMAL)[0].iter_rows(named=True)}
    assert rows["log"]["level_mw"] == pytest.approx(9462, rel=0.02)
    assert rows["log"]["peak_out_mw"] == pytest.approx(11_586, rel=0.02)
    assert f"{rows['log']['peak_time']:%Y-%m-%d}" == "2022-12-23"
    assert rows["own_history"]["level_mw"] == pytest.approx(8098, rel=0.02)
    assert rows["own_history"]["exceedance_share"] == pytest.approx(0.029, abs=0.005)
    assert 0.005 <= rows["dependent"]["exceedance_share"] <= 0.015
    answer, _ = ask(ercot_path, **THERMAL)
    assert answer["required_reserve_mw"][1] > answer["required_reserve_mw"][0]
    # One of the 504 units is first seen in September.
    assert (answer["units"][0], ask(ercot_path, **THERMAL | {"end": None})[0]["units"][0]) == (503, 504)


def test_ercots_batteries_are_not_units(ask, ercot_path):
    units, _ = ask(ercot_path, show="units")
    assert set(
        units.filter(pl.col("asset_class").is_in(["Not Available", "Wind", "Solar"]))["counted_as"]
    ) == {"left_out"}


def test_the_backtest_scores_only_months_that_the_fit_had_not_seen(make_workspace):
    events = HEADER + "G1,forced,2023-01-10 00:00,2,\nG1,forced,2023-04-10 00:00,72,\n"
    workspace = make_workspace(SETTINGS.format("04-30"), assets=ASSETS, events=events)
    table = workspace.backtest(show="reserve").filter(target_reliability=0.99)
    assert table["model"].to_list() == ["independent", "dependent", "plain"]
    for row in table.select("level_mw", "exceedance_share", "episodes", "pinball_loss_mw", "hours").rows():
        assert row == pytest.approx((0, 0.1, 1, 0.1 * 99, 720))


def test_the_demo_simulates_to_its_exact_figures(demo_path):
    workspace = gridrel.Workspace(demo_path)
    simulated, exact = (
        workspace.reserve(classes="Coal", reserve_mw=600, simulate=150).head(2).iter_rows(named=True)
    )
    # Storage and the limits on interruptible load make the two differ a little.
    assert simulated["undersupply_mwh"] == pytest.approx(exact["undersupply_mwh"], rel=0.15)
