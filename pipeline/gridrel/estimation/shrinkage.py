"""Gamma-Poisson empirical Bayes: each member's rate, drawn toward its class as far as the data allow.

Members' true rates are gamma with mean m and squared coefficient of variation c; counts are Poisson.
The estimate is averaged over every c that the likelihood leaves open, because the single best c of a
small class is often 0, which would claim that its members are known to be alike.

Arrays have a row for each moment at which the rates are wanted, and a column for each member.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from gridrel.model.arrays import Floats

_SPREADS = np.geomspace(0.02, 3.0, 28)
# Exponential with mean 1 in the spread √c, on this logarithmic grid.
_LOG_PRIOR = np.log(_SPREADS) - _SPREADS
# Jeffreys' prior: a class that never failed has not shown that it cannot.
EVENTS_WHEN_NONE = 0.5


@dataclass(frozen=True)
class Population:
    """What the members say of their class, for each c on the grid (first axis) and each row."""

    weight: Floats
    mean: Floats
    mean_variation: Floats  # squared relative error of the mean

    @property
    def variation(self) -> Floats:
        return np.broadcast_to(_SPREADS[:, None] ** 2, self.weight.shape)


def fit_population(
    counts: Floats, exposures: Floats, prior_count: float = 0.0, prior_exposure: float = 0.0
) -> Population:
    """A user's prior enters as further events and exposure of the class. Rows without exposure are NaN."""
    total = counts.sum(axis=1) + prior_count
    extra = np.where(total > 0, prior_count, EVENTS_WHEN_NONE)
    total_exposure = exposures.sum(axis=1) + prior_exposure
    mean = (counts.sum(axis=1) + extra) / np.where(total_exposure > 0, total_exposure, np.nan)
    values, places = np.unique(counts, return_inverse=True)
    likelihoods, means, errors = [], [], []
    for variation in _SPREADS**2:
        # One scoring step from the last grid point's mean is enough: the mean moves slowly with c.
        damping = 1 / (1 + variation * mean[:, None] * exposures)
        known_exposure = (exposures * damping).sum(axis=1) + prior_exposure
        mean = ((counts * damping).sum(axis=1) + extra) / known_exposure
        shape = 1 / variation
        rising = special.gammaln(values + shape) - special.gammaln(shape) - values * np.log(shape)
        members = rising[places] - (counts + shape) * np.log1p(variation * mean[:, None] * exposures)
        information = mean * known_exposure
        likelihoods.append(
            members.sum(axis=1)
            + (counts.sum(axis=1) + extra) * np.log(mean)
            - prior_exposure * mean
            - np.log(information) / 2  # the mean is integrated out, by Laplace's method
        )
        means.append(mean)
        errors.append(1 / information)
    log_weight = np.array(likelihoods) + _LOG_PRIOR[:, None]
    weight = np.exp(log_weight - log_weight.max(axis=0))
    return Population(weight / weight.sum(axis=0), np.array(means), np.array(errors))


def shrunk_rates(
    counts: Floats, exposures: Floats, prior_count: float = 0.0, prior_exposure: float = 0.0
) -> tuple[Floats, Floats]:
    """Each member's posterior mean rate, and the shape of the gamma law with its mean and variance."""
    population = fit_population(counts, exposures, prior_count, prior_exposure)
    first, second = np.zeros(counts.shape), np.zeros(counts.shape)
    for variation, weight, mean, error in zip(
        _SPREADS**2, population.weight, population.mean, population.mean_variation, strict=True
    ):
        rows = np.flatnonzero(weight > 1e-12)
        class_mean = mean[rows, None]
        class_share = 1 / (1 + variation * class_mean * exposures[rows])
        rate = class_mean * class_share * (1 + variation * counts[rows])
        variance = rate * class_mean * class_share * variation + (class_share * rate) ** 2 * error[rows, None]
        first[rows] += weight[rows, None] * rate
        second[rows] += weight[rows, None] * (variance + rate**2)
    first = np.where(first > 0, first, np.nan)
    return first, first**2 / (second - first**2)
