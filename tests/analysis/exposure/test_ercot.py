import json

import polars as pl
import pytest
from polars.testing import assert_frame_equal

import gridrel


def test_availability_matches_the_independent_calculation(cli, ercot_path, public_data):
    found = {}
    for by in ("class", "fleet"):
        result = cli(
            "availability",
            "--by",
            by,
            "--from",
            "2022-12",
            "--to",
            "2023-08",
            "--format",
            "json",
            "-w",
            ercot_path,
        )
        found |= {row.get("asset_class", "(fleet)"): row for row in json.loads(result.stdout)}
    expected = pl.read_csv(public_data / "ercot" / "expected.csv")
    assert set(found) == set(expected["asset_class"])
    for wanted in expected.iter_rows(named=True):
        row = found[wanted["asset_class"]]
        assert row["assets"] == wanted["assets"]
        assert row["lost_mwh"] == pytest.approx(wanted["lost_mwh"], rel=0.005)
        assert row["failures"] == pytest.approx(wanted["failures"], rel=0.01, abs=1)
        assert row["eaf"] == pytest.approx(wanted["eaf"], abs=0.0005)


@pytest.mark.parametrize("command", ["availability", "rates", "fit", "reserve", "damage", "summary"])
def test_each_answer_says_what_the_log_lacks(cli, ercot_path, command):
    result = cli(command, "--format", "json", "-w", ercot_path)
    assert result.exit_code == 0
    assert json.loads(result.stdout)
    assert "no planned outages or reserve shutdowns" in result.stderr


def test_the_reports_cover_december_to_the_last_snapshot(ercot_path):
    workspace = gridrel.Workspace(ercot_path)
    assert (str(workspace.observed.first_day), str(workspace.observed.last_day)) == (
        "2022-12-01",
        "2023-09-17",
    )
    assert workspace.settings.timezone in ("America/Chicago", "US/Central")


def test_snapshots_give_the_same_result_in_any_load_order(public_data, tmp_path):
    reports = sorted((public_data / "ercot" / "unplanned").iterdir())[46:58]
    forward, shuffled = gridrel.Workspace(tmp_path / "forward"), gridrel.Workspace(tmp_path / "shuffled")
    forward.load(*reports)
    for group in (reports[1::3], reports[::-3], reports[::3]):
        shuffled.load(*group)
    assert shuffled.loads()["files"].sum() == len(reports)
    assert_frame_equal(shuffled.availability(monthly=True), forward.availability(monthly=True))
