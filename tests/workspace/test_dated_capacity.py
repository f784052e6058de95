"""A register row holds from its valid_from. The right values are worked by hand."""

import pytest

pytestmark = pytest.mark.slow

REGISTER = "asset_id,asset_class,capacity_mw,valid_from\n"


def lost_by_month(desk):
    return tuple(desk.fleet("lost_mwh", start=month, end=month) for month in ("2026-01", "2026-06"))


@pytest.mark.parametrize(
    "registers",
    [
        ["uprate/register-dated"],
        ["uprate/register-before", "uprate/register-dated"],
        ["uprate/register-before", REGISTER + "G1,steam,120,2026-06-01\n"],
    ],
)
def test_an_uprate_leaves_the_earlier_months_alone(desk, registers):
    desk.save("uprate/log")
    for register in registers:
        desk.save(register, "register.csv")
    assert lost_by_month(desk) == (3400, 2880)
    assert desk.suspicions() == []


@pytest.mark.parametrize("name", ["register.csv", "new register.csv"])
def test_an_undated_change_says_that_it_restates_history(desk, name):
    desk.save("uprate/log")
    desk.save("uprate/register-before", "register.csv")
    desk.save("uprate/register-undated", name)
    # 20 MW more through 274 hours of outages and deratings is 5,480 MWh
    assert desk.heard(
        f"{name}, row 2", "from 100 to 120 MW", "restated", "valid_from", "49% of the fleet's 11,280"
    )
    assert desk.suspicions() == [("capacity_restated", 2)]
    assert lost_by_month(desk) == (8400, 2880)
    assert name in desk.fleet("note")


def test_a_row_that_loses_all_of_its_own_capacity_is_a_full_outage(desk):
    desk.save("uprate-in-log/log")
    assert desk.heard("capacity of 90 MW", "valid_from")
    assert desk.fleet("failures", "forced_h") == (2, 20)


def test_a_change_in_mid_month_and_in_mid_outage(make_workspace):
    workspace = make_workspace(
        'timezone = "UTC"\n[costs]\nrepair_per_mw_day = 10',
        register=REGISTER + "A,steam,100,\nA,steam,200,2026-02-11\nA,steam,300,2030-01-01\nB,steam,50,\n",
        events="asset_id,type,start,end,mw_available\n"
        "A,forced,2026-01-05,2026-01-06,0\n"
        "A,forced,2026-02-08,2026-02-15,80\n"
        "A,forced,2026-02-10,2026-02-12,0\n"
        "B,forced,2026-02-20,2026-02-21,0\n",
        performance="asset_id,month,net_mwh\nA,2026-02,55200\n",
    )
    lost_mwh = 24 * (2 * 20 + 100 + 200 + 3 * 120)
    possible_mwh = 24 * (10 * 100 + 18 * 200)
    unit = workspace.availability(start="2026-02", assets="A").row(0, named=True)
    assert (unit["capacity_mw"], unit["failures"], unit["forced_h"], unit["lost_mwh"]) == (
        200,
        1,
        48,
        lost_mwh,
    )
    assert unit["forced_derated_h"] == pytest.approx(24 * (2 * 0.2 + 3 * 0.6))
    assert (unit["af"], unit["ncf"]) == pytest.approx((26 / 28, 55_200 / possible_mwh))
    fleet = workspace.availability(start="2026-02", by="fleet").row(0, named=True)
    assert (fleet["assets"], fleet["capacity_mw"]) == (2, 250)
    assert fleet["eaf"] == pytest.approx(1 - (lost_mwh + 1200) / (possible_mwh + 50 * 672))
    cut = workspace.availability(start="2026-02-10", end="2026-02-12", assets="A")
    assert cut["lost_mwh"].item() == 24 * (100 + 200 + 120)
    assert workspace.rates(by="asset", assets="A")["exposure_h"].item() == 24 * (59 - 3)

    damage = workspace.damage(start="2026-02", assets="A").row(0, named=True)
    assert (damage["lost_mwh"], damage["repair_cost"]) == pytest.approx((lost_mwh, 10 * (100 + 200)))
    partial = workspace.damage(show="partial", start="2026-02", assets="A")
    assert partial["planned_output_mwh"].item() == possible_mwh

    for model in ("multi_state", "observed"):
        sizes = [workspace.reserve(end=end, unit_model=model)["capacity_mw"][0] for end in ("2026-01", None)]
        assert sizes == [150, 250]
    assert workspace.reserve(show="trend")["capacity_mw"].to_list() == [150, 250]
