"""Maximum-likelihood fits through lifelines, refused where its answer would mean nothing."""

import warnings
from typing import Any

import autograd.numpy as anp
import lifelines
import numpy as np
from lifelines.exceptions import ConvergenceError
from lifelines.fitters import KnownModelParametricUnivariateFitter

from gridrel.estimation.curve import Curve
from gridrel.estimation.fit import Fit, determined_fit, has_enough_failure_times
from gridrel.estimation.likelihood import starting_curve
from gridrel.estimation.sample import Sample

_FITTERS = {
    "exponential": lifelines.ExponentialFitter,
    "weibull": lifelines.WeibullFitter,
    "lognormal": lifelines.LogNormalFitter,
    "loglogistic": lifelines.LogLogisticFitter,
}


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
    if not has_enough_failure_times(model, sample):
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
        shape = start.shape * np.exp(getattr(fitter, "shape_", 0.0))
        scale = start.scale * np.exp(fitter.scale_)
        curve = Curve(model, float(shape), float(scale), events=sample.events)
        return determined_fit(curve, fitter.variance_matrix_.to_numpy(), fitter.log_likelihood_)
