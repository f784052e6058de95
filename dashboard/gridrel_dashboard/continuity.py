"""Continuity of supply, on the page of undersupply."""

import streamlit as st

from gridrel.analysis.continuity.questions import Group
from gridrel.analysis.continuity.tables import CONTINUITY, DAYS, INTERRUPTIONS
from gridrel.analysis.core.columns import GROUP_KEYS
from gridrel.charts.continuity import saidi_by_day, saidi_by_month
from gridrel.model.errors import MissingDataError
from gridrel.model.language import _
from gridrel.model.reading_units import spoken
from gridrel_dashboard import blocks, choices, tables
from gridrel_dashboard.answers import period_of
from gridrel_dashboard.page import View
from gridrel_dashboard.parts import event_list

_INDICES = ("saidi_min", "saifi", "caidi_min", "maifi", "asai", "unserved_mwh")
_PARTS = ("forced_saidi_min", "planned_saidi_min", "normal_saidi_min")
_LARGEST = 200


def has_customers(view: View) -> bool:
    """Whether the log counts any, in this period and under these filters."""
    try:
        with view.workspace.collect_notices():
            return bool(view.workspace.build.facts["interruptions"] and view.ask(CONTINUITY))
    except MissingDataError:
        return False


def show_continuity(view: View, *, leads: bool = False) -> None:
    if leads and (whole := view.ask(CONTINUITY).row())["saidi_min"] is not None:
        sentence = _("{when}, the average customer was without supply for {time}, in {count} interruptions.")
        blocks.answer(
            sentence.format(when=period_of(view), time=spoken(whole, "saidi_min"), count=whole.text("saifi"))
        )
    with blocks.section(
        _("Continuity of supply"),
        _("What customers went through in the whole chosen period, with planned work."),
    ):
        whole = view.ask(CONTINUITY).row()
        blocks.figures(whole, *_INDICES, *["customers", "customer_min"] * (whole["saidi_min"] is None))
        blocks.caption(whole["note"])
        _show_trend(view)
    with blocks.section(_("Where and why")):
        _show_worst(view)
    with blocks.section(_("Largest interruptions")):
        columns = (
            "start",
            "asset_id",
            "type",
            "duration_min",
            "customers",
            "saidi_contribution_min",
            "unserved_mwh",
            "cause",
        )
        event_list(
            view.ask(INTERRUPTIONS, limit=_LARGEST),
            "largest-interruptions",
            columns,
            top=5,
            everything=lambda: view.ask(INTERRUPTIONS),
        )


def draw_saidi(view: View) -> None:
    """By month, or by day for a single month."""
    monthly, days = view.ask(CONTINUITY, monthly=True), view.ask(DAYS)
    if len(monthly) > 1 or not days.known("saidi_min"):
        blocks.chart(saidi_by_month(monthly), "saidi-by-month")
    else:
        blocks.chart(saidi_by_day(days), "saidi-by-day")


def _show_trend(view: View) -> None:
    draw_saidi(view)
    monthly, days = view.ask(CONTINUITY, monthly=True), view.ask(DAYS)
    with st.expander(_("The figures by month")):
        tables.table(monthly.reverse(), "continuity-by-month", ["month", *_INDICES, *_PARTS, "note"], top=12)
    if major := days.filter("is_major_event_day"):
        with st.expander(_("Major event days")):
            columns = ["day", "interruptions", "saidi_min", "saifi", "threshold_min"]
            tables.table(major.reverse(), "major-event-days", columns)


def _show_worst(view: View) -> None:
    groups: dict[Group, str] = {
        "asset": _("Assets"), "plant": _("Plants"), "class": _("Classes"), "cause": _("Causes"),
        "component": _("Components"),
    }  # fmt: skip
    by = choices.choose("worst", _("Group by"), groups, "asset")
    rows = view.ask(CONTINUITY, by=by)
    own = (GROUP_KEYS[by][0], "customers_served") if by in GROUP_KEYS else (by,)
    excluded = ["excluded_saidi_min"] * rows.has_any("excluded_saidi_min")
    columns = [*own, "interruptions", "saidi_min", "saifi", "caidi_min", "normal_saidi_min", *excluded]
    tables.table(rows, "continuity", [*columns, "unserved_mwh", "share"], top=8)
