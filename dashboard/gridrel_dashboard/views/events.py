"""Every event, searchable; what is out now; and the work planned ahead."""

import streamlit as st

from gridrel.analysis.core.columns import EVENT_TYPE
from gridrel.analysis.records.event_tables import EVENTS, OPEN, OUTLOOK
from gridrel.analysis.records.questions import Order
from gridrel.model import formats
from gridrel.model.answer import Answer
from gridrel.model.event_types import EVENT_TYPES, OUTAGE_TYPES
from gridrel.model.language import N_, _
from gridrel_dashboard import blocks, choices
from gridrel_dashboard.page import Page, View
from gridrel_dashboard.parts import AHEAD, IN_PERIOD, event_list

PAGE = Page(N_("Events and outlook"), icon="list_alt", group="past", order=13)

_MOST_LISTED = 2000


def show(view: View) -> None:
    out = view.ask(OPEN)
    day = formats.day(view.workspace.select(None, view.filters.end).last_day)
    blocks.answer(
        _(
            "Assets out or derated at the end of {day}: {count}.",
            day=day,
            count=formats.number(out["asset_id"].n_unique()),
        ),
        _("Outages planned after that day: {count}.", count=formats.number(len(view.ask(OUTLOOK)))),
    )
    lists = {"period": _("In the period"), "open": _("Out now"), "outlook": _("Planned ahead")}
    shown = choices.choose("list", _("List"), lists, "period")
    search_place, type_place, order_place = st.columns([2, 1, 1], gap="xsmall")
    with search_place:
        search = st.text_input(
            _("Search"),
            placeholder=_("Asset, plant, cause, component or event number"),
            **choices.bound_to_address("search", st.query_params.get("search", "")),
        )
    with type_place:
        kinds = {"outages": _("All outages"), **{str(kind): EVENT_TYPE.cell(kind) for kind in EVENT_TYPES}}
        kind = choices.pick("type", _("Type"), kinds, "outages")
    with order_place:
        orders: dict[Order, str] = {
            "latest": _("Latest first"),
            "earliest": _("Earliest first"),
            "largest": _("Largest first"),
        }
        usual: Order = "earliest" if shown == "outlook" else "latest"
        order = choices.pick("order", _("Order"), orders, usual)

    table = {"period": EVENTS, "open": OPEN, "outlook": OUTLOOK}[shown]
    types = [each for each in EVENT_TYPES if each == kind] or OUTAGE_TYPES

    def ask(limit: int | None = None) -> Answer:
        return view.ask(table, search=search or "", types=types, order=order, limit=limit)

    if shown != "period":
        blocks.caption(_("As the log stands at the end of {day}.", day=day))
    events = ask(limit=_MOST_LISTED)
    no_plan = _(
        "No planned or maintenance outage lies ahead. To see them here, load the outage plan as a log."
    )
    columns, empty = (AHEAD, None if search else no_plan) if shown == "outlook" else (IN_PERIOD, None)
    event_list(events, "events", columns, top=50, empty=empty, everything=ask)
    if len(events) == _MOST_LISTED:
        blocks.caption(
            _(
                "The list stops at {count} events; search to narrow it. The download has them all.",
                count=formats.number(_MOST_LISTED),
            )
        )
