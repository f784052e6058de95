"""The events behind a figure, and the rows behind an event."""

from datetime import datetime

import polars as pl

from gridrel.analysis.core.context import Context
from gridrel.analysis.core.scope import fleet_assets, narrowed, selected, spelt_filters
from gridrel.analysis.records.questions import AssetsQuestion, EventsQuestion
from gridrel.model.errors import MissingDataError
from gridrel.model.messages import Message
from gridrel.model.selection import Selection

_USUAL_ORDER = {"open": "largest", "outlook": "earliest"}


def register(context: Context, asked: AssetsQuestion) -> pl.DataFrame:
    # Assets can be listed before any event is loaded, when there is no observed period yet.
    always = Selection(datetime.min, datetime.max, "UTC", **spelt_filters(context, asked))
    customers = context.query("continuity/latest_customers")
    return narrowed(fleet_assets(context), always).join(customers, "asset_id", "left", maintain_order="left")


def listed_events(context: Context, asked: EventsQuestion, view: str = "period") -> pl.DataFrame:
    """Each event with the hours and energy that it lost in the period; with the view "causes", their sums."""
    selection = selected(context, asked)
    context.run("queries/events/period_losses", selection, is_month_cut=bool(selection.part_months))
    return context.query(
        "events/causes" if view == "causes" else "events/events",
        selection,
        view="one" if view == "period" and asked.event is not None else view,
        types=asked.types,
        search=asked.search.strip(),
        order=asked.order or _USUAL_ORDER.get(view, "latest"),
        limit=asked.limit,
        event_key=asked.event,
    )


def timeline(context: Context, asked: EventsQuestion) -> pl.DataFrame:
    return context.query("events/timeline", selected(context, asked), limit=asked.limit)


def source_cells(context: Context, asked: EventsQuestion) -> pl.DataFrame:
    cells = context.query("events/source", event_key=asked.event, limit=asked.limit)
    if cells.is_empty():
        raise MissingDataError(Message("no_such_event", event=asked.event))
    return cells
