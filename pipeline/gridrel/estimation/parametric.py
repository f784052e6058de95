"""Maximum-likelihood fits through lifelines, refused where its answer would mean nothing."""

import warnings
from dataclasses import dataclass, replace
from typing import Any

import autograd.numpy as anp
import lifelines
import numpy as np
from lifelines.exceptions import ConvergenceError
from lifelines.fitters import KnownModelParametricUnivariateFitter

from gridrel.estimation.curve import Curve
from gridrel.estimation.dispersion import is_overdispersed
from gridrel.estimation.likelihood import scores_by_asset, starting_curve
from gridrel.estimation.sample import Sample

_FITTERS = {
    "exponential": lifelines.ExponentialFitter,
    "weibull": lifelines.WeibullFitter,
    "lognormal": lifelines.LogNormalFitter,
    "loglogistic": lifelines.LogLogisticFitter,
}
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
        return 2 * (1 if self.curve.model == "exponential" else 2) - 2 * self.log_likelihood


class _OffsetFitter(KnownModelParametricUnivariateFitter):
    """A lifelines model whose parameters are the logarithms of scale and shape over a starting curve's.

    lifelines opens every fit with a simplex search that steps 5% from a starting value, however good,
    but only 0.00025 from zero. Started at zero it needs a tenth of the evaluations, in any unit of time.
    """

    def __init__(self, start: Curve) -> None:
        self._start, self._stock = start, _FITTERS[start.model]()
        self._fitted_parameter_names = ["scale_"] if start.model == "exponential" else ["scale_", "shape_"]
        self._bounds = [(None, None)] * len(self._fitted_parameter_names)
        super().__init__()

    def _stock_parameters(self, offsets: Any) -> tuple[Any, ...]:
        scale = self._start.scale * anp.exp(offsets[0])
        if self._start.model == "exponential":
            return (scale,)
        shape = self._start.shape * anp.exp(offsets[1])
        return (anp.log(scale) if self._start.model == "lognormal" else scale, shape)

    def _cumulative_hazard(self, params: Any, times: Any) -> Any:
        return self._stock._cumulative_hazard(self._stock_parameters(params), times)

    def _log_hazard(self, params: Any, times: Any) -> Any:
        return self._stock._log_hazard(self._stock_parameters(params), times)

    def _hazard(self, params: Any, times: Any) -> Any:
        return anp.exp(self._log_hazard(params, times)) * anp.ones_like(times)

    def _density(self, params: Any, times: Any) -> Any:
        return self._hazard(params, times) * self._survival_function(params, times)


def fit_model(model: str, sample: Sample) -> Fit | None:
    """The fit, or None where the sample does not determine one."""
    if np.unique(sample.time[sample.event]).size < (1 if model == "exponential" else 2):
        return None
    if sample.time.size == 1:
        # lifelines squeezes a lone row to a scalar, and stops.
        sample = Sample.of(*np.repeat([sample.time, sample.event, sample.entry, sample.count / 2], 2, axis=1))
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        # What lifelines would warn of is judged below, from the result itself.
        warnings.simplefilter("ignore")
        try:
            start = starting_curve(model, sample)
            fitter = _OffsetFitter(start).fit(
                sample.time,
                sample.event,
                entry=sample.entry,
                weights=sample.count,
                timeline=sample.time[:1],
            )
        except (ConvergenceError, ValueError, ArithmeticError, np.linalg.LinAlgError):
            return None
        covariance = np.zeros((2, 2))
        size = len(fitter.variance_matrix_)
        covariance[:size, :size] = fitter.variance_matrix_.to_numpy()
        shape = start.shape * np.exp(getattr(fitter, "shape_", 0.0))
        scale = start.scale * np.exp(fitter.scale_)
        curve = Curve(model, float(shape), float(scale), _triangle(covariance), sample.events)
        is_peak = np.isfinite(covariance).all() and np.linalg.eigvalsh(covariance[:size, :size]).min() > 0
    is_determined = (
        is_peak
        and np.isfinite(fitter.log_likelihood_)
        and _SPREAD_RANGE[0] < curve.spread < _SPREAD_RANGE[1]
        and covariance.max() < _LARGEST_LOG_ERROR**2
    )
    return Fit(curve, float(fitter.log_likelihood_)) if is_determined else None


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
    pulls = np.array([[of_scale, of_both], [of_both, of_shape]]) @ scores
    sandwich = pulls @ pulls.T * assets / (assets - 1)
    if not is_overdispersed(sandwich[0, 0] / of_scale, assets - 1):
        return curve
    sandwich[1, 1] = max(sandwich[1, 1], of_shape)
    return replace(curve, covariance=_triangle(sandwich), events=min(curve.events, assets))


def _triangle(matrix: np.ndarray) -> tuple[float, float, float]:
    return float(matrix[0, 0]), float(matrix[0, 1]), float(matrix[1, 1])
