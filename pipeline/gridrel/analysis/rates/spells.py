"""The three clocks, as rows of entry, time and event. They are never mixed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context
from gridrel.analysis.rates.counts import ORIGINS, RATE_KEYS
from gridrel.estimation.uptimes import uptime_spells
from gridrel.model.selection import Selection
from gridrel.model.years import DAYS_PER_YEAR
from gridrel.model.zones import midnight_utc

TIME_UNITS = {"uptime": "h", "repair": "h", "life": "years"}


@dataclass(frozen=True)
class Spells:
    rows: pl.DataFrame  # the group's keys, asset_id, entry, time, event
    groups: pl.DataFrame  # every group, also one with no rows, and counts of what it had to leave out


def spells_of(context: Context, selection: Selection, clock: str, by: str = "class") -> Spells:
    return {"uptime": _uptimes, "repair": _repairs, "life": _lives}[clock](context, selection, by)


def spells_until(context: Context, clock: str, ends: Sequence[datetime]) -> Iterator[pl.DataFrame]:
    """The whole fleet's spells as they stood at each of several moments."""
    if clock != "uptime":
        return (spells_of(context, replace(context.observed, end_utc=end), clock).rows for end in ends)
    history = replace(context.observed, end_utc=max(ends))
    marks = context.query("statistics/service_clock", history, origin=None, ends=tuple(ends))
    return (rows for rows, _assets in uptime_spells(marks, history.start_utc, ends))


def _uptimes(context: Context, selection: Selection, by: str) -> Spells:
    keys, origin, ends = RATE_KEYS[by], by if by in ORIGINS else None, (selection.end_utc,)
    marks = context.query("statistics/service_clock", selection, origin=origin, ends=ends)
    [(rows, assets)] = uptime_spells(marks, selection.start_utc, ends, by_origin=bool(origin))
    if origin:
        rows = rows.rename({"origin": origin})
        members = (
            rows.select(keys).unique().join(assets.group_by("asset_class").len("assets"), on="asset_class")
        )
    else:
        members = assets.group_by(keys).len("assets")
    used = rows.group_by(keys).agg(used=col("asset_id").n_unique())
    groups = members.join(used, on=keys, how="left", nulls_equal=True)
    return Spells(rows, groups.select(*keys, assets_left_out=col("assets") - col("used").fill_null(0)))


def _repairs(context: Context, selection: Selection, by: str) -> Spells:
    keys, origin = RATE_KEYS[by], by if by in ORIGINS else None
    rows = context.query("statistics/repair_spells", selection, origin=origin).rename(
        {"origin": origin or "origin"}
    )
    groups = rows.group_by(keys).agg(unknown_starts=col("is_carried_in").sum())
    if not origin:
        everyone = context.query("statistics/watched", selection).select(keys).unique()
        groups = everyone.join(groups, on=keys, how="left", nulls_equal=True)
    rows = rows.filter(~col("is_carried_in")).with_columns(col("entry").clip(0, col("time")))
    return Spells(rows.sort("asset_id", "time"), groups)


def _lives(context: Context, selection: Selection, by: str) -> Spells:
    register_from = context.settings.statistics.register_from
    if register_from and selection.start_utc == context.observed.start_utc:
        selection = replace(selection, start_utc=midnight_utc(register_from, selection.timezone))
    rows = context.query("statistics/lives", selection, days_per_year=DAYS_PER_YEAR)
    is_earlier = col("is_retired_earlier")
    is_usable = (col("time") >= col("entry")) & ~is_earlier
    groups = rows.group_by(RATE_KEYS[by]).agg(
        undated_assets=(col("time").is_null() & ~is_earlier).sum(),
        retired_earlier=is_earlier.sum(),
        unexplained_retirements=(col("is_reason_unknown") & is_usable).sum(),
    )
    return Spells(rows.filter(is_usable), groups)
