"""The speed of `damage` beside `availability`, on a synthetic log.

python -m tests.benchmarks.bench_damage [EVENTS]
"""

import sys
import tempfile
import time
from pathlib import Path

from gridrel import Workspace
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


def main(events=1_000_000):
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        speed(Path(folder), events)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
