import errno
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import duckdb
import pytest

import gridrel
from gridrel import GridrelError
from gridrel.warehouse import engines, migrations, store
from gridrel.warehouse.migrations import current_format

FIRST = "asset_id,type,start,end\nG,forced,2024-01-10 00:00,2024-01-11 00:00\n"
SECOND = "asset_id,type,start,end\nG,forced,2024-01-20 00:00,2024-01-21 00:00\n"


@pytest.fixture
def workspace(make_workspace):
    workspace = make_workspace(first=FIRST)
    (workspace.path / "second.csv").write_text(SECOND)
    return workspace


def failures(workspace):
    return gridrel.Workspace(workspace.path).availability()["failures"].item()


def load_in_another_process(workspace, preparation=""):
    script = f"import gridrel, os, sys\n{preparation}\ngridrel.Workspace(sys.argv[1]).load(sys.argv[2])"
    command = [sys.executable, "-c", script, workspace.path, workspace.path / "second.csv"]
    return subprocess.run(command, capture_output=True, text=True, check=False)


@pytest.mark.slow
@pytest.mark.parametrize(
    "moment",
    [
        "from gridrel.warehouse.loading import Load; Load.finish = die",
        "from gridrel.warehouse.build import Rebuild; Rebuild._build_marts = die",
        "from gridrel.warehouse.database import Database; Database._swap_in = die",
    ],
)
def test_a_kill_in_mid_load_leaves_the_last_good_warehouse(workspace, moment):
    killed = load_in_another_process(workspace, f"def die(*a, **k): os._exit(137)\n{moment}")
    assert killed.returncode == 137
    assert failures(workspace) == 1
    workspace.load(workspace.path / "second.csv")
    assert failures(workspace) == 2
    assert not list(workspace.path.glob(".*.new*"))


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on file size to set")
@pytest.mark.parametrize("room", [-4096, 4096])
def test_a_disk_that_fills_leaves_the_last_good_warehouse(workspace, room):
    stored = (workspace.path / "warehouse.duckdb").read_bytes()
    limit = len(stored) + room
    result = load_in_another_process(
        workspace, f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({limit}, {limit}))"
    )
    assert "GridrelError" in result.stderr.splitlines()[-1]
    assert "Nothing was changed" in result.stderr
    assert (workspace.path / "warehouse.duckdb").read_bytes() == stored


@pytest.mark.skipif(sys.platform == "win32", reason="there the writer waits for the reader")
def test_a_reader_keeps_its_view_while_a_load_goes_through(workspace):
    with workspace.session():
        assert workspace.availability()["failures"].item() == 1
        assert load_in_another_process(workspace).returncode == 0
        assert workspace.availability(by="fleet")["failures"].item() == 1
        assert failures(workspace) == 2
    assert workspace.availability()["failures"].item() == 2


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_an_instance_that_is_used_again_holds_no_file_and_no_lock_of_a_query(workspace, tmp_path):
    assert failures(workspace) == 1
    open_files = [link.resolve() for link in Path("/proc/self/fd").iterdir()]
    assert engines._idle and (workspace.path / "warehouse.duckdb").resolve() not in open_files
    assert workspace.sql("select count(*) from mart.failures").item() == 1
    assert load_in_another_process(workspace).returncode == 0
    assert failures(workspace) == 2 and workspace.export(tmp_path / "exported").height


def test_a_second_writer_is_told_and_waits(workspace):
    told = threading.Event()
    second = gridrel.Workspace(workspace.path, on_notice=lambda text: "waiting" in text and told.set())
    writer = threading.Thread(target=second.load, args=[workspace.path / "second.csv"])
    with workspace.session() as session, session.writing() as first:
        writer.start()
        assert told.wait(60)
        first.connection.execute("insert into history.load_events values (99, 0, 0, 0)")
    writer.join()
    assert failures(workspace) == 2
    assert workspace.sql("select count(*) from history.load_events where load_id = 99").item() == 1


def test_the_rename_is_retried_while_a_reader_holds_the_file(workspace, monkeypatch):
    refusals, replace = [PermissionError(errno.EACCES, "in use")] * 3, Path.replace

    def replace_as_windows_does(source, target):
        if Path(target).name == "warehouse.duckdb" and refusals:
            raise refusals.pop()
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", replace_as_windows_does)
    workspace.load(workspace.path / "second.csv")
    assert (refusals, failures(workspace)) == ([], 2)


def test_a_newer_format_is_refused_by_name(workspace):
    file = workspace.path / "warehouse.duckdb"
    with duckdb.connect(file) as connection:
        connection.execute("insert into meta.migrations values (999, 'later', now())")
    stored = file.read_bytes()
    for attempt in (workspace.availability, lambda: workspace.load(workspace.path / "second.csv")):
        with pytest.raises(GridrelError, match="format version 999, written by a newer gridrel"):
            attempt()
    assert file.read_bytes() == stored


def test_an_older_format_is_migrated_on_first_use(workspace, monkeypatch):
    known, sql_text = migrations.known_migrations(), store.sql_text
    version = current_format() + 1
    monkeypatch.setattr(migrations, "known_migrations", lambda: (*known, (version, "next")))
    added = "alter table raw.loads add column remark varchar default 'migrated'"
    monkeypatch.setattr(
        store, "sql_text", lambda name: added if name == "migrations/next" else sql_text(name)
    )
    assert failures(workspace) == 1
    assert workspace.sql(
        "select remark, (select max(version) from meta.migrations) from raw.loads"
    ).rows() == [("migrated", version)]


def scramble(content):
    """Every block but the first, which holds the list of tables."""
    blocks = range(12_288 + 262_144, len(content), 262_144)
    return bytes(byte ^ 255 if place - 100 in blocks else byte for place, byte in enumerate(content))


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[:-1000],
        lambda content: content[: 12_288 + 262_144],
        scramble,
    ],
)
def test_a_damaged_file_is_called_damaged(workspace, damage):
    file = workspace.path / "warehouse.duckdb"
    file.write_bytes(damaged := damage(file.read_bytes()))
    for attempt in (
        workspace.availability,
        lambda: workspace.sql("from raw.rows"),
        lambda: workspace.export(workspace.path / "tables"),
        lambda: workspace.load(workspace.path / "second.csv"),
    ):
        with pytest.raises(GridrelError, match=r"warehouse\.duckdb is damaged.*backup"):
            attempt()
    assert file.read_bytes() == damaged


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="there a signal cannot be sent to one process")
def test_ctrl_c_in_a_query_ends_quietly(workspace):
    script = (
        "import os, signal, threading\n"
        "from gridrel.warehouse.loading import Load\n"
        "def finish(load):\n"
        "    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()\n"
        "    load._store.connection.execute(f'select sum(hash(range)) from range({10**12})').fetchall()\n"
        "Load.finish = finish\n"
        "from gridrel.__main__ import main; main()"
    )
    command = [sys.executable, "-c", script, "load", workspace.path / "second.csv", "-w", workspace.path]
    result = subprocess.run(command, capture_output=True, text=True, check=False, timeout=60)
    assert result.returncode == 130
    assert [line for line in result.stderr.splitlines() if not line.endswith("...")] == []
    assert failures(workspace) == 1


def test_a_workspace_can_be_moved_to_any_path(workspace, tmp_path):
    moved = gridrel.Workspace(shutil.copytree(workspace.path, tmp_path / "O'Neil's [звіт] 2024"))
    moved.load(moved.path / "second.csv")
    assert failures(moved) == 2
