"""One event, down to the cells of the file that it came from."""

import polars as pl
import streamlit as st

from gridrel.analysis.damage.tables import WORKING
from gridrel.analysis.records.event_tables import EVENTS, SOURCE
from gridrel.model.answer import Answer
from gridrel.model.language import N_, _
from gridrel.model.reading_units import spoken
from gridrel_dashboard import blocks, links, tables
from gridrel_dashboard.formulas import in_words
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Event"), icon="description", group="past", order=14, filters=(), is_listed=False)

_MOST_VERSIONS = 50
_SHOWN_ABOVE = ("event_key", "asset_id", "currency", "file", "sheet", "row_number")


def show(view: View) -> None:
    key = st.query_params.get("event", "")
    is_key = key.isascii() and key.isdigit() and len(key) < 19
    cells = view.ask(SOURCE, event=int(key), limit=_MOST_VERSIONS) if is_key else None
    if cells is None:
        blocks.notice(_("Choose an event by clicking its start in any list."))
        links.link(_("Events and outlook"), "events")
        return
    event = view.ask(EVENTS, event=int(key))
    if not event:
        blocks.notice(_("A later file replaced or cancelled this version of the event."), "warning")
    else:
        _show_facts(event)
    with blocks.section(_("Source")):
        _show_source(cells)
    if event and event["type"].item() == "forced" and any(map(event.has_any, ("counted_h", "customers"))):
        with blocks.section(_("How its damage is worked out")):
            _show_working(view.ask(WORKING, event_key=int(key)))


def _show_working(working: Answer) -> None:
    """The page words the formulas, and the download keeps their keys."""
    texts = (
        working[name].replace({text: in_words(text) for text in working[name].drop_nulls()})
        for name in ("formula", "inputs")
    )
    worded = working.with_frame(working.frame.with_columns(texts))
    tables.table(worded, "damage-working", hidden=_SHOWN_ABOVE, top=30, everything=lambda: working)


def _show_facts(event: Answer) -> None:
    row = event.row()
    columns = ("asset_id", "plant", "event_id", "type", "start", "end", "is_failure", "cause", "component")
    lost = row["lost_mwh"] is not None and _("It took {energy}.", energy=spoken(row, "lost_mwh"))
    blocks.answer(f"{row['asset_id']}: {row.text('type').lower()}, {row.text('start')}.", lost or None)
    tables.facts(row, columns)
    if row["end"] is None:
        blocks.caption(_("The event has no end yet; it is counted up to the end of the data."))
    blocks.figures(row, "duration_h", "counted_h", "mw_lost", "lost_mwh", "customers", "load_cut_mw")


def _show_source(cells: Answer) -> None:
    first, *others = cells.split("load", "file", "sheet", "row")
    row = first.row()
    place = (
        _("{file}, sheet {sheet}, row {row}; load {load}")
        if row["sheet"]
        else _("{file}, row {row}; load {load}")
    )
    blocks.paragraph(place.format(**row.values))
    tables.table(first, "source-row", ["column", "value"], top=len(first))
    if others:
        blocks.heading(_("Other rows about this event"))
        rows = pl.concat(version.frame for version in others).group_by(
            "file", "sheet", "row", "load", "is_current", maintain_order=True
        )
        tables.table(cells.with_frame(rows.agg(pl.col("value").str.join(" | "))), "other-source-rows", top=5)
