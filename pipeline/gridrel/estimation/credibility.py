"""Bühlmann-Straub credibility: shrinkage for means of long-tailed amounts, such as repair times.

Arrays have a row for each moment and a column for each asset of one class.
"""

import numpy as np

from gridrel.model.arrays import Floats


def credibility_constant(weights: Floats, sums: Floats, squares: Floats, observations: Floats) -> Floats:
    """k, the variance within assets over that between them; infinite where assets look alike.

    `sums` and `squares` are each asset's Σ weight × x and Σ weight × x² over its `observations`.
    """
    is_seen = weights > 0
    with np.errstate(all="ignore"):
        explained = np.where(is_seen, sums**2 / weights, 0).sum(axis=1)
        total, assets = weights.sum(axis=1), is_seen.sum(axis=1)
        freedom = observations.sum(axis=1) - assets
        within = np.maximum(squares.sum(axis=1) - explained, 0) / freedom
        between = (explained - sums.sum(axis=1) ** 2 / total - (assets - 1) * within) / (
            total - (weights**2).sum(axis=1) / total
        )
        is_known = (assets > 1) & (freedom > 0) & (between > 0)
        return np.where(is_known, np.maximum(within / between, 1e-9), np.inf)[:, None]


def credibility_estimate(sums: Floats, weights: Floats, class_mean: Floats, constant: Floats) -> Floats:
    """Each asset's mean with the weight `constant` of the class mean mixed in."""
    return class_mean + (sums - class_mean * weights) / (weights + constant)
