"""Which elements fail in each sample, when, and into which scenario.

Only horizons with a failure are drawn. The chance of having one is known exactly and weighs them all,
so a study of rare failures is as precise as one of common ones.
"""

import math
from dataclasses import dataclass

import numpy as np

from gridrel.model.arrays import Floats, Integers

_FEWEST_WITH_FAILURE = 2000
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


def chance_of_any(chances: Floats) -> float:
    with np.errstate(divide="ignore"):
        return abs(float(np.expm1(np.log1p(-chances).sum())))


def disturbed_samples(chances: Floats, samples: int) -> int:
    """As many horizons with a failure as `samples` plain ones would hold, but never only a few."""
    of_any = chance_of_any(chances)
    return max(math.ceil(samples * of_any), min(samples, _FEWEST_WITH_FAILURE)) if of_any else 0


def sample_failures(chances: Floats, scenario_shares: Floats, count: int, seed: int) -> SampledFailures:
    """`count` samples, each with one failure or more. `scenario_shares` is elements × scenarios."""
    is_lowest = np.cumsum(chances * np.cumprod(np.append(1, 1 - chances[:-1])))
    random = np.random.default_rng([seed, 0])
    # The lowest-numbered element to fail, and its draws, are spread evenly; those after it fail freely.
    evenly = (random.random(3) + np.arange(count)[:, None] * _EVEN_STEPS) % 1
    strata = (np.arange(count) + random.random(count)) / max(count, 1)
    lowest = np.searchsorted(is_lowest, strata * is_lowest[-1], side="right")
    parts = []
    for element, chance in enumerate(chances):
        earlier, own = np.searchsorted(lowest, [element, element + 1])
        # A stream of its own keeps an element's draws in step from one month of a trend to the next.
        free = np.random.default_rng([seed, 2, element]).random((earlier, 4))
        also = np.flatnonzero(free[:, 3] < chance)
        sample = np.append(also, np.arange(earlier, own))
        choice, time, uniform = np.vstack([free[also, :3], evenly[earlier:own]]).T
        scenario = np.searchsorted(np.cumsum(scenario_shares[element]), choice, side="right")
        parts.append((sample, np.full(sample.size, element), scenario, time, uniform))
    return SampledFailures(*map(np.concatenate, zip(*parts, strict=True)))
