import json

import pytest


@pytest.fixture(scope="module")
def example(make_workspace, examples):
    settings, events = (examples / "damage" / name for name in ("gridrel.toml", "events.csv"))
    return make_workspace(
        settings.read_text(encoding="utf-8"), events=events.read_text(encoding="utf-8")
    ).path


def test_a_listed_event_leads_to_its_working_and_the_tables_print(cli, example):
    events = json.loads(cli("damage", "--by", "event", "--format", "json", "-w", example).stdout)
    assert [event["asset_id"] for event in events] == ["U3", "U4", "U5", "U1", "U2"]
    top = json.loads(cli("damage", "--by", "event", "--limit", 2, "--format", "json", "-w", example).stdout)
    assert top == events[:2]
    working = cli("damage", "--event", events[1]["event_key"], "-w", example).stdout
    assert "events.csv, row 5" in working
    assert "start, from 2024-03-01: 50,000.00 UAH\n  starts × start_fuel_t × fuel_price_per_t" in working
    assert "11,411,000" in cli("damage", "--by", "fleet", "-w", example).stdout
    assert "p90_cost" in cli("damage", "--show", "forecast", "-w", example).stdout


@pytest.mark.parametrize(
    "arguments",
    [
        ["--show", "working"],
        ["--show", "nothing"],
        ["--show", "forecast", "--by", "cause"],
        ["--show", "forecast", "--monthly"],
        ["--type", "reserve"],
    ],
)
def test_options_that_make_no_table_are_bad_usage(cli, tmp_path, arguments):
    assert cli("damage", *arguments, "-w", tmp_path).exit_code == 2
