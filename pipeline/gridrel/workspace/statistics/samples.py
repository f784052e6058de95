"""The three clocks, as rows of entry, time and event. They are never mixed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime

import polars as pl

from gridrel.model.selection import Selection
from gridrel.model.zones import midnight_utc
from gridrel.workspace.context import Context
from gridrel.workspace.statistics.observed_rates import GROUP_KEYS, ORIGINS

TIME_UNITS = {"uptime": "h", "repair": "h", "life": "years"}
# What a curve had to do without, counted for each of its groups.
LEFT_OUT = (
    "assets_left_out",
    "unknown_starts",
    "undated_assets",
    "retired_earlier",
    "unexplained_retirements",
)


@dataclass(frozen=True)
class Spells:
    rows: pl.DataFrame  # the group's keys, asset_id, entry, time, event
    groups: pl.DataFrame  # every group, also one with no rows, and some of the counts in LEFT_OUT


def spells(workspace: Context, selection: Selection, clock: str, by: str) -> Spells:
    return {"uptime": _uptimes, "repair": _repairs, "life": _lives}[clock](workspace, selection, by)


def uptime_ages(workspace: Context, selection: Selection) -> pl.DataFrame:
    """Service hours since the last failure, at the period's end, of the assets for which that is known."""

    def compute() -> pl.DataFrame:
        rows = _uptimes(workspace, selection, "class").rows
        return rows.filter("is_running").select("asset_id", age="time")

    return workspace.kept("uptime-ages", selection, compute)


def class_spells_until(
    workspace: Context, selection: Selection, clock: str, ends: list[datetime]
) -> Iterator[pl.DataFrame]:
    """The rows of `spells` by class, as they stood at each of several moments of the period."""
    if clock == "uptime":
        return (rows for rows, _assets in _uptimes_until(workspace, selection, None, ends))
    return (spells(workspace, replace(selection, end_utc=end), clock, "class").rows for end in ends)


def _uptimes_until(
    workspace: Context, selection: Selection, origin: str | None, ends: list[datetime]
) -> Iterator[tuple[pl.DataFrame, pl.DataFrame]]:
    """The spells, and the assets that were watched, up to each of `ends`; the log is read once."""
    marks = workspace.query("statistics/service_clock", selection, origin=origin, ends=ends)
    mark, clock = pl.col("mark"), pl.col("clock_h")
    watched = marks.filter(mark == "from").select("asset_id", "asset_class", "plant", from_h=clock)
    # A spell needs a known start: the end of a forced outage or, for any failure at all, commissioning.
    starts = marks.filter(
        mark.is_in(["failure", "carried_in"] if origin else ["failure", "carried_in", "new"])
    )
    is_same = (pl.col("asset_id") == pl.col("asset_id").shift(-1)) & pl.col("origin").eq_missing(
        pl.col("origin").shift(-1)
    )
    linked = (
        starts.drop("as_of")
        .sort("asset_id", "origin", "moment", mark != "new")
        .with_columns(
            next_h=pl.when(is_same).then(clock.shift(-1)),
            next_moment=pl.when(is_same).then(pl.col("moment").shift(-1)),
        )
        .filter(pl.col("next_moment").is_null() | (pl.col("next_moment") >= selection.start_utc))
    )
    for end in ends:
        assets = watched.join(marks.filter(as_of=end).select("asset_id", to_h=clock), on="asset_id")
        rows = (
            linked.filter(pl.col("moment") < end)
            .with_columns(next_h=pl.when(pl.col("next_moment") < end).then("next_h"))
            .join(assets.select("asset_id", "from_h", "to_h"), on="asset_id", maintain_order="left")
            .with_columns(
                time=(pl.coalesce("next_h", "to_h") - clock).round(6).clip(0),
                event=pl.col("next_h").is_not_null(),
                is_running=pl.col("next_h").is_null(),
            )
            .with_columns(entry=(pl.col("from_h") - clock).round(6).clip(0, pl.col("time")))
        )
        yield rows, assets


def _uptimes(workspace: Context, selection: Selection, by: str) -> Spells:
    keys, origin = GROUP_KEYS[by], by if by in ORIGINS else None
    [(rows, assets)] = _uptimes_until(workspace, selection, origin, [selection.end_utc])
    if origin:
        rows = rows.rename({"origin": origin})
        members = (
            rows.select(keys).unique().join(assets.group_by("asset_class").len("assets"), on="asset_class")
        )
    else:
        members = assets.group_by(keys).len("assets")
    used = rows.group_by(keys).agg(used=pl.col("asset_id").n_unique())
    groups = members.join(used, on=keys, how="left", nulls_equal=True)
    return Spells(rows, groups.select(*keys, assets_left_out=pl.col("assets") - pl.col("used").fill_null(0)))


def _repairs(workspace: Context, selection: Selection, by: str) -> Spells:
    keys, origin = GROUP_KEYS[by], by if by in ORIGINS else None
    rows = workspace.query("statistics/repair_spells", selection, origin=origin).rename(
        {"origin": origin or "origin"}
    )
    groups = rows.group_by(keys).agg(unknown_starts=pl.col("is_carried_in").sum())
    if not origin:
        everyone = workspace.query("statistics/watched", selection).select(keys).unique()
        groups = everyone.join(groups, on=keys, how="left", nulls_equal=True)
    rows = rows.filter(~pl.col("is_carried_in")).with_columns(pl.col("entry").clip(0, pl.col("time")))
    return Spells(rows.sort("asset_id", "time"), groups)


def _lives(workspace: Context, selection: Selection, by: str) -> Spells:
    register_from = workspace.settings.statistics.register_from
    if register_from and selection.start_utc == workspace.observed.start_utc:
        selection = replace(selection, start_utc=midnight_utc(register_from, selection.timezone))
    rows = workspace.query("statistics/lives", selection)
    is_earlier = pl.col("is_retired_earlier")
    is_usable = (pl.col("time") >= pl.col("entry")) & ~is_earlier
    groups = rows.group_by(GROUP_KEYS[by]).agg(
        undated_assets=(pl.col("time").is_null() & ~is_earlier).sum(),
        retired_earlier=is_earlier.sum(),
        unexplained_retirements=(pl.col("is_reason_unknown") & is_usable).sum(),
    )
    return Spells(rows.filter(is_usable), groups)
