"""Maximum-likelihood fits through lifelines, refused where its answer would mean nothing."""

import warnings
from collections.abc import Iterator

import numpy as np

from gridrel.estimation.curve import Curve
from gridrel.estimation.families import FAMILIES
from gridrel.estimation.fit import Fit, aic, determined_fit, has_enough_failure_times
from gridrel.estimation.likelihood import log_likelihood, starting_curve
from gridrel.estimation.sample import Sample


def fits_best_first(sample: Sample) -> Iterator[Fit]:
    """The models that the sample determines, lowest AIC first. Each is fitted only when it is asked for."""
    return (fit for _aic, start in _starts(sample) if (fit := _fit(start, sample)))


def fit_better_than_constant(sample: Sample, by_aic: float) -> Fit | None:
    """The best model, if it beats the exponential by so much."""
    starts = _starts(sample)
    bar = next((value for value, start in starts if start.model == "exponential"), -np.inf) - by_aic
    fits = (_fit(start, sample.with_ties_merged()) for value, start in starts if value < bar)
    return next(filter(None, fits), None)


def _starts(sample: Sample) -> list[tuple[float, Curve]]:
    with np.errstate(all="ignore"):
        coarse = sample.coarse()
        starts = [
            starting_curve(model, sample if model == "exponential" else coarse)
            for model in FAMILIES
            if has_enough_failure_times(model, sample)
        ]
        scores = [
            np.nan_to_num(aic(start.model, log_likelihood(start, sample)), nan=np.inf) for start in starts
        ]
    return sorted(zip(scores, starts, strict=True), key=lambda pair: pair[0])


def _fit(start: Curve, sample: Sample) -> Fit | None:
    import lifelines  # takes seconds to import

    if sample.time.size == 1:
        # lifelines squeezes a lone row to a scalar, and stops.
        sample = Sample.of(*np.repeat([sample.time, sample.event, sample.entry, sample.count / 2], 2, axis=1))
    fitter, initial_point = {
        "exponential": (lifelines.ExponentialFitter, [1.0]),
        "weibull": (lifelines.WeibullFitter, [1.0, start.shape]),
        "lognormal": (lifelines.LogNormalFitter, [0.0, start.shape]),
        "loglogistic": (lifelines.LogLogisticFitter, [1.0, start.shape]),
    }[start.model]
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        # What lifelines would warn of is judged below, from the result itself.
        warnings.simplefilter("ignore")
        try:
            # Time is counted in starting scales, because lifelines' tolerances are absolute.
            fitted = fitter().fit(
                sample.time / start.scale,
                sample.event,
                entry=sample.entry / start.scale,
                weights=sample.count,
                initial_point=np.array(initial_point),
                timeline=[1.0],
            )
        except (lifelines.exceptions.ConvergenceError, ValueError, ArithmeticError, np.linalg.LinAlgError):
            return None
        estimates = fitted.params_.to_numpy(copy=True)
        to_logarithms = 1 / estimates
        if start.model == "lognormal":
            estimates[0], to_logarithms[0] = np.exp(estimates[0]), 1  # its μ is ln scale already
        shape = float(estimates[1]) if estimates.size > 1 else 1.0
        curve = Curve(start.model, shape, float(start.scale * estimates[0]), events=sample.events)
        covariance = fitted.variance_matrix_.to_numpy() * np.outer(to_logarithms, to_logarithms)
        return determined_fit(curve, covariance, fitted.log_likelihood_ - sample.events * np.log(start.scale))
