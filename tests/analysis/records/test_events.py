import pytest

from tests.warehouse.oracle import walk
from tests.warehouse.test_timeline_properties import SETTINGS, as_csv, random_fleet


@pytest.fixture(scope="module")
def workspace(make_workspace, examples):
    folder = examples / "timeline"
    return make_workspace(
        (folder / "gridrel.toml").read_text(),
        assets=(folder / "assets.csv").read_text(),
        events=(folder / "events.csv").read_text(),
    )


def test_an_event_traces_to_the_cells_of_its_row(workspace):
    event = workspace.events(search="FEED PUMP").row(0, named=True)
    assert (event["file"], event["row"], event["counted_h"], event["lost_mwh"]) == ("events.csv", 3, 80, 4800)
    cells = workspace.events(show="source", event=event["event_key"])
    assert dict(cells.select("column", "value").rows())["start"] == "2024-01-10 00:00"


def test_open_events_causes_and_order(workspace):
    assert workspace.events(show="open")["event_id"].to_list() == ["9"]
    assert workspace.events(show="open", end="2024-01")["event_id"].to_list() == ["5"]
    assert workspace.events(order="largest", types="forced", limit=1)["event_id"].to_list() == ["2"]
    causes = workspace.events(show="causes")
    assert (causes["cause"][0], causes["lost_mwh"].sum(), causes["failures"].sum()) == (
        "overhaul across the month end",
        54_000,
        3,
    )
    assert workspace.events(show="timeline", assets="T1").select("state", "lost_share").rows() == [
        ("forced", 1)
    ]


def test_losses_within_days_agree_with_the_oracle(make_workspace):
    fleet = random_fleet(7)
    events = make_workspace(SETTINGS, events=as_csv(fleet, "add")).events(
        start="2024-01-31", end="2024-02-01"
    )
    expected = {
        str(n): mwh for asset in fleet.values() for n, mwh in walk(asset, "add", 100, 24, 72)[1].items()
    }
    assert dict(
        events.filter(events["lost_mwh"] > 1e-6).select("event_id", "lost_mwh").rows()
    ) == pytest.approx(expected)
