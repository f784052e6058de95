"""The law of a class's failure count in months to come, and how forecasts are scored."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gridrel.estimation.shrinkage import EVENTS_WHEN_NONE, fit_population
from gridrel.model.arrays import Floats

FEWEST_MONTHS = 3


@dataclass(frozen=True)
class CountForecast:
    """Negative binomial counts, one for each element of `mean`, mixed over the first axis of the rest."""

    mean: Floats
    variation: Floats  # squared coefficient of variation of the true mean
    weight: Floats

    @classmethod
    def after(
        cls, counts: Floats, exposures: Floats, months_known: ArrayLike, mean: Floats, ahead: int = 1
    ) -> Self:
        """Forecasts of the total of `ahead` months, each made from the class's first `months_known` months.

        A month's true rate departs from the long-run rate (weather, common causes, repeat trips) by as
        much as past months did; and the long-run rate is itself an estimate.
        """
        is_known = np.arange(counts.size) < np.asarray(months_known)[:, None]
        months = fit_population(counts * is_known, exposures * is_known)
        return cls(mean, (1 + months.variation / ahead) * (1 + months.mean_variation) - 1, months.weight)

    def cdf(self, count: Floats) -> Floats:
        success = 1 / (1 + self.variation * self.mean)
        mixed = (self.weight * special.betainc(1 / self.variation, np.maximum(count, 0) + 1, success)).sum(
            axis=0
        )
        return np.where(count < 0, 0.0, mixed)

    def interval(self, level: float) -> tuple[Floats, Floats]:
        """Whole counts, with at most half of the remaining chance beyond each end."""
        return self._quantile((1 - level) / 2), self._quantile((1 + level) / 2)

    def _quantile(self, probability: float) -> Floats:
        # By Markov's inequality the quantile is at most mean / (1 − probability).
        high = np.ceil(np.nan_to_num(self.mean) / (1 - probability))
        low = np.full_like(high, -1)
        while np.any(high - low > 1):
            middle = np.ceil((low + high) / 2)
            is_enough = self.cdf(middle) >= probability
            low, high = np.where(is_enough | (middle == high), low, middle), np.where(is_enough, middle, high)
        return np.where(np.isfinite(self.mean + self.weight[0]), high, np.nan)


def poisson_deviance(observed: Floats, expected: Floats) -> Floats:
    """Each forecast's deviance: 0 for a perfect one, about 1 on average when the rate is the true one."""
    return np.asarray(2 * special.kl_div(observed, expected))


def rate_before(counts: Floats, exposures: Floats) -> Floats:
    """For each month, the rate over all the months before it; NaN until there are hours."""
    earlier_hours = np.append(0, np.cumsum(exposures)[:-1])
    earlier_counts = np.maximum(np.cumsum(counts) - counts, EVENTS_WHEN_NONE)
    return earlier_counts / np.where(earlier_hours > 0, earlier_hours, np.nan)
