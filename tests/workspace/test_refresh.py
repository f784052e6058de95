import os
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from filelock import FileLock

import gridrel
from gridrel import GridrelError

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


def test_documents_in_the_inbox_stop_nothing(desk):
    (desk.inbox / "order.pdf").write_bytes(b"%PDF-1.7")
    (desk.inbox / "scan").write_bytes(b"\x89PNG\r\n")
    (desk.inbox / "letter.DOCX").write_bytes(b"PK\x03\x04")
    folder = desk.workspace.path / "packed"
    folder.mkdir()
    shutil.copy(desk.case("corrected/2"), folder)
    shutil.copy(desk.inbox / "order.pdf", folder / "act.pdf")
    shutil.make_archive(desk.inbox / "march", "zip", folder)
    assert desk.workspace.refresh(strict=True)["rows_accepted"].item() == 7
    assert desk.heard("letter.DOCX, order.pdf, scan") and desk.heard("march.zip/act.pdf")
    with pytest.raises(GridrelError, match="not a table"):
        desk.workspace.load(desk.inbox / "order.pdf")


def test_a_file_above_the_limit_is_refused_before_it_is_read(desk, monkeypatch):
    with (desk.inbox / "huge.csv").open("wb") as file:
        file.truncate(4_300_000_000)
    monkeypatch.setattr("gridrel.workspace.new_files.file_sha256", lambda file: pytest.fail("it was hashed"))
    with pytest.raises(GridrelError, match=r"huge\.csv: larger than the limit"):
        desk.workspace.refresh()


def test_two_refreshes_at_once_store_a_file_once(desk):
    shutil.copy(desk.case("corrected/2"), desk.inbox)
    waiting = threading.Semaphore(0)

    def refresh():
        gridrel.Workspace(
            desk.workspace.path, on_notice=lambda text: "waiting" in text and waiting.release()
        ).refresh()

    with ThreadPoolExecutor() as pool:
        with FileLock(desk.workspace.path / ".warehouse.duckdb.lock"):
            both = [pool.submit(refresh) for _ in range(2)]
            assert waiting.acquire(timeout=60) and waiting.acquire(timeout=60)
        assert [each.result() for each in both] == [None, None]
    assert desk.workspace.loads().height == 1
    assert desk.workspace.rates(show="history")["refit"].n_unique() == 1
