"""Whether counts scatter more than Poisson's law allows, and by what factor."""

import numpy as np
import polars as pl
from numpy.typing import ArrayLike, NDArray
from scipy import special

from gridrel.estimation.sample import Floats

SIGNIFICANCE = 0.05
# Under this, Student's t grows so fast that two unlike assets would leave their class's rate unknown.
_LEAST_FREEDOM = 4


def is_overdispersed(dispersion: ArrayLike, freedom: ArrayLike) -> NDArray[np.bool_]:
    return special.chdtrc(freedom, np.multiply(dispersion, freedom)) < SIGNIFICANCE


def scatter(count: str, exposure: str) -> pl.Expr:
    """Aggregate a group's members (assets or months) to a struct: `dispersion`, `freedom`, `count`.

    The dispersion is the variance that a bootstrap over the members would give the total, over Poisson's.
    Unlike Pearson's statistic, it is not swamped by one member that failed after an hour of service.
    """
    share = pl.col(exposure) / pl.col(exposure).sum()
    return sparse_scatter(count, share, (share**2).sum())


def sparse_scatter(count: str, share: pl.Expr, concentration: pl.Expr) -> pl.Expr:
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


def widening(scattered: pl.Series) -> Floats:
    """The factor on the variance for each result of `scatter`: 1 unless its dispersion is significant.

    A dispersion measured on few members is itself unsure, so it is raised as Student's t raises 1.96.
    """
    dispersion, freedom, count = (
        scattered.struct.field(name).to_numpy() for name in ("dispersion", "freedom", "count")
    )
    unsure = (special.stdtrit(np.maximum(freedom, _LEAST_FREEDOM), 0.975) / special.ndtri(0.975)) ** 2
    factor = np.minimum(dispersion * unsure, count)  # at worst, all the events are one
    return np.where(is_overdispersed(dispersion, freedom), np.maximum(factor, 1), 1.0)
