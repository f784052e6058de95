"""What was released stays: commands, flags, tables, keys, Python arguments and page addresses.

surface.json has the names of release 0.2.0. Its "keys" are those that 0.1.0 printed for each call.
Add to it when a release adds names; never take from it.
"""

import inspect
import json
import shutil
from pathlib import Path

import pytest
import typer

import gridrel
from gridrel.analysis.catalogue import QUESTIONS, tables_of
from gridrel.cli.app import app
from gridrel_dashboard.navigation import page_modules
from tests.released.calls import CALLS, arguments

SURFACE = json.loads(Path(__file__).with_name("surface.json").read_text(encoding="utf-8"))


def described(function):
    return [
        f"{each.name} {each.kind.name.lower()}"
        + ("" if each.default is each.empty else f" = {each.default!r}")
        for each in inspect.signature(function).parameters.values()
        if each.name != "self"
    ]


@pytest.mark.parametrize(("command", "flags"), SURFACE["flags"].items())
def test_commands_keep_their_flags(command, flags):
    parameters = typer.main.get_command(app).commands[command].params
    assert set(flags.split()) <= {flag for each in parameters for flag in (*each.opts, *each.secondary_opts)}


@pytest.mark.parametrize(("name", "released"), SURFACE["python"].items())
def test_python_keeps_its_arguments_and_their_defaults(name, released):
    now = described(gridrel.write_report if name == "write_report" else getattr(gridrel.Workspace, name))
    then = released.split("; ") if released else []
    assert set(then) <= set(now)
    by_place = [each for each in then if "keyword_only" not in each]
    assert now[: len(by_place)] == by_place


def test_pages_keep_their_addresses():
    assert set(SURFACE["pages"].split()) <= set(page_modules())


def declared_keys():
    """For each command and --show, the keys of each table that may answer it."""
    found = {}
    for question in QUESTIONS:
        for table in tables_of(question):
            for show in (table.show, *table.aliases):
                name = question.command() + (f" --show {show}" if show else "")
                found.setdefault(name, []).append(list(table.columns))
    return found


def test_tables_declare_their_released_keys_in_order():
    now = declared_keys()
    for name, tables in SURFACE["tables"].items():
        for released in map(str.split, tables):
            assert released in ([key for key in keys if key in released] for keys in now[name]), name


@pytest.mark.slow
def test_tables_keep_their_keys_in_order(cli, demo_path, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(demo_path, tmp_path / "demo"))
    assert set(SURFACE["keys"]) == set(CALLS)
    for call in CALLS:
        result = cli(*arguments(call))
        assert result.exit_code == 0, (call, result.stderr)
        rows = json.loads(result.stdout)
        keys = list(rows[0]) if rows else cli(*arguments(call)[:-1], "csv").stdout.strip().split(",")
        released = SURFACE["keys"][call].split()
        assert [key for key in keys if key in released] == released, call
