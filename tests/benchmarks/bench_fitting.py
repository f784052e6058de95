"""Fitting every class of a million-event log, against a plain lifelines loop over the same samples."""

import time
import warnings

import lifelines
import numpy as np

from gridrel.estimation.comparison import compare_models
from gridrel.estimation.sample import Sample

CLASSES, ASSETS, FAILURES = 20, 5_000, 400_000  # the rest of a million events are not failures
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


def samples(generator):
    """An uptime and a repair sample for each class, timed to the minute; classes differ in size."""
    for share in generator.dirichlet(np.full(CLASSES, 3.0)):
        size, assets = int(share * FAILURES), max(int(share * ASSETS), 1)
        asset = generator.integers(0, assets, size)
        uptimes = generator.weibull(generator.uniform(0.6, 1.3), size) * generator.uniform(800, 4000)
        repairs = generator.lognormal(generator.uniform(1, 3), generator.uniform(0.9, 1.8), size)
        for hours, censored in ((uptimes, assets / size), (repairs, 0.001)):
            yield Sample.of(np.ceil(hours * 60) / 60, generator.random(size) > censored, asset=asset)


def main():
    warnings.simplefilter("ignore")
    ours_s = plain_s = difference = 0.0
    for sample in samples(np.random.default_rng(0)):
        started = time.process_time()
        rows, _ = compare_models(sample, 5)
        between = time.process_time()
        lifelines.KaplanMeierFitter().fit(sample.time, sample.event)
        plain = [plain_parameters(model, sample) for model in MODELS]
        ours_s, plain_s = ours_s + between - started, plain_s + time.process_time() - between
        ours = [(row["shape"], row["scale"]) for row in rows[1:]]
        difference = max(difference, np.abs(np.divide(ours, plain) - 1).max())
    print("| Work | gridrel | Plain lifelines loop | Times faster | Largest relative difference |")
    print("|---|---|---|---|---|")
    print(
        f"| Five curves, two clocks, {CLASSES} classes, {FAILURES:,} failures | {ours_s:.1f} s "
        f"| {plain_s:.1f} s | {plain_s / ours_s:.1f} | {difference:.1e} |"
    )


if __name__ == "__main__":
    main()
