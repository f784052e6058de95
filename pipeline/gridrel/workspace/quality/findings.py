"""Rejected rows and suspicions in one table, each with its place, cause and remedy."""

import polars as pl

from gridrel.model.language import N_, _
from gridrel.model.zones import to_local
from gridrel.warehouse.build import utc_now
from gridrel.workspace.context import Context
from gridrel.workspace.quality.near_misses import near_misses

SCHEMA = pl.Schema(
    {
        "severity": pl.String,
        "finding": pl.String,
        "file": pl.String,
        "sheet": pl.String,
        "row": pl.Int64,
        "asset_id": pl.String,
        "reason": pl.String,
        "cells": pl.String,
        "load": pl.Int64,
    }
)

# {a} and {b} are the figures that the check in sql/queries/quality returns.
_REASONS = {
    "loss_above_capacity": N_(
        "The loss of {a} MW is above the capacity of {b} MW; it counts as a full outage. Check both figures."
    ),
    "available_above_capacity": N_(
        "{a} MW available is above the capacity of {b} MW, so the event loses nothing. Check both figures."
    ),
    "no_loss": N_(
        "The event loses 0 MW, so it costs nothing and is no failure. For a full outage, leave the MW empty."
    ),
    "before_commissioning": N_(
        "The event starts before the asset was commissioned on {a}; earlier hours are not counted. Check "
        "both dates."
    ),
    "after_retirement": N_(
        "The event starts after the asset was retired on {a}, so it is not counted. Check both dates."
    ),
    "forced_in_future": N_("A forced event starts in the future, so it is not counted. Check its date."),
    "open_but_followed": N_(
        "The outage has no end, yet the asset has later events. It counts as still out and hides them. "
        "Load its end."
    ),
    "reopened": N_(
        "An earlier load gave this event an end and this one leaves it open. If this file is the older "
        "export, undo its load."
    ),
    "id_repeated": N_(
        "A lower row of the file has the same event id {a} and overlaps this one, so it is taken as its "
        "correction. If they are two events, give each its own id."
    ),
    "id_reused": N_(
        "Event id {a} replaced an event of this asset that began on {b}. If the numbering restarts, set "
        "ignore_event_ids = true under [input] in gridrel.toml and refresh."
    ),
    "missing_from_new_file": N_(
        "A later file of the same name no longer has this event, but it still counts. If it was corrected "
        "or removed, undo the earlier load."
    ),
    "unknown_asset": N_(
        "The asset is not in the register; it is counted with what the log says of it. Add it, or load an "
        "alias."
    ),
    "zero_capacity": N_(
        "The log gives the asset 0 MW of capacity, so it is left out. Load it in a register."
    ),
    "capacity_differs": N_(
        "The log gives a capacity of {a} MW, but {b} MW is used. Check the register and the log."
    ),
    "no_capacity": N_(
        "The asset has deratings in MW but no capacity, so its EAF, EFOR and lost energy are unknown. Load "
        "a register with capacity_mw."
    ),
    "mixed_rules": N_(
        "The asset's deratings come under different overlap rules ({a}); where one of a group is "
        "'deepest', that rule holds. Set overlap in gridrel.toml to choose one."
    ),
    "service_above_available": N_(
        "{a} service hours are reported, but the log leaves only {b} available; the lower figure is used. "
        "Check the report and the log."
    ),
    "output_above_capacity": N_(
        "{a} MWh are reported, but the capacity allows {b}. Check the unit of measure."
    ),
    "report_of_unknown_asset": N_(
        "The asset is in neither the register nor the log, so its rows are not used. Add it, or load an "
        "alias."
    ),
    "id_at_two_plants": N_(
        "The id stands at two plants, {a} and {b}, and counts as one asset. If they are two, set "
        "prefix_ids_with_plant = true under [input] in gridrel.toml and refresh."
    ),
    "cancelled_below": N_(
        "A lower row of the file cancels the same event, so this one is not counted. If it was issued "
        "again, move it below the cancelled row."
    ),
    "reported_twice": N_(
        "The file has differing rows for this asset in {a}; only this, the last, is used. Join them into one."
    ),
    "near_miss": N_(
        "The id resembles '{a}' but counts as another asset; Cyrillic and Latin letters may be mixed. If "
        "they are one, load an alias."
    ),
    "between_files": N_(
        "No loaded file covers {a} to {b}; outages that began and ended then are missing. Load the missing "
        "files."
    ),
    "no_events": N_(
        "No event starts from {a} to {b}, which is unlikely for this log. Load the missing months, or set "
        "observed_from and observed_to."
    ),
}


def set_aside(workspace: Context, *outcomes: str) -> pl.DataFrame:
    """Rows by their outcome; an accepted row is listed only if the reader had a doubt about it."""
    rows = workspace.query("quality/rows", outcomes=outcomes)
    return _shaped(rows.with_columns(severity=pl.col("finding").replace("doubt", "suspicion")))


def findings(workspace: Context) -> pl.DataFrame:
    checks = pl.concat(
        [
            _gaps(workspace),
            _near_misses(workspace),
            workspace.query("quality/assets"),
            workspace.query("quality/events", now_utc=utc_now()),
        ],
        how="diagonal_relaxed",
    )
    figures = checks.select("finding", pl.col("a", "b").cast(pl.String).str.replace(r"^(\d+)\.0$", "$1"))
    reasons = [_(_REASONS[finding]).format(a=a, b=b) for finding, a, b in figures.iter_rows()]
    suspicions = checks.with_columns(severity=pl.lit("suspicion"), reason=pl.Series(reasons, dtype=pl.String))
    notices = workspace.query("quality/notices").with_columns(
        severity=pl.lit("notice"), finding=pl.lit("reading")
    )
    return pl.concat(
        [
            set_aside(workspace, "rejected"),
            _shaped(suspicions),
            set_aside(workspace, "accepted"),
            _shaped(notices),
        ]
    )


def _gaps(workspace: Context) -> pl.DataFrame:
    zone = workspace.settings.timezone
    rows = [
        (evidence, f"{to_local(start, zone):%Y-%m-%d %H:%M}", f"{to_local(end, zone):%Y-%m-%d %H:%M}")
        for start, end, evidence in workspace.query("quality/gaps").iter_rows()
    ]
    return pl.DataFrame(rows, schema=dict.fromkeys(("finding", "a", "b"), pl.String), orient="row")


def _near_misses(workspace: Context) -> pl.DataFrame:
    ids = workspace.query("quality/ids")
    resembles = near_misses(ids["asset_id"].to_list(), set(ids.filter("is_registered")["asset_id"]))
    pairs = pl.DataFrame(
        list(resembles.items()), schema={"asset_id": pl.String, "a": pl.String}, orient="row"
    )
    return ids.join(pairs, on="asset_id", maintain_order="left").with_columns(finding=pl.lit("near_miss"))


def _shaped(frame: pl.DataFrame) -> pl.DataFrame:
    return pl.concat([SCHEMA.to_frame(), frame], how="diagonal_relaxed").select(SCHEMA.names()).cast(SCHEMA)
