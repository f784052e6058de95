"""Month-ahead forecasts of three published logs, against the plain forecast."""

import shutil

import pytest

import gridrel
from tests.ingest.test_public_logs import PROFILES


@pytest.fixture(scope="module")
def germany(built_once, public_data):
    def fill(folder):
        source = public_data / "germany"
        folder.mkdir()
        shutil.copy(source / "gridrel.toml", folder)
        gridrel.Workspace(folder).load(*(source / f"{name}.csv" for name in ("outages", "load", "weather")))

    return gridrel.Workspace(built_once("germany", fill))


def scores(workspace, start, end):
    return workspace.backtest(show="forecasts", start=start, end=end).rows_by_key(
        "quantity", named=True, unique=True
    )


def test_germany(germany):
    found, levels = scores(germany, 2016, 2017), germany.backtest(show="levels", start=2016, end=2017)
    # The plain forecast's figures come from a separate script.
    assert levels["plain_loss"].to_list() == pytest.approx([229.0, 561.3, 241.3, 142.8, 39.2], rel=0.005)
    assert found["forced_mwh"]["plain_loss"] == pytest.approx(668_000, rel=0.005)
    assert found["mw_out"]["loss"] <= 0.80 * found["mw_out"]["plain_loss"]
    assert (levels["loss"] < levels["plain_loss"]).all()
    assert 19 <= round(24 * found["forced_mwh"]["coverage"]) <= 23
    assert {row["months"] for row in found.values()} == {24}


def test_germanys_stress_follows_its_weather_and_beats_independence(germany):
    table = germany.backtest(show="reserve", start=2016, end=2017)
    losses = {model: own["pinball_loss_mw"] for (model,), own in table.group_by("model")}
    assert set(table["hours"]) == {731 * 24}
    assert losses["dependent"].sum() < losses["independent"].sum() < losses["plain"].sum()
    assert "temperature" in germany.reserve().filter(model="dependent")["note"].item()


def test_france(make_workspace, public_data):
    workspace = make_workspace('timezone = "UTC"\nobserved_from = 2024-06-01\nobserved_to = 2026-04-30')
    (workspace.path / "profiles").mkdir(exist_ok=True)
    shutil.copy(PROFILES / "france.toml", workspace.path / "profiles")
    workspace.load(public_data / "entsoe" / "france.parquet")
    found = scores(workspace, "2024-12", "2026-04")
    assert found["mw_out"]["months"] == 17
    assert found["mw_out"]["loss"] <= 0.88 * found["mw_out"]["plain_loss"]
    # Two of its units have next to no service, and must not be given hundreds of failures.
    failures = workspace.backtest(show="outcomes", start="2024-12").filter(quantity="failures")
    assert (failures["forecast"] < 2 * failures["observed"]).all()


def test_ercot(ercot):
    found = scores(ercot, "2023-03", "2023-08")["mw_out"]
    assert found["months"] == 6 and found["loss"] <= 1.03 * found["plain_loss"]
    assert "few months" in found["note"]


def test_ercots_log_is_not_held_against_the_whole_demand(ercot, public_data):
    demand = public_data / "ercot" / "load" / "Native_Load_2023.xlsx"
    answer = ercot.reserve(demand=demand).row(0, named=True)
    assert (answer["lole_days"], answer["firm_to_add_mw"]) == (None, None)
    assert round(answer["peak_mw"]) == 85_464 and answer["left_out_mw"] > 0
    assert ercot.reserve(demand=demand, show="trend")["reserve_basis"].drop_nulls().n_unique() == 1
