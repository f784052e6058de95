"""One event, down to the cells of the file that it came from."""

import polars as pl
import streamlit as st

from gridrel.model.language import N_, _
from gridrel_dashboard import blocks, links, tables
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Event"), icon="description", order=36, filters=(), is_listed=False)

_MOST_VERSIONS = 50
_SHOWN_ABOVE = ("event_key", "event_id", "asset_id", "currency", "file", "sheet", "row", "row_number")


def show(view: View) -> None:
    key = st.query_params.get("event", "")
    is_key = key.isascii() and key.isdigit() and len(key) < 19
    cells = view.ask("events", event=int(key), show="source", limit=_MOST_VERSIONS) if is_key else None
    if cells is None:
        blocks.notice(_("Choose an event by clicking its start in any list."))
        links.link(_("Events and outlook"), "events")
        return
    event = view.ask("events", event=int(key))
    if event.is_empty():
        blocks.notice(_("A later file replaced or cancelled this version of the event."), "warning")
    else:
        _show_facts(event)
    with blocks.section(_("Source")):
        _show_source(cells)
    if event.height and event["type"].item() == "forced" and event["counted_h"].item():
        with blocks.section(_("How its damage is worked out")):
            working = view.ask("damage", event_key=int(key))
            columns = [name for name in working.columns if name not in _SHOWN_ABOVE]
            tables.table(
                working, "damage-working", columns, top=30, currency=view.workspace.settings.costs.currency
            )


def _show_facts(event: pl.DataFrame) -> None:
    row = event.row(0, named=True)
    columns = ("asset_id", "plant", "event_id", "type", "start", "end", "is_failure", "cause", "component")
    tables.facts(row, columns)
    if row["end"] is None:
        blocks.caption(_("The event has no end yet; it is counted up to the end of the data."))
    sizes = ("duration_h", "counted_h", "mw_lost", "lost_mwh")
    blocks.figures(row, *(column for column in sizes if row[column] is not None))


def _show_source(cells: pl.DataFrame) -> None:
    first, *others = cells.partition_by("load", "file", "sheet", "row", maintain_order=True)
    row = first.row(0, named=True)
    place = (
        _("{file}, sheet {sheet}, row {row}; load {load}")
        if row["sheet"]
        else _("{file}, row {row}; load {load}")
    )
    blocks.paragraph(place.format(**row))
    tables.table(first, "source-row", ["column", "value"], top=first.height)
    if others:
        blocks.heading(_("Other rows about this event"))
        versions = pl.concat(
            version.group_by("file", "sheet", "row", "load", is_counted="is_current").agg(
                cells=pl.col("value").str.join(" | ")
            )
            for version in others
        )
        tables.table(versions, "other-source-rows", top=5)
