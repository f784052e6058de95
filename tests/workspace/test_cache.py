"""The cache is never stale, never trusted when damaged, and never in the way."""

import json
import os
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest
from polars.testing import assert_frame_equal

import gridrel
from gridrel.analysis.core.context import cached, cached_each
from gridrel.model.language import use_language
from gridrel.model.messages import Message
from gridrel.workspace import cache

SETTINGS = """name = "North Power"
language = "en"
timezone = "UTC"
observed_from = 2024-01-01
observed_to = 2024-03-10
[costs]
tariff_per_mwh = 10
"""
HEADER = "asset_id,capacity_mw,type,start,duration_h\n"
EVENTS = HEADER + "G,100,forced,2024-01-10 00:00,24\n"
MEASURE = "discount_rate = 0\ncosts = [100, 0]\nbenefits = [0, {}]"
CYRILLIC = re.compile("[а-яіїє]")


@pytest.fixture(scope="module")
def loaded(make_workspace):
    folder = make_workspace(SETTINGS, events=EVENTS).path
    shutil.rmtree(folder / ".cache", ignore_errors=True)
    return folder


@pytest.fixture
def workspace(loaded, tmp_path):
    return gridrel.Workspace(shutil.copytree(loaded, tmp_path / "workspace"))


@pytest.fixture
def computed(monkeypatch):
    """The key of everything that was computed for the cache, in place of being read from it."""
    keys, put = [], cache.Cache.put
    monkeypatch.setattr(
        cache.Cache, "put", lambda self, key, entry: (keys.append(key), put(self, key, entry))
    )
    return keys


def change_setting(workspace, old, new):
    assert old in SETTINGS
    (workspace.path / "gridrel.toml").write_text(SETTINGS.replace(old, new), encoding="utf-8")


def entries(workspace):
    return sorted((workspace.path / ".cache").iterdir())


def call(workspace, function, *arguments):
    """A cached function's result and notices, in a session of its own that has the warehouse open."""
    with workspace.collect_notices() as notices, workspace.session() as session:
        session.store()
        return function(session, *arguments), notices


def write_measure(workspace, name, benefit):
    file = workspace.path / "studies" / "measures" / f"{name}.toml"
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(MEASURE.format(benefit), encoding="utf-8")
    return file


def npvs(workspace, *files):
    return call(workspace, lambda _session: workspace.invest(*files)["npv"].to_list())[0]


@pytest.mark.parametrize(
    "command", ["availability", "events", "rates", "damage", "reserve", "risk", "summary"]
)
def test_a_cached_answer_is_the_fresh_one_even_under_a_new_company_name(workspace, computed, command):
    with workspace.collect_notices() as fresh_notices:
        fresh = getattr(workspace, command)()
    assert computed and fresh_notices
    computed.clear()
    change_setting(workspace, "North Power", "South Power")
    with workspace.collect_notices() as notices:
        assert_frame_equal(getattr(workspace, command)(), fresh, check_exact=True)
    assert not computed
    assert [(each, each.code) for each in notices] == [(each, each.code) for each in fresh_notices]


def test_a_new_price_recomputes_damage_but_not_availability(workspace, computed):
    workspace.availability()
    assert workspace.damage()["total_cost"].item() == 24 * 100 * 10
    computed.clear()
    change_setting(workspace, "tariff_per_mwh = 10", "tariff_per_mwh = 30")
    workspace.availability()
    assert not computed
    assert workspace.damage()["total_cost"].item() == 24 * 100 * 30


def test_a_load_and_its_undo_each_give_a_fresh_answer(workspace):
    assert workspace.availability()["forced_h"].item() == 24
    (workspace.path / "more.csv").write_text(HEADER + "G,100,forced,2024-02-10 00:00,6\n", encoding="utf-8")
    workspace.load(workspace.path / "more.csv")
    assert workspace.availability()["forced_h"].item() == 30
    workspace.undo(2)
    assert workspace.availability()["forced_h"].item() == 24


def test_an_edited_file_gives_a_fresh_answer_even_with_the_same_size_and_time(workspace, computed):
    file = write_measure(workspace, "pump", 300)
    before = file.stat()
    assert npvs(workspace) == npvs(workspace) == [200] and len(computed) == 1
    write_measure(workspace, "pump", 700)
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert (file.stat().st_size, file.stat().st_mtime_ns) == (before.st_size, before.st_mtime_ns)
    assert npvs(workspace) == [600]


def test_a_file_that_comes_to_a_listed_folder_or_leaves_it_gives_a_fresh_answer(workspace, computed):
    pump = write_measure(workspace, "pump", 300)
    assert npvs(workspace) == npvs(workspace) == [200] and len(computed) == 1
    write_measure(workspace, "valve", 150)
    assert npvs(workspace) == [200, 50]
    pump.unlink()
    assert npvs(workspace) == [50]


def test_a_copy_of_a_workspace_reads_its_own_files(workspace, tmp_path):
    write_measure(workspace, "pump", 300)
    assert npvs(workspace) == [200]
    copy = gridrel.Workspace(shutil.copytree(workspace.path, tmp_path / "copy"))
    write_measure(copy, "pump", 700)
    assert npvs(copy) == [600]


def test_a_copy_of_a_workspace_watches_a_file_that_it_is_given_from_the_original(workspace, tmp_path):
    file = write_measure(workspace, "pump", 300)
    assert npvs(workspace, file) == [200]
    copy = gridrel.Workspace(shutil.copytree(workspace.path, tmp_path / "copy"))
    write_measure(workspace, "pump", 700)
    assert npvs(copy, file) == [600]


@pytest.mark.slow
def test_changed_code_gives_a_fresh_answer_under_the_same_version(workspace, tmp_path):
    package = shutil.copytree(Path(gridrel.__file__).parent, tmp_path / "installed" / "gridrel")

    def forced_h():
        command = [sys.executable, "-m", "gridrel", "availability", "--format", "json"]
        environment = os.environ | {"PYTHONPATH": str(package.parent)}
        return json.loads(subprocess.check_output(command, cwd=workspace.path, env=environment))[0][
            "forced_h"
        ]

    assert forced_h() == 24 and entries(workspace)
    with (package / "analysis" / "exposure" / "availability.py").open("a", encoding="utf-8") as module:
        module.write(
            "availability = lambda *given, old=availability: old(*given).with_columns(forced_h=99)\n"
        )
    assert forced_h() == 99


def flipped(content, place):
    return content[:place] + bytes([content[place] ^ 1]) + content[place + 1 :]


@pytest.mark.parametrize(
    "spoil",
    [
        pytest.param(lambda content: b"", id="emptied"),
        pytest.param(lambda content: content[: len(content) // 2], id="truncated"),
        pytest.param(lambda content: flipped(content, 0), id="first byte"),
        pytest.param(lambda content: flipped(content, len(content) // 2), id="middle byte"),
        pytest.param(lambda content: flipped(content, len(content) - 1), id="last byte"),
    ],
)
def test_a_damaged_entry_is_recomputed_and_replaced(workspace, computed, spoil):
    fresh, at_first = workspace.availability(), list(computed)
    for file in entries(workspace):
        file.write_bytes(spoil(file.read_bytes()))
    computed.clear()
    for _again in range(2):
        assert_frame_equal(workspace.availability(), fresh)
        assert computed == at_first != []


def test_the_folder_keeps_to_its_bound_and_drops_what_was_used_longest_ago(workspace, monkeypatch):
    runs = []

    @cached
    def noise(_context, seed):
        runs.append(seed)
        return pl.DataFrame({"bytes": [random.Random(seed).randbytes(10_000)]})

    monkeypatch.setattr(cache, "MOST_BYTES", 38_000)  # room for three
    for seed in (1, 2, 3, 1, 4, 1, 3, 2):
        call(workspace, noise, seed)
        assert sum(file.stat().st_size for file in entries(workspace)) <= 38_000
        for file in entries(workspace):  # a minute passes
            os.utime(file, (file.stat().st_mtime - 60,) * 2)
    assert runs == [1, 2, 3, 4, 2]


def test_a_cached_answer_is_worded_in_the_language_of_the_present_settings(workspace, computed):
    def said(language):
        change_setting(workspace, 'language = "en"', f'language = "{language}"')
        with use_language(workspace.settings.language), workspace.collect_notices() as notices:
            return [workspace.availability(monthly=True)["note"][-1], *notices]

    ukrainian = said("uk")
    computed.clear()
    english = said("en")
    assert said("uk") == ukrainian and not computed
    assert english[0] == "Part of a month." and len(english) > 1
    assert all(CYRILLIC.search(text) for text in ukrainian) and not CYRILLIC.search(" ".join(english))


def test_a_read_only_folder_still_answers_and_is_never_stale(workspace, monkeypatch):
    def refuse(*_arguments, **_options):
        raise PermissionError

    workspace.damage()
    before = {file: file.read_bytes() for file in entries(workspace)}
    # The folder's mode would stop neither root nor Windows.
    monkeypatch.setattr(Path, "write_bytes", refuse)
    monkeypatch.setattr(os, "utime", refuse)
    assert workspace.damage()["total_cost"].item() == 24 * 100 * 10
    change_setting(workspace, "tariff_per_mwh = 10", "tariff_per_mwh = 30")
    assert workspace.damage()["total_cost"].item() == 24 * 100 * 30
    assert {file: file.read_bytes() for file in entries(workspace)} == before


def test_a_file_in_place_of_the_folder_stops_no_answer(workspace):
    (workspace.path / ".cache").touch()
    assert workspace.availability()["forced_h"].item() == 24


def test_the_folders_of_the_first_release_are_not_read_and_are_cleared_away(workspace):
    old = workspace.path / ".cache" / "0123456789abcdef0123"
    old.mkdir(parents=True)
    for ending in ("parquet", "uk.parquet", "tmp"):
        pl.DataFrame({"forced_h": [999]}).write_parquet(old / f"availability-0123456789abcdef0123.{ending}")
    assert workspace.availability()["forced_h"].item() == 24
    assert not old.exists()


def test_a_result_takes_on_the_notices_and_inputs_of_a_cached_one_inside_it(workspace):
    runs = []

    @cached
    def inner(context):
        runs.append("inner")
        context.notify(Message("part_month"))
        return pl.DataFrame({"name": [context.settings.name]})

    @cached
    def outer(context):
        runs.append("outer")
        return inner(context)

    for function in (inner, outer, outer):
        frame, notices = call(workspace, function)
        assert (frame.item(), notices) == ("North Power", ["Part of a month."])
    assert runs == ["inner", "outer"]
    change_setting(workspace, "North Power", "South Power")
    assert call(workspace, outer)[0].item() == "South Power"


def test_only_new_parts_are_computed_and_each_keeps_the_notices(workspace):
    runs = []

    @cached_each
    def squares(context, numbers):
        runs.append(numbers)
        context.notify(Message("part_month"))
        return [pl.DataFrame({"square": [number**2]}) for number in numbers]

    call(workspace, squares, [2, 3])
    frames, _notices = call(workspace, squares, [1, 2, 3, 4])
    assert [frame.item() for frame in frames] == [1, 4, 9, 16]
    assert call(workspace, squares, [3])[1] == ["Part of a month."]
    with use_language("uk"):
        assert CYRILLIC.search(call(workspace, squares, [2])[1][0])
    assert runs == [[2, 3], [1, 4]]
