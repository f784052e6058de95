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
    groups = exposure.filter(pl.col("count") > 0).group_by("asset_class", "kind", maintain_order=True)
    return [
        _source(rows, lengths.get((name, kind), ASSUMED_LENGTHS), in_energy) for (name, kind), rows in groups
    ]


def _source(rows: pl.DataFrame, spread: Lengths, in_energy: bool) -> Source:
    count, hours = rows["count"].to_numpy(), rows["hours"].to_numpy()
    in_time = rows["lost_mwh" if in_energy else "time_cost"].to_numpy()
    once = np.zeros(rows.height) if in_energy else rows["once_cost"].to_numpy()
    # An asset cannot fail while it is out, so its downtime varies less than a Poisson sum would: by the
    # square of its uptime share, as in an alternating renewal process.
    damping = np.maximum(1 - hours / YEAR_H, 0.1) ** 2
    # Nor does an event outlast the year. Events made smaller are made more frequent, to keep the mean.
    multiples = np.minimum(spread.multiples, (YEAR_H * count / hours)[:, None]) * damping[:, None]
    events = count / (multiples @ spread.chances)
    losses = (once / events)[:, None] + (in_time / count)[:, None] * multiples
    counts = events[:, None] * spread.chances

    whole = np.abs(once) + np.abs(in_time)
    weight = np.sqrt(damping) / (whole.sum() or 1)
    of_rate = _estimate_variance(rows, "failure_gamma_shape", whole * weight, 1, np.inf)
    # Beyond a relative variance of 1 the gamma factor would pile up at 0, and put the median year there.
    of_length = _estimate_variance(
        rows, "repair_gamma_shape", np.abs(in_time) * weight, spread.relative_variance, 1
    )
    return Source(losses.ravel(), counts.ravel(), of_rate + of_length)


def _estimate_variance(
    rows: pl.DataFrame, shape: str, shares: Floats, per_event: float, ceiling: float
) -> float:
    """The relative variance that one estimate gives a source, of whose mean the assets have these shares.

    It is the larger of what the class's own count allows and what the assets' posteriors add up to.
    """
    own = np.minimum(1 / rows[shape].fill_null(np.inf).to_numpy(), ceiling)
    # A rate set by hand has no shape, and is taken as certain. Deratings have only their class's count.
    is_estimated = (own > 0) | (rows["kind"] == "derating").to_numpy()
    of_class = min(per_event / max(rows["seen"].to_numpy().min(), 1), ceiling)
    return float(max(shares[is_estimated].sum() ** 2 * of_class, shares**2 @ own))
