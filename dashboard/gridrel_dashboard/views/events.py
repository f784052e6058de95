"""Every event, searchable; what is out now; and the work planned ahead."""

import streamlit as st

from gridrel.charts import labels
from gridrel.model import formats
from gridrel.model.columns import EVENT_TYPES, OUTAGE_TYPES
from gridrel.model.language import N_, _
from gridrel_dashboard import blocks, choices
from gridrel_dashboard.event_lists import AHEAD, IN_PERIOD, event_list
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Events and outlook"), icon="list_alt", order=35)

_MOST_LISTED = 2000


def show(view: View) -> None:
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
        kinds = {"outages": _("All outages")} | {kind: labels.cell("type", kind) for kind in EVENT_TYPES}
        kind = choices.pick("type", _("Type"), kinds, "outages")
    with order_place:
        orders = {"latest": _("Latest first"), "earliest": _("Earliest first"), "largest": _("Largest first")}
        order = choices.pick("order", _("Order"), orders, "earliest" if shown == "outlook" else "latest")

    asked = {"search": search or "", "types": OUTAGE_TYPES if kind == "outages" else kind, "order": order}
    if shown != "period":
        asked["show"] = shown
        day = formats.day(view.workspace.select(None, view.filters.end).last_day)
        blocks.caption(_("As the log stands at the end of {day}.").format(day=day))
    events = view.ask("events", limit=_MOST_LISTED, **asked)
    event_list(
        events,
        "events",
        AHEAD if shown == "outlook" else IN_PERIOD,
        top=50,
        empty=_(
            "No planned or maintenance outage lies ahead. To see them here, load the outage plan as a log."
        )
        if shown == "outlook" and not search
        else None,
        everything=lambda: view.ask("events", **asked),
    )
    if events.height == _MOST_LISTED:
        blocks.caption(
            _("The list stops at {count} events; search to narrow it. The download has them all.").format(
                count=formats.number(_MOST_LISTED)
            )
        )
