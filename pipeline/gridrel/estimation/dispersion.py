"""Whether counts scatter more than Poisson's law allows, and by what factor."""

import numpy as np
import polars as pl
from numpy.typing import ArrayLike
from scipy import special

from gridrel.model.arrays import Floats, Mask

SIGNIFICANCE = 0.05
# Under this, Student's t grows so fast that two unlike assets would leave their class's rate unknown.
_LEAST_FREEDOM = 4


def is_overdispersed(dispersion: ArrayLike, freedom: ArrayLike) -> Mask:
    p_value: Floats = special.chdtrc(freedom, np.multiply(dispersion, freedom))
    return p_value < SIGNIFICANCE


def count_dispersion(count: str, exposure: str) -> pl.Expr:
    """Aggregate a group's members (assets or months) to a struct: `dispersion`, `freedom`, `count`.

    The dispersion is the variance that a bootstrap over the members would give the total, over Poisson's.
    Unlike Pearson's statistic, it is not swamped by one member that failed after an hour of service.
    """
    share = pl.col(exposure) / pl.col(exposure).sum()
    return sparse_dispersion(count, share, (share**2).sum())


def sparse_dispersion(count: str, share: pl.Expr, concentration: pl.Expr) -> pl.Expr:
    """The same where members with no count may have no row; `concentration` is Σ share² over them all."""
    counts = pl.col(count).cast(pl.Float64)
    total = counts.sum()
    squares = (counts**2).sum() - 2 * total * (counts * share).sum() + total**2 * concentration
    # Nothing can be told where one member holds nearly all the exposure.
    is_defined = (total > 0) & (concentration < 0.9)
    dispersion = squares.clip(0) / (total * (1 - concentration))
    return pl.struct(
        dispersion=pl.when(is_defined).then(dispersion),
        freedom=pl.when(is_defined).then(1 / concentration - 1),
        count=total,
    )


def variance_inflation(dispersions: pl.Series) -> Floats:
    """The factor on the variance for each result of `count_dispersion`: 1 unless it is significant.

    A dispersion measured on few members is itself unsure, so it is raised as Student's t raises 1.96.
    """
    dispersion, freedom, count = (
        dispersions.struct.field(name).to_numpy() for name in ("dispersion", "freedom", "count")
    )
    unsure = (special.stdtrit(np.maximum(freedom, _LEAST_FREEDOM), 0.975) / special.ndtri(0.975)) ** 2
    factor = np.minimum(dispersion * unsure, count)  # at worst, all the events are one
    return np.where(is_overdispersed(dispersion, freedom), np.maximum(factor, 1), 1.0)
