"""A fault tree's probability beside SCRAM's, on the public Open-PSA trees. Linux or macOS.

apt-get install scram
python -m tests.benchmarks.bench_schemes [TREE.xml ...]

Times are the least CPU seconds of several turns, with the reading of the file. Start-up is set aside: from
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

import gridrel
from tests.places import PUBLIC_DATA

FOLDER = PUBLIC_DATA / "open-psa"
SCRAM = ("scram", "--bdd", "--probability", "true", "--limit-order", "1")
ONE_EVENT = """<opsa-mef><define-fault-tree name="one">
<define-gate name="top"><basic-event name="a"/></define-gate>
<define-basic-event name="a"><float value="0.1"/></define-basic-event></define-fault-tree></opsa-mef>"""
REACH = 5
MOST_TURNS, ENOUGH_S = 60, 8
# Below this, SCRAM's time is lost in the scatter of its start-up.
MEASURABLE_MS = 1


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
    """Start-up is timed in the same turns, since it drifts by more than a small tree takes."""
    scheme, wholes, start_ups = gridrel.Workspace(smallest.parent).scheme, [], []
    while len(wholes) < MOST_TURNS and sum(map(sum, wholes)) < ENOUGH_S:
        wholes.append(cpu_times(files, scheme))
        start_ups.append(cpu_times([smallest], scheme))
    least = (map(min, zip(*turns, strict=True)) for turns in (wholes, start_ups))
    return [max(whole - fixed, 0) * 1000 for whole, fixed in zip(*least, strict=True)]


def public_trees():
    cases = csv.DictReader((FOLDER / "expected.csv").read_text(encoding="utf-8").splitlines())
    names = [*(case["files"] for case in cases), "edf9204.xml", "edfpa14b.xml"]
    return [[FOLDER / name for name in each.split()] for each in names]


def main():
    print("| Tree | SCRAM, ms | gridrel, ms | Ratio | With the cut sets, ms |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        (smallest := Path(folder) / "one.xml").write_text(ONE_EVENT, encoding="utf-8")
        for files in [[Path(name)] for name in sys.argv[1:]] or public_trees():
            theirs, ours, counted = beyond_start_up_ms(files, smallest)
            ratio = ours / max(theirs, MEASURABLE_MS)
            verdict = f"{ratio:.1f}×{', missed' * (ratio > REACH)}" if theirs >= MEASURABLE_MS else "none"
            print(f"| {files[0].stem} | {theirs:.1f} | {ours:.1f} | {verdict} | {counted:.0f} |", flush=True)


if __name__ == "__main__":
    main()
