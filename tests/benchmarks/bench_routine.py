"""The demo and the monthly routine, as whole processes, in turns with release 0.1.0.

python -m tests.benchmarks.bench_routine [PART ...]; the parts are demo, germany and million. The release is
taken from this clone's history, and runs on the same libraries.
"""

import shutil
import sys
import tempfile
from functools import partial
from pathlib import Path

from tests.benchmarks.bench_scale import national, next_month
from tests.benchmarks.processes import gridrel, medians, print_header, print_row, python, run
from tests.benchmarks.synthetic_log import SETTINGS
from tests.places import PUBLIC_DATA, ROOT

RELEASE = "a4801d0"
RELEASED_MAIN = "import sys; sys.path.insert(0, sys.argv.pop(1)); from gridrel.cli.app import main; main()"
LAST_MONTH = "2017-12"


def install_release(folder):
    source, site = folder / "source", folder / "site"
    run("git", "clone", "--quiet", ROOT, source)
    run("git", "-C", source, "checkout", "--quiet", RELEASE)
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", site, source)
    return partial(python, RELEASED_MAIN, site)


def in_turns(work, released):
    """`work` takes a program, and a name for its folder."""
    return medians(lambda: work(gridrel, "now"), lambda: work(released, "released"))


def new_workspace(folder, settings, files):
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "inbox").mkdir(parents=True)
    (folder / "gridrel.toml").write_text(settings, encoding="utf-8")
    return with_files(folder, files)


def with_files(workspace, files):
    for file in files:
        shutil.copy(file, workspace / "inbox")
    return workspace


def copy_of(workspace):
    shutil.rmtree(copy := workspace.with_name("copy"), ignore_errors=True)
    return shutil.copytree(workspace, copy)


def demo(folder, released):
    def build(program, name):
        shutil.rmtree(folder / name, ignore_errors=True)
        return program("demo", "--no-serve", "-w", folder / name)

    now, before = in_turns(build, released)
    print_row("`gridrel demo --no-serve`", now, "the release", before, 1 / 3)


def split_at_last_month(file, column, folder):
    header, *rows = file.read_text(encoding="utf-8").splitlines(keepends=True)
    place = header.strip().split(",").index(column)
    parts = [folder / file.name, folder / f"{LAST_MONTH}-{file.name}"]
    for part, is_last in zip(parts, (False, True), strict=True):
        own = (row for row in rows if (row.split(",")[place] >= LAST_MONTH) == is_last)
        part.write_text(header + "".join(own), encoding="utf-8")
    return parts


def germany(folder, released):
    source = PUBLIC_DATA / "germany"
    if not source.is_dir():
        print("| Germany: not run, set GRIDREL_TEST_DATA | | | | | | |")
        return
    # The release reads no weather. With no stated end, the observed period grows by the new month.
    settings = 'timezone = "UTC"\noverlap = "deepest"\nobserved_from = 2015-01-01\n'
    tables = {"outages.csv": "start", "load.csv": "time"}
    parts = (split_at_last_month(source / name, column, folder) for name, column in tables.items())
    earlier, last = zip(*parts, strict=True)

    def first(program, name):
        return program("refresh", "-w", new_workspace(folder / name, settings, earlier))

    def one_more(program, name):
        workspace = with_files(copy_of(folder / name), last)
        return program("refresh", "-w", workspace) + program("report", "--month", LAST_MONTH, "-w", workspace)

    now, before = in_turns(first, released)
    print_row("First refresh of Germany", now, "the release", before, 1 / 3)
    firsts = [
        program("report", "--month", "2017-11", "-w", folder / name)
        for program, name in ((gridrel, "now"), (released, "released"))
    ]
    print_row("The same with its first report", now + firsts[0], "the release", before + firsts[1], 1)
    now, before = in_turns(one_more, released)
    print_row("One more month of Germany, and its report", now, "the release", before, 1 / 3)


def million(folder, released):
    files, month = national(folder, 1_000_000), next_month(folder)

    def full(program, name):
        return program("refresh", "-w", new_workspace(folder / name, SETTINGS, files))

    now, before, added = medians(
        lambda: full(gridrel, "now"),
        lambda: full(released, "released"),
        lambda: gridrel("refresh", "-w", with_files(copy_of(folder / "now"), [month])),
    )
    print_row("A full refresh of 1 million events", now, "the release", before, 1 / 3)
    print_row("A refresh with one more month", added, "that full refresh", now, 1 / 5)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (demo, germany, million)}
    with tempfile.TemporaryDirectory() as scratch:
        program = install_release(Path(scratch))
        print_header()
        for name in sys.argv[1:] or parts:
            parts[name](Path(scratch), program)
