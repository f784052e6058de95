"""Which elements fail in each sample, when, and into which scenario.

Only horizons with a failure are drawn. The chance of having one is known exactly and weighs them all,
so a study of rare failures is as precise as one of common ones.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from gridrel.calculators.risk.model import RiskModel
from gridrel.model.arrays import Floats, Integers

_FEWEST_WITH_FAILURE = 2000
# Each repeated failure may need a transient run, so a study of very frequent ones draws fewer horizons.
_MOST_REPEATS_PER_SAMPLE, _FEWEST_WITH_REPEATS = 10, 50
# Multiples of these, from a random start, fill the unit cube more evenly than random points do.
_EVEN_STEPS = np.sqrt([2, 3, 7]) % 1


@dataclass(frozen=True)
class SampledFailures:
    """A row a failure."""

    sample: Integers
    element: Integers
    scenario: Integers  # the number of scenarios, for a failure that starts none
    time: Floats  # as a share of the horizon
    uniform: Floats  # uniform; decides a scenario that has a table
    point: Integers  # the operating point that it meets


def chance_of_any(chances: Floats) -> float:
    with np.errstate(divide="ignore"):
        return abs(float(np.expm1(np.log1p(-chances).sum())))


def disturbed_samples(model: RiskModel) -> int:
    """As many horizons with a failure as `samples` plain ones would hold, but never only a few."""
    of_any, samples = chance_of_any(model.chances), model.samples
    if not of_any:
        return 0
    count = max(math.ceil(samples * of_any), min(samples, _FEWEST_WITH_FAILURE))
    repeats = max(float((model.expected_failures - model.chances).sum()) / of_any, 1)
    return min(count, max(math.ceil(samples * _MOST_REPEATS_PER_SAMPLE / repeats), _FEWEST_WITH_REPEATS))


def sample_failures(model: RiskModel) -> SampledFailures:
    """Samples with one failure or more. The elements' first failures in a sample share an operating point."""
    chances, seed, count = model.chances, model.seed, disturbed_samples(model)
    is_lowest = np.cumsum(chances * np.cumprod(np.append(1, 1 - chances[:-1])))
    random = np.random.default_rng([seed, 0])
    # The lowest-numbered element to fail, and its draws, are spread evenly; those after it fail freely.
    evenly = (random.random(3) + np.arange(count)[:, None] * _EVEN_STEPS) % 1
    strata = (np.arange(count) + random.random(count)) / max(count, 1)
    lowest = np.searchsorted(is_lowest, strata * is_lowest[-1], side="right")
    parts = []
    for element, (chance, expected) in enumerate(zip(chances, model.expected_failures, strict=True)):
        earlier, own = np.searchsorted(lowest, [element, element + 1])
        # A stream of its own keeps an element's draws in step from one month of a trend to the next.
        free = np.random.default_rng([seed, 2, element]).random((earlier, 4))
        also = np.flatnonzero(free[:, 3] < chance)
        sample = np.append(also, np.arange(earlier, own))
        draws, firsts = np.vstack([free[also, :3], evenly[earlier:own]]), sample.size
        if chance and (rate := _poisson_mean(expected / chance)):
            sample, draws = _with_repeats(sample, draws, rate, np.random.default_rng([seed, 3, element]))
        choice, time, uniform = draws.T
        scenario = np.searchsorted(np.cumsum(model.scenario_shares[element]), choice, side="right")
        is_repeat = np.arange(sample.size) >= firsts
        parts.append((sample, np.full(sample.size, element), scenario, time, uniform, is_repeat))
    sample, elements, scenario, time, uniform, is_repeat = map(np.concatenate, zip(*parts, strict=True))
    point = np.where(is_repeat, count + np.cumsum(is_repeat) - 1, sample)
    return SampledFailures(sample, elements, scenario, time, uniform, point)


def _poisson_mean(if_any: float) -> float:
    """The m for which m / (1 − e^−m), the mean of a Poisson count that is not 0, is `if_any`."""
    if if_any < 1 + 1e-6:
        return 2 * (if_any - 1)
    return float(if_any + special.lambertw(-if_any * math.exp(-if_any)).real)


def _with_repeats(
    sample: Integers, draws: Floats, rate: float, random: np.random.Generator
) -> tuple[Integers, Floats]:
    """A Poisson process, given that it has a point: its first point, and then those in the time left."""
    draws[:, 1] = first = -np.log1p(draws[:, 1] * math.expm1(-rate)) / rate
    of = np.repeat(np.arange(sample.size), random.poisson(rate * np.maximum(1 - first, 0)))
    # A Latin hypercube, so that a rare scenario or accident gets its share of the repeats.
    later = np.column_stack([(random.permutation(of.size) + random.random(of.size)) for _ in range(3)])
    later /= max(of.size, 1)
    later[:, 1] = first[of] + later[:, 1] * (1 - first[of])
    return np.append(sample, sample[of]), np.vstack([draws, later])
