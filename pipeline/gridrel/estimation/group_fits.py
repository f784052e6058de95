"""Every model fitted to each group of spells, as plain rows; and the points that are read from those rows."""

import logging
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import polars as pl

from gridrel.estimation.comparison import best_curve, compare_models, no_curves
from gridrel.estimation.curve import Curve
from gridrel.estimation.hazard import observed_hazard
from gridrel.estimation.kaplan_meier import KaplanMeier
from gridrel.estimation.rates import rate_interval
from gridrel.estimation.sample import Sample
from gridrel.model.arrays import Floats

_log = logging.getLogger(__name__)

_POINTS = 120
_STEPS = ("time", "f", "f_low", "f_high", "at_risk")
_HAZARDS = ("time_from", "time_to", "hazard", "hazard_low", "hazard_high")

FitRow = Mapping[str, Any]


def fit_groups(spells: pl.DataFrame, groups: pl.DataFrame, keys: Sequence[str], fewest: int) -> list[FitRow]:
    """A row for each group and model. The Kaplan-Meier row holds its steps and the hazard, as lists."""
    parts = spells.partition_by(keys, as_dict=True)
    fitted: list[FitRow] = []
    for group in groups.sort(keys, nulls_last=True).iter_rows(named=True):
        sample = Sample.of_spells(parts.get(tuple(group[key] for key in keys), spells.clear()))
        try:
            models, steps = compare_models(sample, fewest)
        except Exception:
            # Whatever one sample does to an optimiser, the other groups still need their curves.
            _log.debug("The fit of %s failed", group, exc_info=True)
            models, steps = no_curves("failed"), None
        counts = {"events": sample.events, "censored": sample.censored, "zero_length": sample.zero_length}
        for model in models:
            if model["model"] == "kaplan_meier" and steps:
                model |= {name: getattr(steps, name).tolist() for name in _STEPS}
                model |= observed_hazard(sample).to_dict(as_series=False)
            elif model["model"] == "exponential" and sample.exposure > 0:
                model |= _constant_rate(sample, model)
            fitted.append({"is_chosen": False, "problem": None} | group | counts | model)
    return fitted


def chosen_curves(spells: pl.DataFrame, fewest: int) -> pl.DataFrame:
    """Of each class, only the model that `fit_groups` would choose, which is several times quicker."""
    rows = []
    for (name,), own in spells.partition_by("asset_class", as_dict=True).items():
        try:
            if curve := best_curve(Sample.of_spells(own), fewest):
                rows.append((name, curve.model, curve.shape, curve.scale))
        except Exception:
            _log.debug("The fit of %s failed", name, exc_info=True)
    return pl.DataFrame(rows, ["asset_class", "model", "shape", "scale"], orient="row")


def f_at(row: FitRow, time: float) -> list[float]:
    """F(t) and its interval; NaN where the curve does not reach."""
    if row["model"] == "kaplan_meier":
        return [float(value) for value in _steps_of(row).at(time)]
    curve = curve_of(row)
    return [float(value) for value in (curve.cdf(time), *curve.chance_interval(0, time))]


def curve_points(row: FitRow) -> pl.DataFrame:
    """F(t) with its band. A long Kaplan-Meier curve is thinned; each point is exact."""
    if row["model"] != "kaplan_meier":
        curve, times = curve_of(row), _times(row)
        return _points(_STEPS, times, curve.cdf(times), *curve.chance_interval(0, times), times * np.nan)
    size = len(row["time"])
    # Evenly in probability, and closely in both tails, where a probability plot spreads out.
    tail = np.geomspace(1, size, _POINTS // 2)
    ranks = np.unique(
        np.concatenate([np.linspace(1, size, _POINTS), tail, size + 1 - tail]).round().astype(int)
    )
    return _points(_STEPS, *(np.array(row[name])[ranks - 1] for name in _STEPS))


def hazard_points(row: FitRow) -> pl.DataFrame:
    """The observed hazard in bands of age, or a model's at points, where time_from equals time_to."""
    if row["model"] == "kaplan_meier":
        return _points(_HAZARDS, *(np.array(row[name]) for name in _HAZARDS))
    curve, times = curve_of(row), _times(row)
    return _points(
        _HAZARDS, times, times, curve.hazard(times), *curve.interval(lambda moved: moved.hazard(times))
    )


def curve_of(row: FitRow) -> Curve:
    return Curve(
        row["model"], row["shape"], row["scale"], tuple(row["covariance"]), row["independent_events"]
    )


def _steps_of(row: FitRow) -> KaplanMeier:
    steps = {name: np.array(row[name]) for name in _STEPS}
    return KaplanMeier(
        **steps, start=row["first_time"], end=row["last_time"], events_left_out=row["events_left_out"]
    )


def _times(row: FitRow) -> Floats:
    """Points that serve a linear and a logarithmic axis alike, over the ages that the data reach."""
    first, last = row["first_failure"], row["last_time"]
    return np.union1d(np.geomspace(first, last, _POINTS // 2), np.linspace(0, last, _POINTS // 2)[1:-1])


def _points(names: Sequence[str], *arrays: Floats) -> pl.DataFrame:
    return pl.DataFrame(
        [np.where(np.isfinite(values), values, np.nan) for values in arrays], names, orient="col"
    )


def _constant_rate(sample: Sample, exponential: FitRow) -> dict[str, float]:
    """What can be said even of a sample too thin for a curve."""
    inflation = max(exponential["covariance"][0] * sample.events, 1) if "covariance" in exponential else 1
    low, high = rate_interval(sample.events, sample.exposure, inflation)
    return {"rate": sample.events / sample.exposure, "rate_low": float(low), "rate_high": float(high)}
