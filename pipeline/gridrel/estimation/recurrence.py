"""Repeated failures over time: the mean cumulative function, Crow-AMSAA and the Laplace test."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from gridrel.model.arrays import Floats, Integers


def mean_cumulative_function(
    asset: Integers, time: Floats, watched_until: Floats, at: Floats
) -> tuple[Floats, Floats, Floats]:
    """Nelson's mean failures per asset by each time of `at` (ascending), with its 95% band.

    `asset` and `time` describe the failures; `asset` indexes `watched_until`. The band uses the
    Lawless-Nadeau variance, which holds when assets differ. It is NaN for a single asset.
    """
    order = np.argsort(time)
    asset, time = asset[order], time[order]
    step = 1 / (watched_until.size - np.searchsorted(np.sort(watched_until), time, side="left"))
    columns = at.size + 1
    own = np.bincount(asset * columns + np.searchsorted(at, time), step, watched_until.size * columns)
    own = own.reshape(-1, columns).cumsum(axis=1)[:, :-1]
    shared = np.concatenate([[0.0], np.cumsum(step**2)])
    expected = shared[np.searchsorted(time, np.minimum(at, watched_until[:, None]), side="right")]
    mean = own.sum(axis=0)
    error = np.sqrt(((own - expected) ** 2).sum(axis=0)) if watched_until.size > 1 else np.nan
    factor = np.exp(special.ndtri(0.975) * error / np.where(mean > 0, mean, np.nan))
    return mean, mean / factor, mean * factor


@dataclass(frozen=True)
class PowerLaw:
    """Crow-AMSAA: λ·t^β failures are expected by time t. β above 1 means that they come ever faster."""

    beta: float
    log_lambda: float
    count: int

    def expected(self, time: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.exp(self.log_lambda + self.beta * np.log(time))

    def beta_interval(self, inflation: float = 1.0) -> tuple[float, float]:
        """Exact for a Poisson process watched to a fixed time: 2nβ / estimate is chi-square with 2n."""
        count = self.count / inflation
        low, high = special.gammaincinv(count, [0.025, 0.975]) * self.beta / count
        return float(low), float(high)


def crow_amsaa(times: Floats, end: float) -> PowerLaw:
    """The maximum-likelihood fit to failures at `times` in (0, end], not all of them at the end."""
    beta = times.size / np.log(end / times).sum()
    return PowerLaw(float(beta), float(np.log(times.size) - beta * np.log(end)), times.size)


def laplace_test(times: Floats, end: float, inflation: float = 1.0) -> tuple[float, float]:
    """The score, positive when failures crowd toward the end, and its two-sided p-value."""
    score = (times.mean() / end - 0.5) * np.sqrt(12 * times.size / inflation)
    return float(score), float(2 * special.ndtr(-abs(score)))
