"""All the curves of one sample side by side: which fits best, how well, and what is missing and why."""

from collections.abc import Callable
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import ArrayLike
from scipy import special

from gridrel.estimation.curve import Curve
from gridrel.estimation.dispersion import SIGNIFICANCE
from gridrel.estimation.families import FAMILIES
from gridrel.estimation.fit import Fit, allow_for_assets
from gridrel.estimation.kaplan_meier import KaplanMeier, kaplan_meier
from gridrel.estimation.parametric import fit_better_than_constant, fits_best_first
from gridrel.estimation.sample import Sample
from gridrel.model.tables import with_ends

# An AIC this far behind the best leaves a model no support (Burnham and Anderson's rule of thumb).
_DECISIVE_AIC = 10
# Kolmogorov's 5% point. Fitted parameters and censoring make it a guide, not a test.
_KOLMOGOROV = 1.36


def compare_models(sample: Sample, fewest_events: int) -> tuple[list[dict[str, Any]], KaplanMeier | None]:
    """A row for Kaplan-Meier and for each model; `problem` is a code for why a row has no curve."""
    if sample.events < fewest_events:
        return no_curves("too_few"), None
    merged = sample.with_ties_merged()
    steps = kaplan_meier(merged)
    fits = {fit.curve.model: fit for fit in fits_best_first(merged)}
    rows = {row["model"]: row for row in no_curves("undetermined")}
    if steps:
        rows["kaplan_meier"] = _describe_steps(steps)
    if fits:
        best = next(iter(fits.values()))
        verdict = _exponential_verdict(fits, best.aic)
        for model, fit in fits.items():
            rows[model] = _describe_fit(fit, sample, steps) | {"delta_aic": fit.aic - best.aic}
        rows[best.curve.model] |= {"is_chosen": True}
        rows = {model: row | verdict for model, row in rows.items()}
    return list(rows.values()), steps


def best_curve(sample: Sample, fewest_events: int, *, with_finite_variance: bool = False) -> Curve | None:
    """The curve that `compare_models` chooses, without fitting the others."""
    if sample.events < fewest_events:
        return None
    curves = (fit.curve for fit in fits_best_first(sample.with_ties_merged()))
    best = next((curve for curve in curves if curve.has_finite_variance or not with_finite_variance), None)
    return best and allow_for_assets(best, sample)


def class_curves(
    spells: pl.DataFrame, fewest_events: int, *, with_finite_variance: bool = False
) -> dict[str, Curve]:
    """The best curve of each class that has one."""
    return _of_each_class(
        spells, lambda sample: best_curve(sample, fewest_events, with_finite_variance=with_finite_variance)
    )


def decisive_curves(spells: pl.DataFrame, fewest_events: int) -> dict[str, Curve]:
    """The same, but only where a constant rate has no support."""

    def decisive(sample: Sample) -> Curve | None:
        fit = fit_better_than_constant(sample, _DECISIVE_AIC) if sample.events >= fewest_events else None
        return allow_for_assets(fit.curve, sample) if fit else None

    return _of_each_class(spells, decisive)


def _of_each_class(spells: pl.DataFrame, choose: Callable[[Sample], Curve | None]) -> dict[str, Curve]:
    classes = sorted(spells.partition_by("asset_class", as_dict=True).items())
    return {name: curve for (name,), own in classes if (curve := choose(Sample.of_spells(own)))}


def no_curves(problem: str) -> list[dict[str, Any]]:
    return [{"model": model, "problem": problem} for model in ("kaplan_meier", *FAMILIES)]


def _describe_steps(steps: KaplanMeier) -> dict[str, Any]:
    row: dict[str, Any] = {"model": "kaplan_meier", "first_time": steps.start, "last_time": steps.end}
    row["events_left_out"] = steps.events_left_out
    for name, probability in (("b10", 0.1), ("median", 0.5)):
        row |= _with_interval(name, *steps.quantile(probability))
    return row


def _describe_fit(fit: Fit, sample: Sample, steps: KaplanMeier | None) -> dict[str, Any]:
    curve = allow_for_assets(fit.curve, sample)
    row: dict[str, Any] = {"model": curve.model, "aic": fit.aic, "last_time": float(sample.time.max())}
    row["first_failure"] = float(sample.time[sample.event].min())
    row |= {"covariance": list(curve.covariance), "independent_events": curve.events}
    figures: dict[str, Callable[[Curve], ArrayLike]] = {
        "shape": lambda curve: curve.shape,
        "scale": lambda curve: curve.scale,
        "b10": lambda curve: curve.quantile(0.1),
        "median": lambda curve: curve.quantile(0.5),
        "mean": lambda curve: curve.mean,
    }
    for name, figure in figures.items():
        row |= _with_interval(name, figure(curve), *curve.interval(figure))
    if curve.model == "exponential":
        row |= {"shape_low": None, "shape_high": None}
    if steps:
        fitted = curve.chance_between(steps.start, steps.time)
        gaps = np.maximum(np.abs(steps.f - fitted), np.abs(np.append(0, steps.f[:-1]) - fitted))
        row["ks_distance"] = float(gaps.max())
        # Times rounded to the hour or day make steps that no smooth curve can follow.
        is_between = (fitted <= steps.f) & (fitted >= np.append(0, steps.f[:-1]))
        beyond = np.where(is_between, 0, gaps - np.diff(steps.f, prepend=0))
        row["is_poor_fit"] = bool(beyond.max() > _KOLMOGOROV / np.sqrt(sample.events))
    return row


def _exponential_verdict(fits: dict[str, Fit], best_aic: float) -> dict[str, Any]:
    """The likelihood-ratio test against the Weibull, which misses only a hazard that rises and falls."""
    if "exponential" not in fits or "weibull" not in fits:
        return {}
    gain = max(fits["weibull"].log_likelihood - fits["exponential"].log_likelihood, 0)
    p_value = float(special.chdtrc(1, 2 * gain))
    is_rejected = p_value < SIGNIFICANCE or fits["exponential"].aic - best_aic > _DECISIVE_AIC
    return {"exponential_p_value": p_value, "is_exponential_rejected": is_rejected}


def _with_interval(name: str, *values: Any) -> dict[str, float | None]:
    return with_ends(name, (float(value) if np.isfinite(value) else None for value in values))
