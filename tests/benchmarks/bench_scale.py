"""Loading and answering at national scale, as whole processes, each beside its baseline.

python -m tests.benchmarks.bench_scale [PART ...]; the parts are million, ten_million, overlaps and ercot.
"""

import shutil
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.processes import gridrel, median, medians, print_header, print_row, python
from tests.places import PUBLIC_DATA

ONE_SWEEP = """
import duckdb, sys
duckdb.execute('''
    with events as (from read_csv($1)),
    edges as (
        select asset_id, start as moment, 1 as step from events
        union all select asset_id, "end", -1 from events
    ),
    swept as (
        select asset_id, sum(step) over in_time as running,
            epoch(lead(moment) over in_time - moment) as seconds
        from edges window in_time as (partition by asset_id order by moment)
    )
    select asset_id, sum(seconds) filter (running > 0) from swept group by asset_id
''', [sys.argv[1]]).fetchall()
"""
READ_WORKBOOKS = """
import fastexcel, pathlib, sys
for file in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    fastexcel.read_excel(file).load_sheet(1, header_row=None).to_polars()
"""


def generate(path, expression):
    if not path.exists():
        python(
            f"import sys\nfrom tests.benchmarks.synthetic_log import *\nwrite({expression}, sys.argv[1])",
            path,
        )
    return path


def load_and_answer(workspace, *files):
    return gridrel("load", *files, "-w", workspace) + gridrel(
        "availability", "-w", workspace, "--format", "csv"
    )


def from_nothing(workspace, *files):
    shutil.rmtree(workspace, ignore_errors=True)
    return load_and_answer(workspace, *files)


def national(folder, count):
    return generate(folder / "register.csv", "register()"), generate(
        folder / f"{count}.csv", f"events({count})"
    )


def next_month(folder):
    return generate(folder / "month.csv", "events(4200, datetime(2025, 1, 1), datetime(2025, 2, 1), 10**8)")


def million(folder):
    files, workspace = national(folder, 1_000_000), folder / "million"
    month = next_month(folder)

    def add_month():
        shutil.rmtree(folder / "copy", ignore_errors=True)
        return load_and_answer(shutil.copytree(workspace, folder / "copy"), month)

    def first_time():
        shutil.rmtree(workspace / ".cache")
        return gridrel("availability", "-w", workspace)

    sweep, full, added = medians(
        lambda: python(ONE_SWEEP, files[1]), lambda: from_nothing(workspace, *files), add_month, repeats=5
    )
    print_row(
        "Load 1 million events, through to `availability`", full, "DuckDB: read and one sweep", sweep, 6
    )
    print_row("Add one month, through to `availability`", added, "the full load", full, 1 / 3)

    imports, helped, first, again = medians(
        lambda: python("import duckdb, polars"),
        lambda: gridrel("--help"),
        first_time,
        lambda: gridrel("availability", "-w", workspace),
        repeats=9,
    )
    print_row("`gridrel --help`", helped, "`import duckdb, polars`", imports, 1)
    print_row("`availability` on a current workspace", again, "`import duckdb, polars`", imports, 2)
    print_row("The same, with no cached result", first, "`import duckdb, polars`", imports, 2)


def ten_million(folder):
    small = median(lambda: from_nothing(folder / "million", *national(folder, 1_000_000)))
    large = from_nothing(folder / "ten_million", *national(folder, 10_000_000))
    print_row("Load 10 million events, through to `availability`", large, "1 million", small, 12)


def overlaps(folder):
    for rule in ("add", "deepest", "gads"):
        costs = []
        for count in (100_000, 25_000):
            log = f"one_asset({count})"
            if rule != "add":
                column = "mw_available" if rule == "deepest" else "net_available_mw"
                log += f".with_columns({column}=500 - 9000 * pl.col('mw_lost')).drop('mw_lost')"
            costs.append(from_nothing(folder / "one", generate(folder / f"{rule}-{count}.csv", log)))
        print_row(
            f"One asset, 100,000 overlapping events, `{rule}`",
            costs[0],
            "25,000 (quadratic: 16×)",
            costs[1],
            6,
        )


def ercot(folder):
    reports = PUBLIC_DATA / "ercot" / "unplanned"
    if not reports.is_dir():
        print("| ERCOT's workbooks: not run, set GRIDREL_TEST_DATA | | | | | | |")
        return

    def load():
        shutil.rmtree(folder / "ercot", ignore_errors=True)
        return gridrel("load", reports, "-w", folder / "ercot")

    reading, loading = medians(lambda: python(READ_WORKBOOKS, reports), load, repeats=5)
    print_row("Load ERCOT's 289 workbooks", loading, "fastexcel reading their data sheets", reading, 3)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (million, ten_million, overlaps, ercot)}
    print_header()
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            parts[name](Path(scratch))
