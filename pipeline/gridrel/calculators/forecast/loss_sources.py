"""From expected losses to random ones: how many events there will be, and how long each will last."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import polars as pl
from polars import col

from gridrel.calculators.forecast.distribution import Distribution, Source, total_loss
from gridrel.calculators.forecast.events import IS_NEW
from gridrel.calculators.forecast.lengths import ASSUMED_LENGTHS, ClassLengths, Lengths
from gridrel.model.arrays import Floats

TAIL_LEVEL = 0.9

Columns = dict[str, np.ndarray]


def loss_sources(expected: pl.DataFrame, lengths: ClassLengths, *, in_energy: bool = False) -> list[Source]:
    """A source for the new events of each class and kind, whose assets share the error of its estimates;
    one for each asset's outage under way; and one for all that is stated."""
    # A logged repair cost is paid once, but is as uneven as the lengths: long repairs are the dear ones.
    logged = col("logged_repair_cost")
    # A peaker that runs more fails more often, and is also more often wanted while it is out.
    by_use = 1 if in_energy else (2 - col("needed_share")) ** 2
    losses = {
        "class_variance": col("class_variance") + col("use_variance").fill_null(0) * by_use,
        "once": pl.lit(0.0) if in_energy else col("once_cost") - logged,
        "in_time": col("lost_mwh").fill_null(0) if in_energy else col("time_cost") + logged,
        # A rate set by hand has no shape, and is taken as certain. Deratings have only their class's count.
        "rate_variance": (1 / col("failure_gamma_shape")).fill_null(0),
        "length_variance": (1 / col("repair_gamma_shape")).fill_null(0),
        "is_derating": col("kind") == "derating",
    }
    rows = expected.with_columns(**losses)
    columns = ("count", "hours", "horizon_h", "seen", *losses)
    groups = _by_source(rows.filter(IS_NEW, col("count") > 0), columns)
    sources = [_source(own, lengths.get(key, ASSUMED_LENGTHS)) for key, own in groups]
    begun = rows.filter(~IS_NEW)
    for loss, remainder in begun.drop_nulls("remainder").select("in_time", "remainder").iter_rows():
        multiples, chances = np.reshape(remainder, (2, -1))
        sources.append(Source(loss * multiples, chances, is_single=True))
    if certain := begun.filter(col("remainder").is_null())["in_time"].sum():
        sources.append(Source(np.array([certain]), np.ones(1), is_single=True))
    return sources


def loss_distribution(
    expected: pl.DataFrame, lengths: ClassLengths, *, in_energy: bool = False
) -> tuple[float, Distribution]:
    """The mean of the total loss, and its law, which stops at what being out all the time would lose."""
    sources = loss_sources(expected, lengths, in_energy=in_energy)
    total = total_loss([source.centred() for source in sources])
    all_along = col("lost_mwh" if in_energy else "time_cost").abs() * col("horizon_h") / col("hours")
    ceiling = float(expected.group_by("asset_id").agg(most=all_along.max())["most"].sum())
    if total.tail_mean(TAIL_LEVEL) > ceiling:
        once = [] if in_energy else loss_sources(expected.with_columns(time_cost=0.0), lengths)
        total = replace(total, values=total.values.clip(max=ceiling + total_loss(once).quantile(0.9999)))
    return sum(source.mean for source in sources), total


def year_figures(
    expected: pl.DataFrame, lengths: ClassLengths, *, in_energy: bool = False
) -> dict[str, float]:
    mean, total = loss_distribution(expected, lengths, in_energy=in_energy)
    return {
        "expected": mean,
        "p50": total.quantile(0.5),
        "p90": total.quantile(TAIL_LEVEL),
        "cvar": total.tail_mean(TAIL_LEVEL),
    }


def loss_range(
    expected: pl.DataFrame, lengths: ClassLengths, level: float, *, in_energy: bool = False
) -> tuple[float, float, float]:
    """The mean and an interval. A rare loss has its mean beyond the quantiles, which move to hold it."""
    mean, total = loss_distribution(expected, lengths, in_energy=in_energy)
    return mean, min(total.quantile((1 - level) / 2), mean), max(total.quantile((1 + level) / 2), mean)


def _by_source(rows: pl.DataFrame, columns: Sequence[str]) -> Iterator[tuple[tuple[str, str], Columns]]:
    arrays = {name: rows[name].to_numpy() for name in columns}
    places = rows.with_row_index().group_by("asset_class", "kind", maintain_order=True).agg("index")
    for name, kind, index in places.iter_rows():
        yield (name, kind), {column: values.take(index) for column, values in arrays.items()}


def _source(rows: Columns, spread: Lengths) -> Source:
    count, hours, once, in_time = (rows[name] for name in ("count", "hours", "once", "in_time"))
    horizon_h = rows["horizon_h"]
    # An asset cannot fail while it is out, so its downtime varies less than a Poisson sum would: by the
    # square of its uptime share, as in an alternating renewal process.
    damping = np.maximum(1 - hours / horizon_h, 0.1) ** 2
    # Nor does an event outlast the horizon. Events made smaller are made more frequent, to keep the mean.
    multiples = np.minimum(spread.multiples, (horizon_h * count / hours)[:, None]) * damping[:, None]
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
    is_estimated = (rows["rate_variance"] > 0) | rows["is_derating"]
    of_level = (whole * weight)[is_estimated].sum() ** 2 * rows["class_variance"].max()
    return Source(losses.ravel(), counts.ravel(), of_rate + of_length + of_level)


def _estimate_variance(rows: Columns, column: str, shares: Floats, per_event: float, ceiling: float) -> float:
    """The relative variance that one estimate gives a source, of whose mean the assets have these shares.

    It is the larger of what the class's own count allows and what the assets' posteriors add up to.
    """
    own = np.minimum(rows[column], ceiling)
    is_estimated = (own > 0) | rows["is_derating"]
    of_class = min(per_event / max(rows["seen"].min(), 1), ceiling)
    return float(max(shares[is_estimated].sum() ** 2 * of_class, shares**2 @ own))
