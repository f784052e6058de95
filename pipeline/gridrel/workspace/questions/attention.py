"""What needs attention?"""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import polars as pl

from gridrel.model import formats
from gridrel.model.language import N_, _
from gridrel.model.selection import Selection
from gridrel.warehouse.build import utc_now
from gridrel.workspace.context import Context, Names
from gridrel.workspace.questions.events import events
from gridrel.workspace.questions.rates import rates
from gridrel.workspace.questions.summary import summary
from gridrel.workspace.questions.trends import trends

Item = tuple[str, str, str | None, str]

LONG_OUTAGE_DAYS = 7
OUTLOOK_DAYS = 30
STALE_AFTER_DAYS = 62
MOST_OF_A_TOPIC = 3
_SEVERITIES = ("high", "medium", "low")
_FIGURE_NAMES = {
    "eaf": "EAF", "af": "AF", "forced_outage_rate": "FOR", "efor": "EFOR", "eford": "EFORd",
    "failures": N_("failures"), "lost_mwh": N_("lost energy"), "forced_mwh": N_("forced losses"),
    "undersupplied_mwh": N_("undersupply"), "total_cost": N_("damage"),
}  # fmt: skip


def attention(
    workspace: Context, *, classes: Names = (), plants: Names = (), assets: Names = ()
) -> pl.DataFrame:
    """Months with too many failures, bad actors, missed targets, long and coming outages, and faults in
    the data, most urgent first: `severity`, `topic`, `asset_id` and a line of `text`."""
    selection = workspace.select(None, None, classes, plants, assets)
    with workspace.collect_notices():
        items = [
            *_alerts(workspace, selection),
            *_bad_actors(workspace, selection),
            *_missed_targets(workspace, selection),
            *_long_outages(workspace, selection),
            *_coming_outages(workspace, selection),
            *_data_faults(workspace, selection),
        ]
    items.sort(key=lambda item: _SEVERITIES.index(item[0]))
    return pl.DataFrame(
        items, schema=dict.fromkeys(("severity", "topic", "asset_id", "text"), pl.String), orient="row"
    )


def _alerts(workspace: Context, selection: Selection) -> Iterator[Item]:
    if not selection.whole_months:
        return
    month = f"{selection.whole_months[-1]:%Y-%m}"
    monthly = trends(
        workspace,
        show="monthly",
        start=month,
        end=month,
        **_filters(selection),
    )
    excess = pl.col("failures") - pl.col("expected_failures_high")
    for row in (
        monthly.filter("is_alert", excess > 0)
        .sort(excess, descending=True)
        .head(MOST_OF_A_TOPIC)
        .iter_rows(named=True)
    ):
        text = _("{asset_class}: failures in {month}: {failures}; at most {high:.0f} expected")
        yield (
            "high",
            "alert",
            None,
            text.format(
                high=row["expected_failures_high"], **row | {"month": formats.month(month, short=True)}
            ),
        )


def _bad_actors(workspace: Context, selection: Selection) -> Iterator[Item]:
    ranked = rates(
        workspace,
        show="bad_actors",
        **_filters(selection),
    )
    for row in ranked.filter("is_bad_actor").head(MOST_OF_A_TOPIC).iter_rows(named=True):
        text = _("Failures: {failures}, against {expected} expected for its class")
        yield (
            "high",
            "bad_actor",
            row["asset_id"],
            text.format(expected=formats.significant(row["expected_failures"], 2), **row),
        )


def _missed_targets(workspace: Context, selection: Selection) -> Iterator[Item]:
    figures = summary(workspace, **_filters(selection))
    missed = figures.filter(span="year_to_date", is_on_target=False)["figure"]
    if missed.len():
        names = ", ".join(_(_FIGURE_NAMES[figure]) for figure in missed)
        yield "medium", "target", None, _("Off target for the year so far: {names}").format(names=names)


def _coming_outages(workspace: Context, selection: Selection) -> Iterator[Item]:
    outlook = events(workspace, show="outlook", **_filters(selection))
    soon = outlook.filter((-_days_before(selection)).is_between(0, OUTLOOK_DAYS), pl.col("mw_lost") > 0)
    for row in (
        soon.sort("mw_lost", descending=True, maintain_order=True).head(MOST_OF_A_TOPIC).iter_rows(named=True)
    ):
        text = _("Planned work takes {mw_lost:.0f} MW from {day}")
        yield (
            "low",
            "outlook",
            row["asset_id"],
            text.format(mw_lost=row["mw_lost"], day=formats.day(row["start"].date())),
        )


def _long_outages(workspace: Context, selection: Selection) -> Iterator[Item]:
    still_out = events(
        workspace,
        show="open",
        types="forced",
        **_filters(selection),
    )
    long = still_out.with_columns(days=_days_before(selection)).filter(
        "is_full_outage", pl.col("days") >= LONG_OUTAGE_DAYS
    )
    for row in (
        long.unique("asset_id", keep="first", maintain_order=True).head(MOST_OF_A_TOPIC).iter_rows(named=True)
    ):
        yield (
            "medium",
            "long_outage",
            row["asset_id"],
            _("Still in forced outage; days out: {days}").format(**row),
        )


def _data_faults(workspace: Context, selection: Selection) -> Iterator[Item]:
    facts = workspace.build.facts
    if facts["rejected_rows"]:
        yield (
            "high",
            "quality",
            None,
            _("Rejected rows, left out of all figures: {rejected_rows}").format(**facts),
        )
    if facts["gaps"]:
        yield "medium", "quality", None, _("Gaps in the log's coverage: {gaps}").format(**facts)
    is_stale = utc_now() - selection.end_utc > timedelta(days=STALE_AFTER_DAYS)
    if is_stale and not workspace.settings.is_synthetic:
        yield (
            "low",
            "stale",
            None,
            _("Nothing is loaded past {day}").format(day=formats.day(selection.last_day)),
        )


def _filters(selection: Selection) -> dict[str, Any]:
    return {"classes": selection.classes, "plants": selection.plants, "assets": selection.assets}


def _days_before(selection: Selection) -> pl.Expr:
    """How long before the end of the data an event starts."""
    start_utc = pl.col("start").dt.convert_time_zone("UTC").dt.replace_time_zone(None)
    return (selection.end_utc - start_utc).dt.total_seconds() // 86_400
