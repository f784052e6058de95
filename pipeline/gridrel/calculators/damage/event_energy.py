"""Each event's energy: directly for a full outage, and by its MW for one of several deratings."""

import polars as pl

from gridrel.calculators.damage.dispatch import AMOUNTS, stretch_energy

# Deratings of one lane lose the same at any moment, for each MW that they take.
_LANE = ("asset_id", "month", "is_forced")


def event_energy(
    losses: pl.DataFrame, states: pl.DataFrame, schedule: pl.DataFrame, prices: pl.DataFrame
) -> pl.DataFrame:
    """Add AMOUNTS to losses; a loss may come back in several rows.

    `losses` has asset_id, month, start_utc, end_utc, is_forced, is_full_outage, mw_lost, is_unrated (the
    asset has no capacity) and the demand_share of a full outage.
    `states` has the disjoint stretches in which an asset is derated, with the other
    columns of a stretch.
    """
    mw, is_direct = pl.col("mw_lost"), pl.col("is_full_outage") | pl.col("is_unrated")
    outages = losses.filter(is_direct).with_columns(
        is_running=False, capacity_mw=mw, unit_lost_mw=mw, forced_lost_mw=mw * pl.col("is_forced")
    )
    parts = (
        stretch_energy(outages, schedule, prices),
        _derating_energy(losses.filter(~is_direct), states, schedule, prices),
    )
    untimed_columns = [name for name in losses.columns if name not in ("start_utc", "end_utc")]
    return pl.concat(part.select(*untimed_columns, *AMOUNTS) for part in parts)


def _derating_energy(
    deratings: pl.DataFrame, states: pl.DataFrame, schedule: pl.DataFrame, prices: pl.DataFrame
) -> pl.DataFrame:
    """A derating's amounts are its MW times the difference of two readings of its lane's meters.

    Pairing each derating with each state under it would be quadratic where many overlap.
    """
    lanes = deratings.select(_LANE).unique().with_row_index("lane")
    deratings = deratings.join(lanes, on=_LANE)
    forced_mw = pl.col("forced_lost_mw")
    has_loss = pl.when("is_forced").then(forced_mw > 0).otherwise(pl.col("unit_lost_mw") > forced_mw)
    states = states.join(lanes, on=["asset_id", "month"]).filter(has_loss).with_row_index("state")
    edges = _edges(deratings, states)
    stretches = (
        edges.with_columns(end_utc=pl.col("moment").shift(-1))
        .filter(pl.col("state") >= 0)
        .select("edge", "end_utc", start_utc="moment", state=pl.col("state").cast(pl.UInt32))
        .join(states.drop("start_utc", "end_utc"), on="state")
        .with_columns(mw_lost=1.0, is_full_outage=False, demand_share=pl.col("is_running").cast(pl.Float64))
    )
    per_mw = (
        stretch_energy(stretches, schedule, prices).group_by(pl.col("edge") + 1).agg(pl.col(AMOUNTS).sum())
    )
    # Each lane's meters start from 0, which keeps the differences precise.
    moving = [name for name in AMOUNTS if (per_mw[name] != 0).any()]
    meters = (
        edges.join(per_mw, on="edge", how="left", maintain_order="left")
        .select("lane", pl.col(AMOUNTS).fill_null(0))
        .with_columns(pl.col(name).cum_sum().over("lane") for name in moving)
    )

    def reading(moment: str) -> pl.DataFrame:
        own = deratings.select("lane", moment=moment)
        return meters[own.join(edges, on=["lane", "moment"], maintain_order="left")["edge"]]

    before, after = reading("start_utc"), reading("end_utc")
    return deratings.with_columns((after[name] - before[name]) * deratings["mw_lost"] for name in AMOUNTS)


def _edges(deratings: pl.DataFrame, states: pl.DataFrame) -> pl.DataFrame:
    """Every moment at which something changes in a lane, with the state from then on, or -1 for none."""
    marks = (
        deratings.select("lane", moment="start_utc"),
        deratings.select("lane", moment="end_utc"),
        states.select("lane", pl.col("state").cast(pl.Int64), moment="start_utc"),
        states.select("lane", state=pl.lit(-1, pl.Int64), moment="end_utc"),
    )
    return (
        pl.concat(marks, how="diagonal")
        .group_by("lane", "moment")
        .agg(pl.col("state").max())
        .sort("lane", "moment")
        .with_columns(pl.col("state").forward_fill())
        .with_row_index("edge")
    )
