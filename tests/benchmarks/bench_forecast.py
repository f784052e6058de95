"""How often forecasts hold on the demo's synthetic generator: made after four years, held against the fifth.

python -m tests.benchmarks.bench_forecast [SEEDS [FIRST_SEED]]
"""

import re
import sys
import tempfile
from pathlib import Path

import polars as pl
from polars import col

from gridrel.demo import build, costs, files, history
from tests.benchmarks.bench_damage import quiet_workspace

KNOWN, LATER = {"end": "2024-11"}, {"start": "2024-12", "end": "2025-11"}
GENERATORS = {"constant rates": True, "ageing, deratings, bad actor": False}


def one_history(folder, seed, is_plain):
    """The damage of the fleet and of each plant, and the chances, each beside its outcome."""
    texts = files.log_files(history.draw_history(seed, is_plain=is_plain))
    texts["gridrel.toml"] += re.sub(r"from = \S+", "from = 2000-01-01", costs.COST_SETTINGS)
    build.write_files(folder, texts)
    workspace = quiet_workspace(folder)
    workspace.load(folder / "inbox")
    plants = workspace.damage(show="forecast", by="plant", **KNOWN).join(
        workspace.damage(by="plant", **LATER), on="plant"
    )
    fleet = workspace.damage(show="forecast", by="fleet", **KNOWN).with_columns(
        workspace.damage(by="fleet", **LATER)["total_cost"]
    )
    for name, table in {"damage of the fleet": fleet, "damage of a plant": plants}.items():
        yield table.select(
            quantity=pl.lit(name),
            forecast="expected_cost",
            observed="total_cost",
            p50="p50_cost",
            p90="p90_cost",
        )
    for months, end in ((1, "2024-12"), (12, LATER["end"])):
        failures = workspace.availability(by="asset", start=LATER["start"], end=end)
        yield (
            workspace.forecast(by="asset", months=months, **KNOWN)
            .join(failures, on="asset_id")
            .select(
                quantity=pl.lit(f"assets that fail in {months} months"),
                forecast=pl.sum("failure_chance"),
                observed=(col("failures") > 0).sum(),
            )
        )


def main(seeds=100, first_seed=0):
    print("| Generator | Quantity | Cases | Outcome / forecast | Below P50 | Below P90 |")
    print("|---|---|---|---|---|---|")
    for name, is_plain in GENERATORS.items():
        tables = []
        for seed in range(first_seed, first_seed + seeds):
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
                tables += one_history(Path(folder), seed, is_plain)
        scores = (
            pl.concat(tables, how="diagonal_relaxed")
            .group_by("quantity", maintain_order=True)
            .agg(
                pl.len(),
                pl.sum("observed") / pl.sum("forecast"),
                *((col(level) >= col("observed")).mean() for level in ("p50", "p90")),
            )
        )
        for quantity, cases, ratio, *below in scores.rows():
            shares = " | ".join("" if share is None else f"{share:.1%}" for share in below)
            print(f"| {name} | {quantity} | {cases} | {ratio:.3f} | {shares} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
