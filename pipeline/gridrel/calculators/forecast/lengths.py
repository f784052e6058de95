"""How unlike in length a class's events are, as far as they fall within a horizon."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
import polars as pl
from polars import col

from gridrel.model.arrays import Floats

# Fewer finished events say too little about the tail of their lengths.
ENOUGH_EVENTS = 10
# The shares of the horizon that are left when an event begins.
_LEFT = pl.DataFrame({"left": [0.125, 0.375, 0.625, 0.875]})


@dataclass(frozen=True)
class Lengths:
    """The lengths of a class's events as multiples of their mean, and the chance of each."""

    multiples: Floats
    chances: Floats

    @property
    def relative_variance(self) -> float:
        return float(self.chances @ self.multiples**2) - 1


def _lognormal_lengths(sigma: float = 1) -> Lengths:
    edges = [-np.inf, *np.arange(-2.5, 4.1, 0.5), np.inf]
    chances = np.diff([NormalDist().cdf(edge) for edge in edges])
    shares_of_mean = np.diff([NormalDist().cdf(edge - sigma) for edge in edges])
    return Lengths(shares_of_mean / chances, chances)


ASSUMED_LENGTHS = _lognormal_lengths()

ClassLengths = dict[tuple[str, str], Lengths]


def class_lengths(experience: pl.DataFrame, horizon_h: float) -> ClassLengths:
    """By (asset_class, kind), where enough events have finished. Lengths are in equivalent hours."""
    keys, count = ("asset_class", "kind"), col("count")
    inside_h = col("equivalent_h") * (col("left") * horizon_h * count / col("hours")).clip(upper_bound=1)
    bins = (
        experience.lazy()
        .filter(count > 0, col("kind") != "work", count.sum().over(keys) >= ENOUGH_EVENTS)
        .join(_LEFT.lazy(), how="cross", maintain_order="left_right")
        .group_by(*keys, size=(inside_h / count).log(1.5).floor(), maintain_order=True)
        .agg(count.sum(), hours=inside_h.sum())
        .group_by(keys, maintain_order=True)
        .agg(chances=count / count.sum(), shares=col("hours") / col("hours").sum())
        .collect()
    )
    return {
        (name, kind): Lengths(np.divide(shares, chances), np.array(chances))
        for name, kind, chances, shares in bins.iter_rows()
    }
