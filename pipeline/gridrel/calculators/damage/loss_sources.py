"""From expected costs to random ones: how many events there will be, and how long each will last."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np
import polars as pl

from gridrel.calculators.damage.distribution import Source, total_loss
from gridrel.model.arrays import Floats
from gridrel.model.years import HOURS_PER_YEAR

# Fewer finished events say too little about the tail of their lengths.
ENOUGH_EVENTS = 10
TAIL_LEVEL = 0.9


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

Columns = dict[str, np.ndarray]
ClassLengths = dict[tuple[str, str], Lengths]


def class_lengths(experience: pl.DataFrame) -> ClassLengths:
    """By (asset_class, kind), where enough events have finished."""
    bins = (
        experience.filter(pl.col("count") > 0)
        .group_by("asset_class", "kind", "bin", maintain_order=True)
        .agg(pl.col("count", "hours").sum())
    )
    found = {}
    for key, own in _by_source(bins, ("count", "hours")):
        if own["count"].sum() >= ENOUGH_EVENTS:
            chances = own["count"] / own["count"].sum()
            found[key] = Lengths(own["hours"] / own["hours"].sum() / chances, chances)
    return found


def loss_sources(expected: pl.DataFrame, lengths: ClassLengths, *, in_energy: bool = False) -> list[Source]:
    """A source for each class and kind: its assets share the error of the class's estimates."""
    # A logged repair cost is paid once, but is as uneven as the lengths: long repairs are the dear ones.
    logged = pl.col("logged_repair_cost")
    losses = {
        "once": (pl.col("once_cost") - logged) * (not in_energy),
        "in_time": pl.col("lost_mwh") if in_energy else pl.col("time_cost") + logged,
        # A rate set by hand has no shape, and is taken as certain. Deratings have only their class's count.
        "rate_variance": (1 / pl.col("failure_gamma_shape")).fill_null(0),
        "length_variance": (1 / pl.col("repair_gamma_shape")).fill_null(0),
        "is_derating": pl.col("kind") == "derating",
    }
    rows = expected.filter(pl.col("count") > 0).with_columns(**losses)
    groups = _by_source(rows, ("count", "hours", "seen", *losses))
    return [_source(own, lengths.get(key, ASSUMED_LENGTHS)) for key, own in groups]


def year_figures(
    expected: pl.DataFrame, lengths: ClassLengths, *, in_energy: bool = False
) -> dict[str, float]:
    """The year's total loss: expected, p50, p90 and cvar, none above what a whole year out would lose."""
    sources = loss_sources(expected, lengths, in_energy=in_energy)
    total = total_loss(sources)
    all_year = pl.col("lost_mwh" if in_energy else "time_cost").abs() * HOURS_PER_YEAR / pl.col("hours")
    ceiling = float(expected.group_by("asset_id").agg(most=all_year.max())["most"].sum())
    if total.tail_mean(TAIL_LEVEL) > ceiling:
        once = [] if in_energy else loss_sources(expected.with_columns(time_cost=0.0), lengths)
        total = replace(total, values=total.values.clip(max=ceiling + total_loss(once).quantile(0.9999)))
    return {
        "expected": sum(source.mean for source in sources),
        "p50": total.quantile(0.5),
        "p90": total.quantile(TAIL_LEVEL),
        "cvar": total.tail_mean(TAIL_LEVEL),
    }


def _by_source(rows: pl.DataFrame, columns: Sequence[str]) -> Iterator[tuple[tuple[str, str], Columns]]:
    arrays = {name: rows[name].to_numpy() for name in columns}
    places = rows.with_row_index().group_by("asset_class", "kind", maintain_order=True).agg("index")
    for name, kind, index in places.iter_rows():
        yield (name, kind), {column: values.take(index) for column, values in arrays.items()}


def _source(rows: Columns, spread: Lengths) -> Source:
    count, hours, once, in_time = (rows[name] for name in ("count", "hours", "once", "in_time"))
    # An asset cannot fail while it is out, so its downtime varies less than a Poisson sum would: by the
    # square of its uptime share, as in an alternating renewal process.
    damping = np.maximum(1 - hours / HOURS_PER_YEAR, 0.1) ** 2
    # Nor does an event outlast the year. Events made smaller are made more frequent, to keep the mean.
    multiples = np.minimum(spread.multiples, (HOURS_PER_YEAR * count / hours)[:, None]) * damping[:, None]
    events = count / (multiples @ spread.chances)
    losses = (once / events)[:, None] + (in_time / count)[:, None] * multiples
    counts = events[:, None] * spread.chances

    whole = np.abs(once) + np.abs(in_time)
    weight = np.sqrt(damping) / (whole.sum() or 1)
    of_rate = _estimate_variance(rows, "rate_variance", whole * weight, 1, np.inf)
    # Beyond a relative variance of 1 the gamma factor would pile up at 0, and put the median year there.
    of_length = _estimate_variance(
        rows, "length_variance", np.abs(in_time) * weight, spread.relative_variance, 1
    )
    return Source(losses.ravel(), counts.ravel(), of_rate + of_length)


def _estimate_variance(rows: Columns, column: str, shares: Floats, per_event: float, ceiling: float) -> float:
    """The relative variance that one estimate gives a source, of whose mean the assets have these shares.

    It is the larger of what the class's own count allows and what the assets' posteriors add up to.
    """
    own = np.minimum(rows[column], ceiling)
    is_estimated = (own > 0) | rows["is_derating"]
    of_class = min(per_event / max(rows["seen"].min(), 1), ceiling)
    return float(max(shares[is_estimated].sum() ** 2 * of_class, shares**2 @ own))
