"""A curve at the peak of its likelihood: whether the sample determines it, and how far to trust it."""

from dataclasses import dataclass, replace

import numpy as np

from gridrel.estimation.curve import Curve
from gridrel.estimation.dispersion import is_overdispersed
from gridrel.estimation.likelihood import scores_by_asset
from gridrel.estimation.sample import Sample
from gridrel.model.arrays import Floats

# Beyond these the likelihood has run off to an edge: a spike at one age, or no scale at all.
_SPREAD_RANGE = (0.005, 20.0)
_LARGEST_LOG_ERROR = 5.0
_FEWEST_ASSETS_TO_COMPARE = 5


@dataclass(frozen=True)
class Fit:
    curve: Curve
    log_likelihood: float

    @property
    def aic(self) -> float:
        return aic(self.curve.model, self.log_likelihood)


def aic(model: str, log_likelihood: float) -> float:
    return 2 * parameter_count(model) - 2 * log_likelihood


def parameter_count(model: str) -> int:
    return 1 if model == "exponential" else 2


def has_enough_failure_times(model: str, sample: Sample) -> bool:
    """A model needs as many different ones as it has parameters."""
    times = sample.time[sample.event]
    return bool(times.size and (parameter_count(model) == 1 or times.min() < times.max()))


def determined_fit(curve: Curve, covariance: Floats, log_likelihood: float) -> Fit | None:
    """The curve with the covariance of its ln scale (and ln shape), or None if that shows no clear peak."""
    is_determined = (
        np.isfinite(covariance).all()
        and np.linalg.eigvalsh(covariance).min() > 0
        and np.isfinite(log_likelihood)
        and _SPREAD_RANGE[0] < curve.spread < _SPREAD_RANGE[1]
        and covariance.max() < _LARGEST_LOG_ERROR**2
    )
    if not is_determined:
        return None
    triangle = _triangle(np.pad(covariance, (0, 2 - len(covariance))))
    return Fit(replace(curve, covariance=triangle), float(log_likelihood))


def allow_for_assets(curve: Curve, sample: Sample) -> Curve:
    """Widen the curve's intervals where its assets differ: spells of one asset are then not independent.

    The sandwich covariance, clustered by asset, replaces the likelihood's if it is significantly larger.
    """
    if sample.asset is None:
        return curve
    scores = scores_by_asset(curve, sample)
    assets = scores.shape[1]
    if assets < _FEWEST_ASSETS_TO_COMPARE:
        return curve
    of_scale, of_both, of_shape = curve.covariance
    influence = np.array([[of_scale, of_both], [of_both, of_shape]]) @ scores
    sandwich = influence @ influence.T * assets / (assets - 1)
    if not is_overdispersed(sandwich[0, 0] / of_scale, assets - 1):
        return curve
    sandwich[1, 1] = max(sandwich[1, 1], of_shape)
    return replace(curve, covariance=_triangle(sandwich), events=min(curve.events, assets))


def _triangle(matrix: np.ndarray) -> tuple[float, float, float]:
    return float(matrix[0, 0]), float(matrix[0, 1]), float(matrix[1, 1])
