import os

import pytest

import gridrel

pytestmark = pytest.mark.slow

HEADER = "asset_id,type,start,end\n"


@pytest.fixture
def workspace(tmp_path):
    workspace = gridrel.Workspace(tmp_path)
    workspace.init(tz="UTC")
    return workspace


def drop(workspace, name, rows, saved_at=None):
    file = workspace.path / "inbox" / name
    file.write_text(HEADER + rows, encoding="utf-8")
    if saved_at:
        os.utime(file, (saved_at, saved_at))


def test_only_what_is_new_is_loaded_and_an_undone_file_stays_out(workspace):
    assert workspace.refresh().is_empty()
    drop(workspace, "a.csv", "G,forced,2024-01-10 00:00,2024-01-11 00:00\n")
    assert workspace.refresh()["file"].to_list() == ["a.csv"]
    drop(workspace, "b.csv", "G,forced,2024-01-20 00:00,2024-01-21 00:00\n")
    assert workspace.refresh()["file"].to_list() == ["b.csv"]
    workspace.undo(2)
    with workspace.collect_notices() as notices:
        assert workspace.refresh().is_empty()
    assert any("b.csv was undone" in notice for notice in notices)
    assert workspace.availability()["failures"].item() == 1


def test_the_later_export_wins_whatever_its_name(workspace):
    drop(workspace, "march.csv", "G,forced,2024-03-30 00:00,\n", saved_at=1.712e9)
    drop(workspace, "april.csv", "G,forced,2024-03-30 00:00,2024-03-31 00:00\n", saved_at=1.715e9)
    workspace.refresh()
    assert workspace.availability()["forced_h"].item() == 24


def test_a_new_profile_brings_back_the_rows_it_explains(workspace):
    drop(
        workspace,
        "a.csv",
        "G,forced,2024-01-10 00:00,2024-01-11 00:00\nG,kaput,2024-01-20 00:00,2024-01-21 00:00\n",
    )
    assert workspace.refresh()["rows_rejected"].item() == 1
    profile = (
        '[columns]\nasset_id = "asset_id"\ntype = "type"\nstart = "start"\n[types]\nforced = ["kaput"]\n'
    )
    (workspace.path / "profiles" / "ours.toml").write_text(profile)
    assert workspace.refresh()["rows_rejected"].item() == 0
    assert workspace.availability()["failures"].item() == 2
    assert workspace.quality(show="rejected").is_empty()


def test_a_workspace_started_without_a_zone_takes_it_from_the_first_load(tmp_path):
    workspace = gridrel.Workspace(tmp_path)
    workspace.init()
    drop(workspace, "a.csv", "G,forced,2024-01-10 00:00,2024-01-11 00:00\n")
    workspace.load(tmp_path / "inbox", tz="Europe/Kyiv")
    assert workspace.settings.timezone == "Europe/Kyiv"
    assert workspace.refresh().is_empty()
