"""Stability from its own files, in a folder that is no workspace."""

import json
import shutil

import polars as pl
import pytest


def rows(result):
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


@pytest.fixture
def stability(cli, examples, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(examples / "risk", tmp_path / "case"))
    case = ("wscc9.m", "--machines", "machines.csv", "--frequency-hz", 60, "--format", "json")
    return lambda arguments: cli("stability", *case, *arguments.split())


def test_the_clearing_time_and_its_swing_curves(stability):
    assert rows(stability("--fault-bus 7 --open 7-5"))[0]["cct_s"] == pytest.approx(0.161, abs=0.002)
    swings = pl.DataFrame(
        rows(stability("--fault-bus 7 --open 5-7 --clearing-s 0.18 --trip G2 --delay-s 0.05 --show swing"))
    )
    assert swings.select("action", "verdict").unique(maintain_order=True).rows() == [
        ("trip", "stable"),
        ("none", "unstable"),
    ]
    tripped = swings.filter(action="trip")
    assert tripped.filter(machine="G2")["time_s"].max() == pytest.approx(0.23)
    spread = tripped.group_by("time_s").agg(pl.max("angle_deg") - pl.min("angle_deg"))["angle_deg"].max()
    assert spread == pytest.approx(84.28, abs=1)


@pytest.mark.parametrize(
    ("arguments", "note"),
    [
        ("--fault-bus 7 --open 2-7", "splits"),
        ("--fault-bus 7 --open 5-7 --dispatch G2=190 --dispatch G3=125", "however fast"),
    ],
)
def test_no_clearing_time_is_made_up(stability, arguments, note):
    [row] = rows(stability(arguments))
    assert row["cct_s"] is None and note in row["note"]


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ("", 2),
        ("--open 5", 2),
        ("--open 5-7 --unload G2", 2),
        ("--fault-bus 70", 1),
        ("--open 5-7 --dispatch G2=5000", 1),
    ],
)
def test_bad_arguments_to_stability(stability, arguments, code):
    assert stability(arguments).exit_code == code
