"""A fault tree's probability beside SCRAM's, on the public Open-PSA trees. Linux or macOS.

apt-get install scram
python -m tests.benchmarks.bench_schemes [TREE.xml ...]

Times are the median CPU time of many turns, with the reading of the file. Start-up is set aside: from
each side goes its own time for a tree of one event. SCRAM is asked only for the cut sets of one event, which
leaves its probability exact and costs almost nothing.
"""

import csv
import math
import re
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy import stats

import gridrel
from tests.places import PUBLIC_DATA

FOLDER = PUBLIC_DATA / "open-psa"
SCRAM = ("scram", "--bdd", "--probability", "true", "--limit-order", "1")
ONE_EVENT = """<opsa-mef><define-fault-tree name="one">
<define-gate name="top"><basic-event name="a"/></define-gate>
<define-basic-event name="a"><float value="0.1"/></define-basic-event></define-fault-tree></opsa-mef>"""
REACH = 5
FEWEST_TURNS, ENOUGH_S = 3, 12
MEDIAN_ERROR_FACTOR = math.sqrt(math.pi / 2)


def cpu_s():
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def by_scram(files):
    output = subprocess.run([*SCRAM, *files], capture_output=True, check=True, encoding="utf-8").stdout
    return float(re.search(r'<sum-of-products[^>]* probability="([^"]*)"', output)[1])


def cpu_times(files, scheme):
    """Of SCRAM, of gridrel's probability, and of its four methods with the count of cut sets."""
    calls = (
        lambda: by_scram(files),
        lambda: scheme(*files, show="compare")["unavailability"].item(),
        lambda: scheme(*files).filter(method="fault_tree")["unavailability"].item(),
    )
    times, found = [], []
    for call in calls:
        started = cpu_s()
        found.append(call())
        times.append(cpu_s() - started)
    assert all(math.isclose(each, found[0], rel_tol=1e-5) for each in found), (files, found)
    return times


def beyond_start_up_ms(files, smallest):
    """A row a turn. Start-up is timed in each turn, since it drifts by more than a small tree takes."""
    scheme, turns, began = gridrel.Workspace(smallest.parent).scheme, [], time.monotonic()
    while len(turns) < FEWEST_TURNS or time.monotonic() - began < ENOUGH_S:
        turns.append(np.subtract(cpu_times(files, scheme), cpu_times([smallest], scheme)))
    return np.array(turns) * 1000


def verdict(ours_ms, theirs_ms, their_error_ms):
    if theirs_ms < 2 * their_error_ms:
        return "none"
    return f"{ours_ms / theirs_ms:.1f}×{', missed' * bool(ours_ms > REACH * theirs_ms)}"


def public_trees():
    cases = csv.DictReader((FOLDER / "expected.csv").read_text(encoding="utf-8").splitlines())
    names = [*(case["files"] for case in cases), "edf9204.xml", "edfpa14b.xml"]
    return [[FOLDER / name for name in each.split()] for each in names]


def main():
    print("| Tree | SCRAM, ms | gridrel, ms | Ratio | With the cut sets, ms |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        (smallest := Path(folder) / "one.xml").write_text(ONE_EVENT, encoding="utf-8")
        for files in [[Path(name)] for name in sys.argv[1:]] or public_trees():
            turns = beyond_start_up_ms(files, smallest)
            theirs, ours, counted = np.median(turns, axis=0)
            error = stats.iqr(turns[:, 0], scale="normal") * MEDIAN_ERROR_FACTOR / math.sqrt(len(turns))
            cells = (
                f"{theirs:.1f} ± {error:.1f}",
                f"{ours:.1f}",
                verdict(ours, theirs, error),
                f"{counted:.0f}",
            )
            print(f"| {files[0].stem} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
