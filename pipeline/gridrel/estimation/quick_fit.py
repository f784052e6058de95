"""The best curve by AIC, straight from the likelihood's slope, for refitting at every month's end.

It is the curve that the full comparison chooses, in a twentieth of the time, without the diagnostics.
"""

from dataclasses import replace

import numpy as np

from gridrel.estimation.curve import Curve
from gridrel.estimation.families import FAMILIES
from gridrel.estimation.fit import (
    Fit,
    allow_for_assets,
    determined_fit,
    has_enough_failure_times,
    parameter_count,
)
from gridrel.estimation.likelihood import row_terms, starting_curve
from gridrel.estimation.sample import Floats, Sample

_STEP = 1e-5


def quick_curve(sample: Sample, fewest_events: int) -> Curve | None:
    if sample.events < max(fewest_events, 1):
        return None
    merged = sample.with_ties_merged()
    with np.errstate(all="ignore"):
        fits = [fit for model in FAMILIES if (fit := _fit(model, merged))]
    return allow_for_assets(min(fits, key=lambda fit: fit.aic).curve, sample) if fits else None


def _fit(model: str, sample: Sample) -> Fit | None:
    if not has_enough_failure_times(model, sample):
        return None
    size = parameter_count(model)
    curve = starting_curve(model, sample)
    peak = np.log([curve.scale, curve.spread])

    def totals(point: Floats) -> Floats:
        return row_terms(FAMILIES[model], sample, *point) @ sample.count

    at_peak = totals(peak)
    bend = (
        np.array([at_peak - totals(peak + step) for step in _STEP * np.eye(2)[:size]])[:, 1 : size + 1]
        / _STEP
    )
    if not np.isfinite(bend).all() or np.linalg.eigvalsh(bend).min() <= 0:
        return None
    # Shape is the reciprocal of spread in all but the lognormal.
    signs = np.array([1, 1 if model == "lognormal" else -1])[:size]
    covariance = np.linalg.inv(bend) * np.outer(signs, signs)
    return determined_fit(replace(curve, events=sample.events), covariance, at_peak[0])
