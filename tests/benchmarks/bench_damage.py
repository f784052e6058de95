"""Damage on synthetic logs: its speed beside `availability`, and how often its forecast holds.

python -m tests.benchmarks.bench_damage [EVENTS [SEEDS]]; 0 skips a part.
"""

import re
import sys
import tempfile
import time
from pathlib import Path

import polars as pl

from gridrel import Workspace
from gridrel.demo import build, costs, files, history
from tests.benchmarks import synthetic_log

SETTINGS = """
timezone = "UTC"
[costs]
tariff_per_mwh = 60
repair_per_mw_day = 90
fuel_price_per_t = 100
start_fuel_t = 50
class.coal.start_fuel_t = 150
change = [{from = 2015-03-15, tariff_per_mwh = 80}]
"""


def quiet_workspace(folder):
    return Workspace(folder, on_notice=lambda text: None)


def seconds(ask, **options):
    started = time.perf_counter()
    ask(**options)
    return time.perf_counter() - started


def speed(folder, count):
    (folder / "gridrel.toml").write_text(SETTINGS, encoding="utf-8")
    synthetic_log.register().write_csv(folder / "assets.csv")
    synthetic_log.events(count).write_csv(folder / "events.csv", datetime_format="%Y-%m-%d %H:%M")
    workspace = quiet_workspace(folder)
    workspace.load(folder / "assets.csv", folder / "events.csv")
    baseline = seconds(workspace.availability, by="fleet", monthly=True)
    print(f"| {count:,} events | Time / monthly fleet availability ({baseline:.2f} s) |\n|---|---|")
    for name, options in {
        "fleet by month, first time": {"by": "fleet", "monthly": True},
        "the same again": {"by": "fleet", "monthly": True},
        "one year by asset": {"start": 2024},
        "one year by event": {"by": "event", "start": 2024},
        "forecast": {"show": "forecast"},
        "trend of 24 months": {"show": "trend", "start": 2023},
    }.items():
        print(f"| {name} | {seconds(workspace.damage, **options) / baseline:.2f} |", flush=True)


def calibration(folder, seeds):
    """Each plant's forecast after four years of the demo's generator, against its fifth year."""
    constant_prices = re.sub(r"from = \S+", "from = 2000-01-01", costs.COST_SETTINGS)
    print("\n| Generator | Plant-years | Outcome / expected | Below P50 | Below P90 |\n|---|---|---|---|---|")
    for name, is_plain in (("constant rates, growing demand", True), ("ageing, deratings, bad actor", False)):
        tables = []
        for seed in range(seeds):
            texts = files.log_files(history.draw_history(seed, is_plain=is_plain))
            texts["gridrel.toml"] += constant_prices
            place = folder / f"{is_plain}-{seed}"
            build.write_files(place, texts)
            workspace = quiet_workspace(place)
            workspace.load(place / "inbox")
            outcome = workspace.damage(by="plant", start="2024-12", end="2025-11")
            tables.append(
                workspace.damage(show="forecast", by="plant", end="2024-11").join(outcome, on="plant")
            )
        table = pl.concat(tables)
        ratio = table["total_cost"].sum() / table["expected_cost"].sum()
        below = [(table["total_cost"] <= table[level]).mean() for level in ("p50_cost", "p90_cost")]
        print(f"| {name} | {table.height} | {ratio:.3f} | {below[0]:.1%} | {below[1]:.1%} |", flush=True)


def main(events=1_000_000, seeds=20):
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        if events:
            speed(Path(folder), events)
        if seeds:
            calibration(Path(folder), seeds)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
