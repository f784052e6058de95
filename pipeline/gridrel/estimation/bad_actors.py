"""Which assets fail more often than the rest of their class by more than chance explains."""

import numpy as np
from scipy import special

from gridrel.estimation.sample import Floats


def excess_p_values(count: Floats, class_count: Floats, exposure_share: Floats, widening: Floats) -> Floats:
    """The chance of at least `count` of the class's failures falling to an asset that is like the rest.

    The exact binomial tail, on counts divided by `widening` where failures come in bursts.
    """
    tail = special.betainc(count / widening, (class_count - count) / widening + 1, exposure_share)
    return np.where(count > 0, tail, 1.0)


def holm_adjusted(p_values: Floats) -> Floats:
    """Holm's p-values: flagging those under 5% accuses any sound asset in at most 5% of fleets."""
    order = np.argsort(p_values)
    adjusted = np.empty_like(p_values)
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(p_values.size, 0, -1))
    return np.minimum(adjusted, 1)
