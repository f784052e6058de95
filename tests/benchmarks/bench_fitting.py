"""Fitting every class of a million-event log, against a plain lifelines loop over the same samples."""

import tempfile
import time
import warnings
from pathlib import Path

import lifelines
import numpy as np

import gridrel
from gridrel.estimation.sample import Sample
from gridrel.workspace.statistics.curves import fit_groups
from gridrel.workspace.statistics.samples import spells
from tests.benchmarks import synthetic_log

MODELS = ("exponential", "weibull", "lognormal", "loglogistic")


def plain_parameters(model, sample):
    """Shape and scale as lifelines finds them when left to itself."""
    fitter = {
        "exponential": lifelines.ExponentialFitter,
        "weibull": lifelines.WeibullFitter,
        "lognormal": lifelines.LogNormalFitter,
        "loglogistic": lifelines.LogLogisticFitter,
    }[model]().fit(sample.time, sample.event, entry=sample.entry if sample.entry.any() else None)
    if model == "lognormal":
        return fitter.sigma_, np.exp(fitter.mu_)
    if model == "loglogistic":
        return fitter.beta_, fitter.alpha_
    return getattr(fitter, "rho_", 1.0), fitter.lambda_


def million_event_workspace(folder):
    workspace = gridrel.Workspace(folder, on_notice=lambda text: None)
    workspace.load(
        synthetic_log.write(synthetic_log.register(), folder / "assets.csv"),
        synthetic_log.write(synthetic_log.events(1_000_000), folder / "events.csv"),
    )
    return workspace


def measure(workspace, clock):
    """Seconds for all five curves of every class, each way, and how far their parameters differ."""
    found = spells(workspace, workspace.select(), clock, "class")
    started = time.perf_counter()
    fits = fit_groups(found.rows, found.groups, ["asset_class"], fewest=5).drop_nulls("shape")
    ours_s, plain_s, difference = time.perf_counter() - started, 0.0, 0.0
    for (name,), rows in found.rows.partition_by("asset_class", as_dict=True).items():
        sample = Sample.of(rows["time"], rows["event"], rows["entry"])
        started = time.perf_counter()
        lifelines.KaplanMeierFitter().fit(sample.time, sample.event)
        plain = [plain_parameters(model, sample) for model in MODELS]
        plain_s += time.perf_counter() - started
        ours = fits.filter(asset_class=name).select("shape", "scale").to_numpy()
        difference = max(difference, np.abs(ours / plain - 1).max())
    return found.rows.height, ours_s, plain_s, difference


def main():
    warnings.simplefilter("ignore")
    print("| Clock | Spells | gridrel | Plain lifelines loop | Times faster | Largest relative difference |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        workspace = million_event_workspace(Path(folder))
        for clock in ("uptime", "repair"):
            rows, ours_s, plain_s, difference = measure(workspace, clock)
            times = f"{ours_s:.1f} s | {plain_s:.1f} s | {plain_s / ours_s:.1f}"
            print(f"| {clock} | {rows:,} | {times} | {difference:.1e} |")


if __name__ == "__main__":
    main()
