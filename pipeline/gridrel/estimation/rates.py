"""Rates with 95% intervals: exact chi-square, widened where counts or repair times scatter more."""

import numpy as np
import polars as pl
from numpy.typing import ArrayLike
from scipy import special

from gridrel.model.arrays import Floats
from gridrel.model.tables import ENDS


def rate_interval(count: ArrayLike, exposure: ArrayLike, inflation: ArrayLike = 1.0) -> tuple[Floats, Floats]:
    """Garwood's interval, on count and exposure both divided by `inflation`; NaN without exposure."""
    counts, exposures = np.divide(count, inflation), np.divide(exposure, inflation)
    exposures = np.where(exposures > 0, exposures, np.nan)
    low = np.where(counts > 0, special.gammaincinv(counts, 0.025), 0.0)
    return low / exposures, special.gammaincinv(counts + 1, 0.975) / exposures


def gamma_interval(mean: ArrayLike, shape: ArrayLike) -> tuple[Floats, Floats]:
    # Below this shape the upper end falls again, and at last below the mean itself.
    shape = np.maximum(shape, 0.04)
    scale = np.divide(mean, shape)
    return special.gammaincinv(shape, 0.025) * scale, special.gammaincinv(shape, 0.975) * scale


def repair_variance_inflation(sums: pl.DataFrame) -> Floats:
    """How far the variance of a mean repair time passes that of exponential repairs, for each row.

    A row sums completed repairs: `timed_repairs`, `sum_h`, `sum_h2`, `sum_log_h`, `sum_log_h2`.
    The factor is the squared coefficient of variation. A sample from a long tail nearly always
    understates it, and a fitted lognormal overstates it; where the lognormal fits better than the
    exponential, their geometric mean is taken, which in simulation comes closest to 95% coverage.
    """
    count, total, squares, logs, log_squares = (
        sums[name].cast(pl.Float64).to_numpy()
        for name in ("timed_repairs", "sum_h", "sum_h2", "sum_log_h", "sum_log_h2")
    )
    with np.errstate(all="ignore"):
        mean = total / count
        variation = (squares / count - mean**2) / mean**2 * count / (count - 1)
        log_variance = log_squares / count - (logs / count) ** 2
        lognormal_gain = count * (np.log(mean) + 0.5 - np.log(2 * np.pi * log_variance) / 2) - logs
        lognormal_variation = np.expm1(log_variance * count / (count - 1))
        # For exponential repairs the squared coefficient of variation is 1, give or take 2 / √count.
        is_scattered = variation > 1 + special.ndtri(0.95) * 2 / np.sqrt(count)
        is_lognormal = (lognormal_gain > 1) & (count >= 3)
        blended = np.sqrt(variation * np.maximum(variation, lognormal_variation))
        factor = np.where(is_lognormal, blended, np.where(is_scattered, variation, 1))
    # However they scatter, the repairs tell as much as one would.
    return np.where((count >= 2) & (factor > 1), np.minimum(factor, count), 1.0)


def rate_columns(name: str, counts: pl.Series, exposures: pl.Series, inflation: Floats) -> list[pl.Series]:
    """A rate and its 95% bounds; null without exposure."""
    events, hours = counts.to_numpy(), exposures.to_numpy()
    return estimate_columns(
        name, events / np.where(hours > 0, hours, np.nan), *rate_interval(events, hours, inflation)
    )


def estimate_columns(name: str, *value_low_high: ArrayLike) -> list[pl.Series]:
    return [
        pl.Series(name + end, np.asarray(values), nan_to_null=True)
        for end, values in zip(ENDS, value_low_high, strict=True)
    ]
