"""The headline figures of a month, its year to date and its last twelve months."""

from collections.abc import Iterator
from datetime import date
from typing import Any

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached
from gridrel.analysis.core.scope import select
from gridrel.analysis.core.table import frame_of
from gridrel.analysis.summary.questions import SummaryQuestion
from gridrel.analysis.summary.spans import INDICES, Spans, spans_of
from gridrel.calculators.availability.comparisons import meets, target_for
from gridrel.model.messages import Message, encode
from gridrel.model.selection import Period, Selection, name_key
from gridrel.model.settings.targets import Targets
from gridrel.model.zones import add_months

_RATIOS = (*INDICES, "caidi_min", "asai")


def month_of(context: Context, asked: SummaryQuestion) -> date:
    return (
        context.observed.last_complete_month
        if asked.month is None
        else select(context, asked.month, asked.month).months[-1]
    )


def headline_figures(context: Context, asked: SummaryQuestion) -> pl.DataFrame:
    return month_headlines(context, select(context, filters=asked), month_of(context, asked))


def month_headlines(context: Context, selection: Selection, last: date) -> pl.DataFrame:
    targets = _targets(context, selection)
    peer, rows = _peer(context, selection, targets), []
    for row in _figures(context, selection, last).iter_rows(named=True):
        figure, period = row["figure"], Period(row.pop("start_utc"), row.pop("end_utc"), selection.timezone)
        target, is_higher_better = target_for(figure, targets, period), figure in ("af", "eaf", "asai")
        rows.append({
            **row, "target": target, "is_on_target": meets(row["value"], target, is_higher_better),
            "peer": peer.get(figure),
            "peer_group": None if peer.get(figure) is None else peer["peer_group"],
            "is_higher_better": is_higher_better,
        })  # fmt: skip
    return frame_of(rows).cast({"value": pl.Float64})


@cached
def _figures(context: Context, selection: Selection, last: date) -> pl.DataFrame:
    """They know nothing of the targets, so a new target does not work them out again."""
    sources = spans_of(context, selection, last)
    firsts = {"month": last, "year_to_date": last.replace(month=1), "rolling_12": add_months(last, -11)}
    return frame_of(
        row for span, first in firsts.items() for spans in sources for row in _rows(spans, span, first, last)
    )


def _rows(spans: Spans, span: str, first: date, last: date) -> Iterator[dict[str, Any]]:
    is_whole, period, earlier = spans.is_whole(first, last), spans.period(first, last), {}
    for name, back in {"last_month": -1, "last_year": -12}.items():
        then = add_months(first, back), add_months(last, back)
        if (span == "month" or name == "last_year") and spans.is_whole(*then):
            earlier[name] = spans.figures(*then)
    notes = spans.notes(first, last)
    for figure, value in spans.figures(first, last).items():
        own_notes = [] if value is None else notes[figure]
        # A part of a period would seem to have lost less than a whole one.
        comparable = earlier if is_whole or figure in _RATIOS else {}
        yield {
            "month": last, "span": span, "figure": figure, "value": value,
            **{name: figures[figure] for name, figures in comparable.items()},
            "start_utc": period.start_utc, "end_utc": period.end_utc,
            "first_day": period.first_day, "last_day": period.last_day,
            "is_partial": not is_whole,
            "note": encode(*own_notes, None if is_whole else Message("part_period")),
        }  # fmt: skip


def _targets(context: Context, selection: Selection) -> Targets:
    """The fleet's with no filter, a plant's or a class's when it alone is chosen, and otherwise none."""
    settings, chosen = context.settings.targets, selection.plants + selection.classes
    if not selection.is_filtered:
        return settings
    named = settings.plant if selection.plants else settings.asset_class
    is_alone = len(chosen) == 1 and not selection.assets
    return next(
        (own for name, own in named.items() if is_alone and name_key(name) == name_key(chosen[0])), Targets()
    )


def _peer(context: Context, selection: Selection, targets: Targets) -> dict[str, Any]:
    """The loaded peer figures for the fleet, or for the one class chosen."""
    if selection.assets or selection.plants or len(selection.classes) > 1:
        return {}
    asset_class = col("asset_class").str.to_lowercase()
    peers = context.query("peers").filter(
        asset_class == selection.classes[0].lower() if selection.classes else asset_class.is_null()
    )
    if targets.peer_group:
        peers = peers.filter(col("peer_group").str.to_lowercase() == targets.peer_group.lower())
    return peers.row(0, named=True) if peers.height else {}
