"""From expected costs to random ones: how many events there will be, and how long each will last."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
import polars as pl

from gridrel.calculators.damage.distribution import Floats, Source
from gridrel.calculators.damage.year_ahead import YEAR_H

# Fewer finished events say too little about the tail of their lengths.
ENOUGH_EVENTS = 10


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


def class_lengths(experience: pl.DataFrame) -> ClassLengths:
    """By (asset_class, kind), where enough events have finished."""
    bins = (
        experience.filter(pl.col("count") > 0)
        .group_by("asset_class", "kind", "bin", maintain_order=True)
        .agg(pl.col("count", "hours").sum())
    )
    found = {}
    for (name, kind), own in bins.group_by("asset_class", "kind"):
        counts, hours = own["count"].to_numpy(), own["hours"].to_numpy()
        if counts.sum() >= ENOUGH_EVENTS:
            chances = counts / counts.sum()
            found[name, kind] = Lengths(hours / hours.sum() / chances, chances)
    return found


def loss_sources(exposure: pl.DataFrame, lengths: ClassLengths, *, in_energy: bool = False) -> list[Source]:
    """A source for each class and kind: its assets share the error of the class's estimates."""
    sources = []
    for (name, kind), rows in exposure.filter(pl.col("count") > 0).group_by(
        "asset_class", "kind", maintain_order=True
    ):
        spread = lengths.get((name, kind), ASSUMED_LENGTHS)
        count, hours = rows["count"].to_numpy(), rows["hours"].to_numpy()
        in_time = rows["lost_mwh" if in_energy else "time_cost"].to_numpy()
        once = np.zeros(rows.height) if in_energy else rows["once_cost"].to_numpy()
        # No event outlasts the year. Cut events are made more frequent, so that the mean is kept.
        multiples = np.minimum(spread.multiples, (YEAR_H * count / hours)[:, None])
        events = count / (multiples @ spread.chances)
        losses = (once / events)[:, None] + (in_time / count)[:, None] * multiples
        counts = events[:, None] * spread.chances
        sources.append(
            Source(losses.ravel(), counts.ravel(), _estimate_variance(rows, once, in_time, spread))
        )
    return sources


def _estimate_variance(rows: pl.DataFrame, once: Floats, in_time: Floats, spread: Lengths) -> float:
    """The relative variance of the source's mean: that of the rate, plus that of the mean length.

    Each is the larger of what the class's own count allows and what the assets' posteriors add up to.
    """
    sizes = np.abs(once) + np.abs(in_time)
    if sizes.sum() == 0:
        return 0
    seen = max(rows["seen"].min(), 1)  # type: ignore[type-var]
    variance = 0.0
    for column, at_stake, per_event in (
        ("failure_gamma_shape", sizes, 1),
        ("repair_gamma_shape", np.abs(in_time), spread.relative_variance),
    ):
        shapes = rows[column].fill_null(np.inf).to_numpy()
        shares = at_stake / sizes.sum()
        # A rate set by hand has no shape, and is taken as certain. Deratings have none either.
        estimated = shares[np.isfinite(shapes) | (rows["kind"][0] == "derating")].sum()
        variance += max(estimated**2 * per_event / seen, float((shares**2 / shapes).sum()))
    return variance
