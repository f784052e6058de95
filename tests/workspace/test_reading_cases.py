"""Small invented files, each standing for a way in which a real export was once misread."""

import json
import os
import subprocess
import sys
import tomllib

import pytest

from gridrel import GridrelError
from gridrel.ingest.options import ReadOptions
from gridrel.ingest.preview import preview


@pytest.fixture
def case(examples):
    return lambda name: sorted((examples / "reading" / name).iterdir())


@pytest.fixture
def load_by_draft(desk):
    """Save the draft as its user would, and load with no flags."""

    def load(files):
        (table,) = preview(files[0], ReadOptions())
        (desk.workspace.path / "profiles" / "own.toml").write_text(table.draft, encoding="utf-8")
        assert desk.workspace.load(*files, strict=True)["profile"].unique().to_list() == ["own"]

    return load


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("entsoe-plant-and-units", {"capacity_mw": 800, "lost_mwh": 19_200}),
        ("entsoe-renamed", {"assets": 1, "lost_mwh": 9600}),
        ("entsoe-same-name", {"assets": 2, "lost_mwh": 12_000}),
        ("entsoe-kwt", {"lost_mwh": 7200}),
        ("entsoe-p1m", {"forced_h": 744}),
        ("gads-codes", {"planned_h": 48, "planned_derated_h": 24, "failures": 0}),
        ("gads-dependable", {"forced_derated_h": 20}),
        ("gads-event-numbers", {"failures": 5}),
        ("spelt-duration", {"forced_h": 28}),
        ("overnight-one-date", {"forced_h": 17, "failures": 4}),
        ("json-wrapped", {"forced_h": 6, "failures": 3}),
        ("xlsx-percent-mixed", {"lost_mwh": 2 * 30 * 24}),
    ],
)
def test_read_unaided(desk, case, name, expected):
    for file in case(name):
        desk.workspace.load(file, strict=True)
    assert desk.workspace.availability(by="fleet").select(*expected).to_dicts() == [pytest.approx(expected)]


@pytest.mark.parametrize(
    ("name", "key", "expected"),
    [
        ("state-change-log", "state_changes", {"forced_h": 4, "maintenance_h": 2}),
        ("no-header", "header = false", {"af": 0.75, "eaf": 0.625}),
        ("asset-only-in-title", "from_title", {"assets": 2, "forced_h": 5}),
        ("unit-rows-under-station", "from_heading_row", {"assets": 2, "forced_h": 20}),
        ("daily-window-outage", "daily_window", {"planned_h": 40 + 32 + 8}),
        ("log-read-as-register", 'asset_id = "Block name"', {"assets": 1, "lost_mwh": 1800}),
        ("log-drafted-as-performance", 'start = "Day It Began"', {"unstated_h": 96}),
    ],
)
def test_refused_with_a_remedy_and_read_by_the_draft(desk, case, load_by_draft, name, key, expected):
    with pytest.raises(GridrelError, match=key):
        desk.workspace.load(*case(name))
    load_by_draft(case(name))
    assert desk.workspace.availability(by="fleet").select(*expected).to_dicts() == [pytest.approx(expected)]


def test_the_asset_in_the_file_s_name(desk, case, tmp_path):
    profile = tmp_path / "masts.toml"
    profile.write_text('columns = {start = "Began", type = "Class"}\nfrom_file_name.asset_id = "Status_{}"')
    desk.workspace.load(*case("asset-only-in-title"), profile=profile)
    assert desk.workspace.availability()["asset_id", "forced_h"].rows() == [("Mast_1", 3), ("Mast_2", 2)]


@pytest.mark.parametrize(
    ("name", "figure", "value", "finding", "rows"),
    [
        ("lost-and-available-disagree", "lost_mwh", 400, "losses_differ", [2, 3, 4]),
        ("end-and-duration-disagree", "forced_h", 8, "lengths_differ", [2, 3, 4]),
        ("gads-outage-with-mw", "forced_h", 300, "code_and_mw_differ", [2, 3]),
    ],
)
def test_rows_that_contradict_themselves_are_told(desk, case, name, figure, value, finding, rows):
    desk.workspace.load(*case(name), strict=True)
    assert all(desk.heard(f"log.csv, row {row}", "The difference is") for row in rows)
    assert [row for found, row in desk.suspicions() if found == finding] == rows
    assert desk.fleet(figure) == value
    assert "In doubt" in desk.fleet("note")


def test_two_figures_that_both_mean_no_loss_agree(make_workspace):
    header = "asset_id,capacity_mw,type,start,duration_h,mw_lost,mw_available\n"
    rows = "A,153,forced,2024-01-05 00:00,4,0,175\nA,153,forced,2024-01-25 00:00,4,50,175"
    findings = make_workspace(events=header + rows).quality()
    assert findings.filter(finding="losses_differ")["row"].to_list() == [3]


def test_the_other_column_can_be_chosen(desk, case, tmp_path):
    (tmp_path / "left.toml").write_text("[columns]\nmw_lost = []")
    desk.workspace.load(*case("lost-and-available-disagree"), profile=tmp_path / "left.toml")
    assert (desk.fleet("lost_mwh"), desk.suspicions()) == (5500, [])


def test_each_unit_with_a_full_outage_code_fails(desk, case):
    desk.workspace.load(*case("gads-outage-with-mw"))
    assert desk.workspace.availability()["forced_h", "failures"].rows() == [(100, 1)] * 3


def test_ends_with_no_time_of_day(desk, case, load_by_draft):
    desk.workspace.load(*case("end-date-only"))
    assert desk.heard("no time of day: 3", "end_day_included = true")
    desk.said.clear()
    desk.workspace.availability()
    assert desk.heard("a day too short")
    load_by_draft(case("end-date-only"))
    assert desk.fleet("forced_h", "planned_h") == (42, 24)


def test_losses_that_are_not_known_are_told(desk, case):
    desk.workspace.load(*case("unknown-mw"), strict=True)
    assert desk.heard("not known: 2")
    assert [row for finding, row in desk.suspicions() if finding == "loss_unknown"] == [2, 3]
    assert desk.workspace.events().sort("row")["lost_mwh"].to_list() == [None, None, 21]
    assert desk.fleet("lost_mwh", "af") == (None, None)


def test_with_no_capacity_only_the_energy_is_known(desk, case):
    workspace = desk.workspace
    workspace.load(*case("no-capacity"))
    summary = dict(workspace.summary().filter(span="month")["figure", "value"].rows())
    assert (
        desk.fleet("lost_mwh")
        == workspace.damage(by="fleet")["lost_mwh"].item()
        == summary["lost_mwh"]
        == 1920
    )
    unknown = [
        *desk.fleet("af", "eaf", "forced_outage_rate", "efor", "eford", "failures", "forced_h"),
        *(summary[figure] for figure in ("af", "eaf", "forced_outage_rate", "failures")),
        *workspace.rates()["failures", "failure_rate_per_h", "failure_rate_per_h_high", "mtbf_h"].row(0),
        *workspace.rates(by="asset")["shrunk_failure_rate_per_h"],
        *workspace.forecast()["expected_failures"],
        *workspace.damage()["failures"],
        *workspace.events()["is_failure"],
        *workspace.events(show="causes")["failures"],
    ]
    assert set(unknown) == {None}


def test_a_withdrawal_that_names_no_asset(desk, case):
    desk.workspace.load(*reversed(case("entsoe-withdrawal-no-series")), strict=True)
    assert desk.workspace.sql("from core.events").is_empty()


def test_numbered_periods(desk, case, load_by_draft):
    with pytest.raises(GridrelError, match="How many minutes long is each period"):
        desk.workspace.load(*case("numbered-periods"))
    load_by_draft(case("numbered-periods"))
    stored = desk.workspace.sql("select hour(time_utc), price_per_mwh from core.prices order by 1")
    assert stored.rows() == [(0, 40), (1, 50), (2, 60), (3, 70)]


def test_a_case_changed_by_code_is_refused(cli, case):
    edited, machines, written = case("matpower-edited-by-code")
    options = ("--machines", machines, "--frequency-hz", 50, "--fault-bus", 2, "--format", "json")
    refused = cli("stability", edited, *options)
    assert (refused.exit_code, "savecase" in refused.stderr) == (1, True)
    assert json.loads(cli("stability", written, *options).stdout)[0]["cct_s"] == pytest.approx(0.116)


@pytest.mark.slow
def test_a_time_is_listed_as_it_was_typed_whichever_rules_are_newer(case, tmp_path):
    def run(*arguments):
        command = [sys.executable, "-m", "gridrel", *map(str, arguments), "-w", str(tmp_path)]
        environment = os.environ | {"PYTHONTZPATH": ""}
        return subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stdout

    (tmp_path / "gridrel.toml").write_text('timezone = "America/Vancouver"\nobserved_to = 2026-12-01')
    run("load", *case("zone-rules"))
    assert "2026-12-01 00:00:00,2026-12-01 02:00:00" in run("events", "--format", "csv")


@pytest.mark.parametrize(
    ("file", "columns"),
    [
        ("aneel/interruptions_2024.csv", ("DatInicioInterrupcao", "DatFimInterrupcao", "DscTipoInterrupcao")),
        ("bpa/lines_1999.csv", ("Out Datetime", "In Datetime", "OutageType")),
    ],
)
def test_public_logs_are_drafted_with_no_built_in_profile(
    cli, public_data, tmp_path, monkeypatch, file, columns
):
    monkeypatch.setattr("gridrel.ingest.recognise.built_in_profiles", dict)
    said = cli("load", public_data / file, "--dry-run", "-w", tmp_path).stderr
    draft = tomllib.loads(said[said.index("# Save this as") : said.index("A trial of this draft")])
    assert (draft["kind"], *(draft["columns"][name] for name in ("start", "end", "type"))) == (
        "events",
        *columns,
    )
