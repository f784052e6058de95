"""Each part of damage on a small log, against figures worked by hand."""

import polars as pl
import pytest

from gridrel import GridrelError, Workspace

YEAR = 'timezone = "UTC"\nobserved_from = 2024-01-01\nobserved_to = 2024-12-31\n'
ASSETS = """asset_id,asset_class,plant,capacity_mw
A,coal,North,100
B,coal,North,100
L,line,Grid,
Q,gas,South,50
"""
EVENTS = """event_id,asset_id,type,start,end,mw_lost,repair_cost,component
a1,A,forced,2024-01-31 12:00,2024-02-01 12:00,,,boiler
a2,A,forced,2024-01-31 18:00,2024-01-31 20:00,,,turbine
a3,A,planned,2024-05-01 00:00,2024-05-02 00:00,,,
b1,B,forced,2024-03-01 00:00,2024-03-01 06:00,,777,boiler
b2,B,forced,2024-04-01 00:00,2024-04-01 10:00,20,,boiler
l1,L,forced,2024-03-01 00:00,2024-03-01 12:00,,,
"""


@pytest.fixture(scope="module")
def priced(tmp_path_factory):
    """priced("toml of [costs]") is the small log's workspace at those prices; its notices are in .said."""
    folder, said = tmp_path_factory.mktemp("parts"), []
    for name, text in (("gridrel.toml", YEAR), ("assets.csv", ASSETS), ("events.csv", EVENTS)):
        (folder / name).write_text(text, encoding="utf-8")
    workspace = Workspace(folder, on_notice=said.append)
    workspace.load(folder / "assets.csv", folder / "events.csv")
    workspace.said = said

    def at_prices(costs):
        (folder / "gridrel.toml").write_text(f"{YEAR}[costs]\n{costs}", encoding="utf-8")
        said.clear()
        return workspace

    return at_prices


def by_event(workspace, column, **options):
    return dict(workspace.damage(by="event", **options).select("event_id", column).iter_rows())


def test_the_worked_example(make_workspace, examples):
    folder = examples / "damage"
    settings, events = (
        (folder / name).read_text(encoding="utf-8") for name in ("gridrel.toml", "events.csv")
    )
    expected = pl.read_csv(folder / "expected.csv")
    found = make_workspace(settings, events=events).damage().sort("asset_id")
    assert found["asset_id"].to_list() == expected["asset_id"].to_list()
    for column in expected.columns[1:]:
        assert found[column].to_list() == pytest.approx(expected[column].to_list(), abs=1e-6), column


def test_with_no_prices_there_is_energy_and_the_name_of_the_missing_setting(priced):
    workspace = priced("")
    row = workspace.damage(assets="A").row(0, named=True)
    assert row["lost_mwh"] == 2400
    assert {value for name, value in row.items() if name.endswith("_cost")} == {None}
    assert any("tariff_per_mwh" in notice for notice in workspace.said)


def test_what_does_not_apply_is_zero_and_what_has_no_price_is_null_and_named(priced):
    workspace = priced("tariff_per_mwh = 10\nfuel_price_per_t = 5")
    assert by_event(workspace, "start_cost") == {"a1": None, "a2": 0, "b1": None, "b2": 0, "l1": 0}
    assert by_event(workspace, "undersupply_cost")["l1"] is None
    fleet = workspace.damage(by="fleet").row(0, named=True)
    assert (fleet["start_cost"], fleet["repair_cost"], fleet["total_cost"]) == (None, 777, 32_777)
    assert fleet["note"] == (
        "Not priced: starts, emissions, transmission, consumers. Priced only in part: undersupply, repair."
    )
    assert "starts (start_fuel_t)" in workspace.said[-1]


def test_undersupply_of_power_and_heat_less_fuel_saved_times_ageing(priced):
    costs = """
        tariff_per_mwh = 50
        network_loss = 0.1
        replaced_share = 0.25
        replacement_extra_fuel_g_per_kwh = 40
        heat_gcal_per_mwh = 0.5
        heat_tariff_per_gcal = 20
        heat_network_loss = 0.2
        saved_fuel_g_per_kwh = 300
        fuel_price_per_t = 100
        ageing_factor = 1.5
    """
    row = priced(costs).damage(assets="A").row(0, named=True)
    assert row["undersupply_cost"] == pytest.approx(1800 * (45 + 8 - 30) * 1.5)
    assert row["fuel_cost"] == pytest.approx(600 * 0.04 * 100)


def test_fuel_saved_is_not_shown_as_a_gain_when_the_lost_revenue_has_no_price(priced):
    workspace = priced("saved_fuel_g_per_kwh = 300\nfuel_price_per_t = 100")
    assert workspace.damage(assets="A")["undersupply_cost"].item() is None


def test_repair_is_the_logged_cost_or_else_the_estimate(priced):
    workspace = priced("repair_per_mw_day = 2\nrepair_per_day = 50\ndismantling_cost = 7\ntransport_cost = 3")
    assert by_event(workspace, "repair_cost") == {"a1": 210, "a2": 0, "b1": 777, "b2": 0, "l1": 35}


def test_transmission_and_consumers_add_to_the_plants_damage(priced):
    costs = """
        tariff_per_mwh = 10
        replaced_share = 0.5
        extra_network_loss = 0.02
        network_loss_price_per_mwh = 30
        wheeling_tariff_per_mwh = 4
        value_of_lost_load_per_mwh = 100
        [[costs.asset.L.consumers]]
        name = "Mill"
        interruptions_per_failure = 2
        cost_per_interruption = 500
        cost_per_h = 10
    """
    rows = priced(costs).damage().rows_by_key("asset_id", named=True, unique=True)
    columns = ("plant_cost", "transmission_cost", "consumer_cost", "total_cost")
    assert [rows["A"][name] for name in columns] == pytest.approx([12_000, 1440 + 4800, 120_000, 138_240])
    assert rows["L"]["consumer_cost"] == 2 * (500 + 10 * 12)


def test_the_rise_in_a_plants_emission_charge_is_shared_by_mass_whatever_is_selected(priced):
    workspace = priced("""
        start_fuel_t = 400
        asset.B.start_fuel_t = 100
        derated_extra_fuel_g_per_kwh = 0
        emission_kg_per_t.SO2 = 100
        pollutant.SO2 = {rate_per_t = 80, coefficient = 1.2}
        plant.North.pollutant.SO2 = {normal_t = 120, permanent_limit_t = 100, temporary_limit_t = 150}
    """)
    rise = 14_400 - 1_920
    expected = {"a1": 0.8 * rise, "a2": 0, "b1": 0.2 * rise, "b2": 0, "l1": 0}
    assert by_event(workspace, "emissions_cost") == pytest.approx(expected)
    assert workspace.damage(assets="B", start="2024-03-01", end="2024-03-02")[
        "emissions_cost"
    ].item() == pytest.approx(0.2 * rise)


def test_limits_in_the_wrong_order_are_refused(priced):
    costs = "pollutant.SO2 = {rate_per_t = 8, normal_t = 1, permanent_limit_t = 9, temporary_limit_t = 5}"
    with pytest.raises(GridrelError, match="temporary_limit_t below permanent_limit_t"):
        priced(costs).damage()


def test_an_event_is_cut_at_month_ends_and_quiet_months_and_assets_cost_nothing(priced):
    workspace = priced("tariff_per_mwh = 10\nchange = [{from = 2024-02-01, tariff_per_mwh = 20}]")
    months = workspace.damage(assets="A", monthly=True)
    assert months["undersupply_cost"].to_list() == [12_000, 24_000, *[0] * 10]
    assert months["failures"].to_list()[:2] == [1, 0]
    assert workspace.damage(assets="Q")["total_cost"].item() == 0


def test_other_types_are_priced_only_when_asked(priced):
    workspace = priced("tariff_per_mwh = 10")
    assert by_event(workspace, "undersupply_cost", types="planned") == {"a3": 24_000}


def test_a_misspelt_table_is_pointed_out(priced):
    workspace = priced("class.coall.tariff_per_mwh = 10")
    workspace.damage()
    assert any('"coall"' in notice and "nearest is 'coal'" in notice for notice in workspace.said)


def test_the_working_adds_up_to_the_event_and_names_its_row(priced):
    workspace = priced("tariff_per_mwh = 10\nnetwork_loss = 0.15\nrepair_per_mw_day = 2")
    working = workspace.damage(event_id="a1")
    assert working["cost"].sum() == pytest.approx(2400 * 8.5 + 200)
    first = working.row(0, named=True)
    assert first["formula"] == "tariff_undersupply_mwh × tariff_per_mwh × (1 − network_loss) × ageing_factor"
    assert first["inputs"].startswith(
        "tariff_undersupply_mwh = 1200; tariff_per_mwh = 10; network_loss = 0.15"
    )
    assert (first["file"], first["row_number"]) == ("events.csv", 2)
    assert "start_fuel_t = ?" in working.filter(part="start")["inputs"].item()
    assert "other events hold its hours" in workspace.damage(event_id="a2")["note"].item()
    with pytest.raises(GridrelError, match="event_id 'zz'"):
        workspace.damage(event_id="zz")


def test_a_units_readiness_is_the_product_of_its_subsystems(make_workspace):
    events = """asset_id,type,start,duration_h,component
A,forced,2024-01-05,500,boiler
A,forced,2024-06-05,284,turbine
"""
    table = make_workspace(YEAR, events=events).damage(show="subsystems")
    assert table["readiness"].to_list() == pytest.approx([8000 / 8500, 8000 / 8284])
    assert table["unit_readiness"][0] == pytest.approx(8000 / 8500 * 8000 / 8284)


def test_the_worked_coefficients_of_partial_failure_and_delivery(make_workspace):
    costs = """[costs]
        normal_fuel_g_per_kwh = 300
        derated_extra_fuel_g_per_kwh = 100
        fuel_heat_kj_per_kg = 30000
    """
    events = """asset_id,capacity_mw,type,start,duration_h,mw_lost
U,300,forced,2024-01-01 00:00,1000,50
U,300,reserve,2024-06-01 00:00,3784,
"""
    performance = "asset_id,month,contract_mwh,net_mwh,fuel_t\nU,2024-01,200000,180000,72000\n"
    row = (
        make_workspace(YEAR + costs, events=events, performance=performance)
        .damage(show="partial")
        .row(0, named=True)
    )
    expected = {
        "partial_failure_coefficient": 50 * 1000 / (300 * 5000),
        "fuel_overrun_t": 5000,
        "fuel_coefficient": 1 / 90,
        "normal_efficiency": 0.4,
        "derated_efficiency": 0.3,
        "efficiency_fall": 0.25,
        "metered_efficiency": 0.3,
        "delivery_reliability": 1 - 50 * 744 / 200_000,
        "metered_delivery_reliability": 0.9,
    }
    assert {name: row[name] for name in expected} == pytest.approx(expected)
