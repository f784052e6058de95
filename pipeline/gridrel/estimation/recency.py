"""How much more a class's recent months should count, judged only by how its own past forecasts went.

Two things can move: which assets fail most (a half-life on each asset's record), and how often the whole
class fails (its level). Each is taken as still until the log shows otherwise. Arrays have a row for each
month, which holds what was known at that month's end, and a column for each asset.
"""

import itertools
from dataclasses import dataclass

import numpy as np
from scipy import special

from gridrel.estimation.class_grid import ClassGrid, faded_sums
from gridrel.model.arrays import Floats

HALF_LIVES = (np.inf, 24.0, 12.0, 6.0, 3.0)  # months
# The failures' worth of weight that the class has against an asset's own record.
_CLASS_WEIGHTS = (1.0, 4.0, 32.0)
# A gain in log-likelihood of 3 is odds of 20 to 1.
_DECISIVE = 3.0
_FEWEST_FAILURES, _FEWEST_MONTHS = 20, 6

# The models of the logarithm of the level: how far it wanders in a month, how steep a steady rise or fall
# may be, and how far single months scatter about it. All are standard deviations.
_WANDER, _SLOPE, _SCATTER = np.array(
    list(itertools.product((0, 0.03, 0.07, 0.15, 0.3), (0, 0.02), (0.03, 0.1, 0.2, 0.4, 0.8)))
).T
_IS_STILL = (_WANDER == 0) & (_SLOPE == 0)
_LOG_PRIOR = -np.log(np.where(_IS_STILL, _IS_STILL.sum(), (~_IS_STILL).sum()))
# A slope fades, and is renewed, over about five years.
_SLOPE_KEPT = 1 - 1 / 60


@dataclass(frozen=True)
class Recency:
    half_life: Floats
    moving_rates: Floats  # each asset's failures per hour of exposure, if the level moves
    trust: Floats  # from 0 to 1: how far the log bears out that it does
    variance: Floats  # of the logarithm of the level now
    drift: Floats  # what each further month adds to that variance
    scatter: Floats  # the relative variance of single months about the level
    doubt: Floats  # the relative variance from a slow rise or fall that is too slight to be trusted


def recency(grid: ClassGrid, exposure: Floats) -> Recency:
    failures, is_known = grid.monthly("failures"), grid.is_known
    # A month can test a forecast only on the assets that were known before it.
    later, later_exposure = failures[1:] * is_known[:-1], exposure[1:] * is_known[:-1]
    half_life, relative = _relative_rates(failures, exposure, is_known, later, later_exposure)
    level, still_chance, variance, drift, scatter = _levels(
        np.append(0, later.sum(axis=1)), np.append(0, (later_exposure * relative[:-1]).sum(axis=1))
    )
    is_enough = (failures.sum(axis=1).cumsum() >= _FEWEST_FAILURES) & (
        np.cumsum((exposure * is_known).sum(axis=1) > 0) >= _FEWEST_MONTHS
    )
    trust = np.where(is_enough, np.clip(1 - 2 * still_chance, 0, 1), 0)
    return Recency(
        np.where(is_enough, half_life, np.inf),
        level[:, None] * relative,
        trust,
        trust * variance,
        trust * drift,
        is_enough * scatter,
        is_enough * (1 - trust) * _slow_change(failures.sum(axis=1), (exposure * is_known).sum(axis=1)),
    )


def _slow_change(counts: Floats, exposures: Floats) -> Floats:
    """The mean square of what a steady slope adds between the middle of the log and of the year ahead.

    The slope's posterior comes from the score and the information of Laplace's trend test.
    """
    month, hours = np.arange(counts.size), np.maximum(exposures.cumsum(), 1e-9)
    middle = (month * exposures).cumsum() / hours
    spread = (month**2 * exposures).cumsum() / hours - middle**2
    information = counts.cumsum() * spread + _SLOPE.max() ** -2
    slope = ((month * counts).cumsum() - middle * counts.cumsum()) / information
    return np.asarray((slope**2 + 1 / information) * (month + 6.5 - middle) ** 2)


def _relative_rates(
    failures: Floats, exposure: Floats, is_known: Floats, later: Floats, later_exposure: Floats
) -> tuple[Floats, Floats]:
    """The half-life that had best told which assets fail next, and each asset's rate over its class's."""
    with np.errstate(all="ignore"):
        usual = np.nan_to_num(failures.sum(axis=1) / (exposure * is_known).sum(axis=1), posinf=0)
    expected, months = exposure * usual[:, None], failures.shape[0]
    best, half_life, relative = np.full(months, -np.inf), np.full(months, np.inf), np.ones(failures.shape)
    margin = np.zeros(months)
    for life in HALF_LIVES:
        own, like_class = faded_sums(failures, life), faded_sums(expected, life) * is_known
        like_class *= (own.sum(axis=1) / np.maximum(like_class.sum(axis=1), 1e-300))[:, None]
        scatter = np.full(months, np.inf)
        for weight in _CLASS_WEIGHTS:
            rates = (weight + own) / (weight + like_class)
            score, dispersion = _share_scores(later, rates[:-1] * later_exposure)
            is_better = score - margin > best
            best[is_better], half_life[is_better] = (score - margin)[is_better], life
            relative[is_better] = rates[is_better]
            scatter = np.minimum(scatter, dispersion)
        if np.isinf(life):
            margin = _DECISIVE * scatter
    return half_life, relative


def _share_scores(counts: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """So far: the log-likelihood of how each month's failures fell among the assets, and how much they
    came in bursts, which count as evidence only once."""
    total = counts.sum(axis=1, keepdims=True)
    shares = weights / np.maximum(weights.sum(axis=1, keepdims=True), 1e-300)
    score = special.xlogy(counts, np.where(shares > 0, shares, 1)).sum(axis=1)
    squares = ((counts - total * shares) ** 2).sum(axis=1)
    if_poisson = (total * shares * (1 - shares)).sum(axis=1)
    dispersion = np.maximum(squares.cumsum() / np.maximum(if_poisson.cumsum(), 1), 1)
    return np.append(0, score.cumsum()), np.append(1, dispersion)


def _levels(counts: Floats, exposures: Floats) -> Floats:
    """Rows: the next month's level if it moves, the chance that it is still, its variance, drift and scatter.

    Each model is a Kalman filter, whose Poisson step is Laplace's approximation.
    """
    found = np.zeros((5, counts.size))
    found[1] = 1
    if not (with_failures := np.flatnonzero(counts * exposures)).size:
        return found
    begun = int(with_failures[0])
    level = np.full(_WANDER.size, np.log(counts[begun] / exposures[: begun + 1].sum()))
    slope, log_weight = np.zeros(level.size), _LOG_PRIOR.copy()
    of_level, of_both, of_slope = 1 / counts[begun] + _SCATTER**2, np.zeros(level.size), _SLOPE**2
    for month in range(begun, counts.size):
        if month > begun and exposures[month] > 0:
            spread = of_level + _SCATTER**2
            shift, variance, likelihood = _poisson_step(
                counts[month], np.log(exposures[month]) + level - _SCATTER**2 / 2, spread
            )
            learnt = (spread - variance) / spread**2
            level, slope = level + of_level / spread * shift, slope + of_both / spread * shift
            of_slope = of_slope - of_both**2 * learnt
            of_level, of_both = of_level - of_level**2 * learnt, of_both - of_level * of_both * learnt
            log_weight += likelihood
        level, slope = level + slope, slope * _SLOPE_KEPT
        of_level = of_level + 2 * of_both + of_slope + _WANDER**2
        of_both = (of_both + of_slope) * _SLOPE_KEPT
        of_slope = of_slope * _SLOPE_KEPT**2 + _SLOPE**2 * (1 - _SLOPE_KEPT**2)
        weight, moving = special.softmax(log_weight), special.softmax(log_weight[~_IS_STILL])
        mean = moving @ level[~_IS_STILL]
        # Over the half year to the middle of a year ahead, a slope acts like this much wandering.
        drift = _WANDER**2 + 6 * (of_slope + slope**2)
        found[:, month] = (
            np.exp(mean),
            weight[_IS_STILL].sum(),
            moving @ (of_level + (level - mean) ** 2)[~_IS_STILL],
            moving @ drift[~_IS_STILL],
            weight @ _SCATTER**2,
        )
    return found


def _poisson_step(count: float, log_mean: Floats, spread: Floats) -> tuple[Floats, Floats, Floats]:
    """Given the count: how far the normal `log_mean` shifts, its variance then, and the log-likelihood."""
    # The mode solves count − exp(log_mean + shift) = shift / spread, which is Wright's omega function.
    mean = special.wrightomega(log_mean + count * spread + np.log(spread)) / spread
    shift, variance = spread * (count - mean), 1 / (mean + 1 / spread)
    likelihood = count * (log_mean + shift) - mean - shift**2 / (2 * spread) + np.log(variance / spread) / 2
    # The mean of a skewed posterior lies below its mode, which matters in months with no failure.
    return shift - mean * variance**2 / 2, variance, likelihood
