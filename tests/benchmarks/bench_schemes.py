"""Probability and count of cut sets beside SCRAM, on the public Open-PSA trees. Linux or macOS.

apt-get install scram
python -m tests.benchmarks.bench_schemes

Times are CPU seconds. SCRAM is stopped once it has printed both figures, before it lists the cut sets.
"""

import csv
import json
import math
import os
import re
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import gridrel
from tests.conftest import ROOT

FOLDER = Path(os.environ.get("GRIDREL_TEST_DATA", ROOT.parent / "shared" / "data")) / "open-psa"
UNCOUNTABLE = "das9209.xml"  # SCRAM counts by listing, and this one has 82 billion
SCRAM_LIMIT_S = 400
COMMAND = (sys.executable, "-c", "from gridrel.cli.app import main; main()", "scheme", "--format", "json")


def children_cpu_s():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def by_scram(files):
    """No answer means that it ran out of time."""

    def limit():
        resource.setrlimit(resource.RLIMIT_CPU, (SCRAM_LIMIT_S, SCRAM_LIMIT_S))

    command = ["scram", "--bdd", "--probability", "true", "--limit-order", "1000", *files]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", preexec_fn=limit) as process:
        header = next((line for line in process.stdout if "<sum-of-products" in line), None)
        process.kill()
    if header is None:
        return None
    figures = dict(re.findall(r'(\S+)="([^"]*)"', header))
    return float(figures["probability"]), int(figures["products"])


def by_command(files, folder):
    output = subprocess.run([*COMMAND, "-w", folder, *files], capture_output=True, check=True).stdout
    return answer(json.loads(output))


def answer(rows):
    return next((row["unavailability"], row["cut_sets"]) for row in rows if row["method"] == "fault_tree")


def timed(clock, call, *arguments):
    started = clock()
    return call(*arguments), clock() - started


def main():
    cases = csv.DictReader((FOLDER / "expected.csv").read_text(encoding="utf-8").splitlines())
    print("| Tree | Cut sets | SCRAM, s | Library / SCRAM | Command, with start-up / SCRAM |")
    print("|---|--:|--:|--:|--:|")
    totals, is_cut_short = [0, 0, 0], False
    with tempfile.TemporaryDirectory() as folder:
        scheme = gridrel.Workspace(folder).scheme
        for case in (case for case in cases if case["files"] != UNCOUNTABLE):
            files = [FOLDER / name for name in case["files"].split()]
            table, library_s = timed(time.process_time, scheme, *files)
            ours, command_s = timed(children_cpu_s, by_command, files, folder)
            theirs, scram_s = timed(children_cpu_s, by_scram, files)
            for probability, count in filter(None, (answer(table.to_dicts()), ours, theirs)):
                assert math.isclose(probability, float(case["probability"]), rel_tol=1e-5), case
                assert count == int(case["cut_sets"]), case
            times = (scram_s, library_s, command_s)
            totals = [total + seconds for total, seconds in zip(totals, times, strict=True)]
            is_cut_short |= theirs is None
            print_row(files[0].stem, f"{ours[1]:,}", *times, theirs is None)
    print_row("All", "", *totals, is_cut_short)


def print_row(name, count, scram_s, library_s, command_s, is_cut_short):
    more, less = ("> ", "< ") if is_cut_short else ("", "")
    ratios = " | ".join(f"{less}{seconds / scram_s:.3g}" for seconds in (library_s, command_s))
    print(f"| {name} | {count} | {more}{scram_s:.3g} | {ratios} |", flush=True)


if __name__ == "__main__":
    main()
