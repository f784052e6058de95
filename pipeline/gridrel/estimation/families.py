"""The four lifetime models as one: z = (ln t − ln scale) / spread follows a standard law."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from gridrel.model.arrays import Floats

_LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)


@dataclass(frozen=True)
class Family:
    cumulative_hazard: Callable[[Floats], Floats]
    log_hazard: Callable[[Floats, Floats], Floats]  # of z and the cumulative hazard there
    log_hazard_slope: Callable[[Floats, Floats], Floats]  # of z and the hazard there
    quantile: Callable[[Floats], Floats]
    log_mean: Callable[[float], float]  # ln(mean / scale), of the spread


def _capped_exp(z: Floats) -> Floats:
    return np.exp(np.minimum(z, 300))


_EXTREME_VALUE = Family(
    cumulative_hazard=_capped_exp,
    log_hazard=lambda z, cumulative: np.minimum(z, 300),
    log_hazard_slope=lambda z, hazard: np.ones_like(z),
    quantile=lambda p: np.log(-np.log1p(-p)),
    log_mean=lambda spread: special.gammaln(1 + spread),
)

FAMILIES = {
    "exponential": _EXTREME_VALUE,
    "weibull": _EXTREME_VALUE,
    "lognormal": Family(
        cumulative_hazard=lambda z: -special.log_ndtr(-z),
        log_hazard=lambda z, cumulative: cumulative - z * z / 2 - _LOG_ROOT_TWO_PI,
        log_hazard_slope=lambda z, hazard: hazard - z,
        quantile=special.ndtri,
        log_mean=lambda spread: spread * spread / 2,
    ),
    "loglogistic": Family(
        cumulative_hazard=lambda z: np.maximum(z, 0) + np.log1p(np.exp(-np.abs(z))),  # ln(1 + e^z)
        log_hazard=lambda z, cumulative: z - cumulative,
        log_hazard_slope=lambda z, hazard: 1 - hazard,
        quantile=special.logit,
        log_mean=lambda spread: -np.log(np.sinc(spread)) if spread < 1 else np.inf,
    ),
}
