"""Transient runs a second on the nine-bus case, against ANDES in the same run.

ANDES is GPL and no dependency. Install it here, or name an interpreter that has it in GRIDREL_ANDES_PYTHON.
"""

import importlib.util
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import polars as pl

from gridrel.calculators.risk.stability.naming import dispatched, disturbance_of
from gridrel.calculators.risk.stability.steady_state import Spreads, draws_needed, steady_state
from gridrel.calculators.risk.stability.transient import Verdict, integrate_swings
from gridrel.ingest.studies.machines import read_system

EXAMPLES = Path(__file__).parent.parent / "examples" / "risk"
RUNS, ANDES_RUNS, LOAD_SPREAD = 8192, 8, 0.1
FAULT = {"fault_bus": 7, "open": [5, 7], "clearing_s": 0.083}
CASES = {"stable, the full 5 s": {"G2": 163, "G3": 85}, "heavy export, unstable": {"G2": 190, "G3": 110}}


def andes_results(jobs):
    python = os.environ.get("GRIDREL_ANDES_PYTHON") or (importlib.util.find_spec("andes") and sys.executable)
    if not python:
        sys.exit(
            "ANDES is needed: pip install andes, or set GRIDREL_ANDES_PYTHON to an interpreter that has it."
        )
    script = Path(__file__).with_name("andes_runs.py")
    done = subprocess.run(
        [python, script], input=json.dumps(jobs), stdout=subprocess.PIPE, encoding="utf-8", check=True
    )
    return json.loads(done.stdout.splitlines()[-1])


def own_result(system, draws):
    """The time includes the power flow and the network's reduction."""
    disturbance = disturbance_of(
        system, fault_bus=FAULT["fault_bus"], branches=[FAULT["open"]], clearing_s=FAULT["clearing_s"],
        action=None, duration_s=5, notify=print,
    )  # fmt: skip
    started = time.process_time()
    outcome = integrate_swings(system, steady_state(system, Spreads(LOAD_SPREAD), draws)[0], disturbance)
    return (time.process_time() - started) / len(draws), outcome


def main():
    system = read_system(EXAMPLES / "wscc9.m", EXAMPLES / "machines.csv", 60)
    draws = np.random.default_rng(0).uniform(-1, 1, (RUNS, draws_needed(system)))
    job = FAULT | {
        "case": str(EXAMPLES / "wscc9.m"),
        "machines": pl.read_csv(EXAMPLES / "machines.csv").to_dicts(),
        "load_factors": (1 + LOAD_SPREAD * draws[:ANDES_RUNS, :9]).tolist(),
    }
    andes = andes_results([job | {"dispatch_mw": dispatch} for dispatch in CASES.values()])
    print(
        f"| Case | gridrel, runs/s | ANDES {andes['version']}, runs/s | Ratio | Same verdict | "
        "Largest gap in spread |"
    )
    print("|---|---|---|---|---|---|")
    for (name, dispatch), runs in zip(CASES.items(), andes["results"], strict=True):
        seconds, outcome = own_result(dispatched(system, dispatch), draws)
        theirs, spreads = (np.array([run[key] for run in runs]) for key in ("seconds", "spread_deg"))
        is_stable = (spreads < 180) & np.array([run["end_s"] > 4.99 for run in runs])
        same = (is_stable == (outcome.verdict[:ANDES_RUNS] == Verdict.stable)).sum()
        gaps = np.abs(spreads - outcome.max_spread_deg[:ANDES_RUNS])[is_stable]
        gap = f"{gaps.max():.2f}°" if gaps.size else "-"
        rates = f"{1 / seconds:,.0f} | {1 / theirs.mean():.2f} | {theirs.mean() / seconds:,.0f}×"
        print(f"| {name} | {rates} | {same} of {ANDES_RUNS} | {gap} |")


if __name__ == "__main__":
    main()
