"""How often the 95% intervals hold the truth, on synthetic fleets whose parameters are known."""

import tempfile
from pathlib import Path

import numpy as np
import polars as pl
from scipy import stats

import gridrel
from gridrel.demo.build import write_files
from gridrel.demo.files import log_files
from gridrel.demo.history import draw_history
from gridrel.estimation.kaplan_meier import kaplan_meier
from gridrel.estimation.observed_rates import group_rates
from gridrel.estimation.rates import gamma_interval
from gridrel.estimation.sample import Sample
from gridrel.estimation.shrinkage import shrunk_rates
from tests.estimation.fitting import fit_model

RUNS, DEMO_SEEDS = 1000, 40
SCALE, AGE = 50.0, 40.0
LAWS = {
    "exponential": (None, stats.expon(scale=SCALE)),
    "weibull": (3.0, stats.weibull_min(3.0, scale=SCALE)),
    "lognormal": (0.6, stats.lognorm(0.6, scale=SCALE)),
    "loglogistic": (4.0, stats.fisk(4.0, scale=SCALE)),
}


def watched_fleet(law, units, generator):
    """Units installed over 55 years, and watched for the last 15: late entry, and most censored."""
    life, age = law.rvs(units, random_state=generator), generator.uniform(0, 55, units)
    entry = np.maximum(age - 15, 0)
    seen = life > entry
    return Sample.of(np.minimum(life, age)[seen], (life <= age)[seen], entry[seen])


def curve_coverage(model, units, runs):
    """A refused fit gives no interval and is left out; `fitted` is the share that gave one."""
    shape, law = LAWS[model]
    figures = {
        "shape": (shape, lambda curve: curve.shape),
        "scale": (SCALE, lambda curve: curve.scale),
        "b10": (law.ppf(0.1), lambda curve: curve.quantile(0.1)),
        "median": (law.median(), lambda curve: curve.quantile(0.5)),
        "mean": (law.mean(), lambda curve: curve.mean),
    }
    truths = {name: truth for name, (truth, _) in figures.items() if truth} | {"F(t)": law.cdf(AGE)}
    generator, rows = np.random.default_rng(units), []
    for _ in range(runs):
        sample = watched_fleet(law, units, generator)
        if sample.events >= 5 and (fit := fit_model(model, sample)):
            bounds = {name: fit.curve.interval(figure) for name, (_, figure) in figures.items()}
            bounds["F(t)"] = fit.curve.chance_interval(0, AGE)
            rows.append([bounds[name][0] <= truth <= bounds[name][1] for name, truth in truths.items()])
    return dict(zip(truths, np.mean(rows, axis=0), strict=True)) | {"fitted": len(rows) / runs}


def kaplan_meier_coverage(units, runs):
    law, generator = LAWS["weibull"][1], np.random.default_rng(1)
    bands = np.array([kaplan_meier(watched_fleet(law, units, generator)).at(AGE)[1:] for _ in range(runs)])
    return {"F(t)": np.mean((bands[:, 0] <= law.cdf(AGE)) & (law.cdf(AGE) <= bands[:, 1]))}


def rate_coverage(assets, spread, repair_law, runs):
    """Assets enter at different times; their true rates are gamma, with this coefficient of variation."""
    generator, size, rate = np.random.default_rng(assets), assets * runs, 5e-4
    hours = generator.uniform(4_000, 26_000, size)
    true_rates = generator.gamma(spread**-2, rate * spread**2, size) if spread else np.full(size, rate)
    failures = generator.poisson(true_rates * hours)
    owner = np.repeat(np.arange(size), failures)
    repairs = repair_law.rvs(owner.size, random_state=generator)
    terms = {
        "sum_h": repairs,
        "sum_h2": repairs**2,
        "sum_log_h": np.log(repairs),
        "sum_log_h2": np.log(repairs) ** 2,
    }
    counts = pl.DataFrame(
        {"run": np.arange(size) // assets, "exposure_h": hours}
        | dict.fromkeys(("failures", "repairs", "timed_repairs"), failures)
        | {name: np.bincount(owner, values, size) for name, values in terms.items()}
    ).with_columns(forced_h="sum_h", momentary=0, length_km=0.0)
    table = group_rates(counts, ["run"])
    shrunk = shrunk_rates(failures.reshape(runs, assets).astype(float), hours.reshape(runs, assets))
    low, high = (bound.ravel() for bound in gamma_interval(*shrunk))
    return {
        "λ": _share_held(table, "failure_rate_per_h", rate),
        "μ": _share_held(table, "repair_rate_per_h", float(1 / repair_law.mean())),
        "shrunk λ": np.mean((low <= true_rates) & (true_rates <= high)),
    }


def demo_coverage(seeds, is_plain):
    """From the generator's files, through the warehouse, to `rates`: an interval for each class and seed."""
    tables = []
    for seed in seeds:
        history = draw_history(seed, is_plain=is_plain)
        with tempfile.TemporaryDirectory() as folder:
            write_files(Path(folder), log_files(history))
            workspace = gridrel.Workspace(folder, on_notice=lambda text: None)
            workspace.load(Path(folder) / "inbox")
            tables.append(workspace.rates().join(history.truth, on="asset_class", suffix="_true"))
    table = pl.concat(tables)
    if not is_plain:
        # The generator's truth leaves out the failures that end an asset's life; the log does not.
        table = table.filter(~pl.col("asset_class").is_in(["Transformer", "Breaker"]))
    return {
        symbol: _share_held(table, name, pl.col(f"{name}_true"))
        for symbol, name in (("λ", "failure_rate_per_h"), ("μ", "repair_rate_per_h"))
    }


def _share_held(table, name, truth):
    return table.select(((pl.col(f"{name}_low") <= truth) & (truth <= pl.col(f"{name}_high"))).mean()).item()


def _cases():
    for model in LAWS:
        yield f"{model}, 400 units installed", curve_coverage(model, 400, RUNS)
    yield "weibull, 70 units installed (about 10 failures)", curve_coverage("weibull", 70, RUNS)
    yield "Kaplan-Meier, 400 units installed", kaplan_meier_coverage(400, RUNS)
    for name, assets, spread, repair_law in (
        ("40 like assets, exponential repairs", 40, 0, stats.expon(scale=50)),
        ("40 unlike assets, lognormal repairs (σ 1.2)", 40, 0.6, stats.lognorm(1.2, scale=20)),
        ("200 unlike assets, lognormal repairs (σ 2)", 200, 0.8, stats.lognorm(2, scale=6)),
        ("15 unlike assets, lognormal repairs (σ 1)", 15, 0.6, stats.lognorm(1, scale=10)),
        ("5 unlike assets, lognormal repairs (σ 1.5)", 5, 0.6, stats.lognorm(1.5, scale=10)),
    ):
        yield name, rate_coverage(assets, spread, repair_law, 4 * RUNS)
    yield f"demo generator, constant rates, {DEMO_SEEDS} seeds", demo_coverage(range(DEMO_SEEDS), True)
    yield f"demo generator in full, {DEMO_SEEDS} seeds", demo_coverage(range(DEMO_SEEDS), False)


def main():
    print("| Synthetic fleet | Share of 95% intervals that hold the truth |\n|---|---|")
    for name, shares in _cases():
        print(
            f"| {name} | {', '.join(f'{figure} {share:.1%}' for figure, share in shares.items())} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
