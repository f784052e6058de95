"""The overhaul plan of IEEE RTS-79 and of ten times its units; replacement beside relife.

It also measures how far the local search falls short of the best plan, and how often the best age's
interval holds the truth. pip install relife; python -m tests.benchmarks.bench_decisions
"""

import math
import tempfile
import time
import warnings
from pathlib import Path
from unittest.mock import patch

import numpy as np
import polars as pl
from relife.lifetime_models import Weibull
from relife.policies import AgeReplacementPolicy
from scipy import stats

import gridrel
from gridrel.calculators.overhauls import search
from gridrel.calculators.replacement.age_policy import AgePolicy, Costs
from gridrel.calculators.replacement.best_age import UncertainPolicy
from gridrel.calculators.replacement.renewal import Cohorts
from gridrel.estimation.curve import Curve
from tests.benchmarks.bench_coverage import watched_fleet
from tests.benchmarks.processes import least_cpu_times
from tests.calculators.overhauls.oracle import Case
from tests.estimation.fitting import fit_model
from tests.places import PUBLIC_DATA, ROOT

# Copies of the system, and a growth in load that keeps shortfalls about as common as in one copy.
SYSTEMS = ((1, 1), (10, 1.085))
TRANSFORMERS, COSTS, YEARS = Curve("weibull", 3.46597, 81.443), Costs(1, 5, 0.0408108), 30


def time_plans(folder):
    print("| Units | Plan, s | `reserve` of that plan, s | Ratio | LOLE: no overhauls | LOLE: the plan |")
    print("|---|---|---|---|---|---|")
    for copies, growth in SYSTEMS:
        files = {"units": folder / "units.csv", "demand": folder / "load.csv"}
        units = pl.read_csv(ROOT / "tests" / "examples" / "reserve" / "rts79_maintenance.csv")
        units.with_columns(pl.col("count") * copies).write_csv(files["units"])
        load = pl.read_csv(PUBLIC_DATA / "rts79" / "load_hourly.csv")
        load.select(pl.col("load_mw") * copies * growth).write_csv(files["demand"])
        workspace = gridrel.Workspace(folder, on_notice=lambda _notice: None)
        without = workspace.reserve(**files)["lole_days"].item()
        began = time.perf_counter()
        (plan := workspace.plan(**files)).write_csv(folder / "plan.csv")
        planned = time.perf_counter()
        lole_days = workspace.reserve(**files, plan=folder / "plan.csv")["lole_days"].item()
        ours, scoring = planned - began, time.perf_counter() - planned
        print(
            f"| {plan.height} | {ours:.1f} | {scoring:.2f} | {ours / scoring:.1f}× | {without:.5f} | "
            f"{lole_days:.5f} |"
        )


def measure_gap(fleets=60, units=8, weeks=16):
    """These are small enough to be solved exactly, so the search for large fleets is forced on them."""
    gaps = []
    for case in (Case.draw(seed, units, weeks) for seed in range(fleets)):
        if case.schedule():
            sizes = case.units["capacity_mw"].to_numpy()
            assert search.is_exhaustive(case.overhauls, weeks)
            best = case.lole_days(search.least_risk_starts(case.schedule(), sizes))
            with patch.object(search, "_EXHAUSTIVE_STATES", 0):
                gaps.append(case.lole_days(search.least_risk_starts(case.schedule(), sizes)) / best - 1)
    print(
        f"\nLocal search on {len(gaps)} synthetic fleets of {units} units: the best plan in "
        f"{sum(gap < 1e-9 for gap in gaps)}; mean gap {np.mean(gaps):.3%}, largest {max(gaps):.3%}."
    )


def time_replacement():
    lives = pl.read_csv(PUBLIC_DATA / "lifetimes" / "power_transformer.csv")
    ages = lives.filter(pl.col("event") == 0)["time"].to_numpy()
    theirs = AgeReplacementPolicy(Weibull(TRANSFORMERS.shape, 1 / TRANSFORMERS.scale))
    terms = {"cf": COSTS.failure, "cp": COSTS.planned, "discounting_rate": COSTS.force}
    best = AgePolicy(TRANSFORMERS, COSTS).best_age
    young = ages[ages < best]  # relife leaves the overdue out

    def our_age():
        policy = AgePolicy(TRANSFORMERS, COSTS)
        return policy.best_age, policy.cost_at(policy.best_age)

    def their_age():
        age = theirs.compute_optimal_ar(**terms)
        return age, theirs.asymptotic_expected_equivalent_annual_cost(ar=age, **terms)

    def our_years():
        cohorts, failures, replacements = Cohorts.of(TRANSFORMERS, best, young, np.ones(young.size)), 0, 0
        for _year in range(YEARS):
            year = cohorts.next_year()
            cohorts, failures = year.after, failures + year.failures
            replacements += year.failures + year.planned
        return failures, replacements

    def their_years():
        counts = (theirs.annual_number_of_failures, theirs.annual_number_of_replacements)
        return [count(YEARS, ar=best, a0=young)[1].sum() for count in counts]

    print("\n| Work | gridrel, ms | relife, ms | Faster by | gridrel | relife |\n|---|---|---|---|---|---|")
    for work, calls in {
        "Best age and its cost": (our_age, their_age),
        f"Failures and replacements of {young.size} assets in {YEARS} years": (our_years, their_years),
    }.items():
        (our_s, their_s), results = least_cpu_times(*calls)
        figures = " | ".join(", ".join(f"{np.ravel(value)[0]:.6g}" for value in result) for result in results)
        print(f"| {work} | {our_s * 1e3:.1f} | {their_s * 1e3:.1f} | {their_s / our_s:.2g}× | {figures} |")


def measure_coverage(runs=400):
    truth, generator = AgePolicy(Curve("weibull", 3, 50), COSTS), np.random.default_rng(1)
    print("\n| Synthetic assets | Mean failures | Best age covered | Its cost covered |\n|---|---|---|---|")
    for units in (60, 200, 1000):
        rows = []
        for sample in (
            watched_fleet(stats.weibull_min(3, scale=50), units, generator) for _run in range(runs)
        ):
            if sample.events >= 5 and (fit := fit_model("weibull", sample)):
                policy = UncertainPolicy(AgePolicy(fit.curve, COSTS), fit.curve.rim())
                if math.isfinite(age := policy.fitted.best_age):
                    ends = policy.figures(age)
                    has_age = ends["best_age_low"] <= truth.best_age <= (ends["best_age_high"] or math.inf)
                    has_cost = ends["annual_cost_low"] <= truth.cost_at(age) <= ends["annual_cost_high"]
                    rows.append((sample.events, has_age, has_cost))
        print("| {} | {:.0f} | {:.1%} | {:.1%} |".format(units, *np.mean(rows, axis=0)))


if __name__ == "__main__":
    warnings.filterwarnings("ignore", module="relife")
    with tempfile.TemporaryDirectory() as scratch:
        time_plans(Path(scratch))
    time_replacement()
    measure_gap()
    measure_coverage()
