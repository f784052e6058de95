"""The first screen: how reliable, what was lost, is risk rising, what is out, what needs attention."""

from dataclasses import replace
from datetime import date
from html import escape

import streamlit as st

from gridrel.analysis.exposure.tables import AVAILABILITY
from gridrel.analysis.records.event_tables import OPEN
from gridrel.analysis.summary.tables import ATTENTION, SUMMARY
from gridrel.charts import fleet
from gridrel.model import formats
from gridrel.model.answer import Answer
from gridrel.model.language import N_, _
from gridrel.model.zones import add_months
from gridrel_dashboard import blocks, choices, links, tables
from gridrel_dashboard.checklist import show_missing
from gridrel_dashboard.continuity import draw_saidi
from gridrel_dashboard.headlines import show_customer_cards, show_headlines, show_network_headlines
from gridrel_dashboard.page import Page, View
from gridrel_dashboard.parts import event_list

PAGE = Page(N_("Overview"), icon="dashboard", group="month", order=0, filters=("month", "plants", "classes"))

_ROWS_IN_SIGHT = 5
_TOPIC_PAGES = {
    "alert": ("statistics", {"part": "trend"}),
    "quality": ("quality", {}),
    "stale": ("load", {}),
    "major_event_day": ("undersupply", {}),
}


def show(view: View) -> None:
    summary = view.ask(SUMMARY, month=view.filters.end)
    if not summary:
        blocks.notice(_("No asset was in service in this period under these filters."))
        return
    month = summary["month"][0]
    year = view.under(replace(view.filters, start=_months_before(month, 12), end=month))
    monthly = year.ask(AVAILABILITY, by="fleet", monthly=True)
    of_month, has_customers = summary.filter(span="month"), bool(summary.filter(figure="saidi_min"))
    is_network = has_customers and not monthly["capacity_mw"].count()
    (show_network_headlines if is_network else show_headlines)(year, of_month, monthly)
    show_missing(view)
    left, right = st.columns(2, gap="medium")
    with left, blocks.section(keeps_notices=True):
        _show_out_now(view)
    with right, blocks.section(_("Needs attention"), keeps_notices=True):
        _show_attention(view)
    if has_customers:
        with blocks.section(_("Continuity of supply"), keeps_notices=True):
            if is_network:
                draw_saidi(year)
            else:
                show_customer_cards(year, of_month)
    if not is_network:
        _show_months(monthly, of_month.filter(figure="eaf")["target"].item())
    with blocks.section(_("All headline figures")):
        _show_spans(summary)


def _show_months(monthly: Answer, target: float | None) -> None:
    left, right = st.columns(2, gap="medium")
    with left, blocks.section(_("Availability by month"), keeps_notices=True):
        blocks.chart(fleet.index_trend(monthly, ["eaf"], target, height=260), "availability-trend")
    with right, blocks.section(_("Losses by month and type of outage"), keeps_notices=True):
        blocks.chart(fleet.losses_by_month(monthly, height=260), "losses-by-month")


def _show_out_now(view: View) -> None:
    out = view.ask(OPEN, end=None).largest_first("mw_lost", "customers", "start")
    day = formats.day(view.workspace.observed.last_day)
    blocks.heading(_("Outages and deratings on {day}: {count}", day=day, count=formats.number(len(out))))
    columns = ("asset_id", "type", "mw_lost", "customers", "start")
    event_list(out, "out-now", columns, top=_ROWS_IN_SIGHT, empty=_("Nothing is out at the end of the data."))


def _show_attention(view: View) -> None:
    items = [
        f"<li>{_linked(row['topic'], row['asset_id'], row['text'])}</li>"
        for row in view.ask(ATTENTION).rows()
    ]
    if not items:
        blocks.notice(_("Nothing stands out."), "success")
        return
    content = f'<ul class="gr-list">{"".join(items[:_ROWS_IN_SIGHT])}</ul>'
    if rest := items[_ROWS_IN_SIGHT:]:
        more = escape(_("More: {count}", count=len(rest)))
        content += f'<details><summary>{more}</summary><ul class="gr-list">{"".join(rest)}</ul></details>'
    st.html(f'<div class="gr-attention">{content}</div>')


def _linked(topic: str, asset: str | None, text: str) -> str:
    if asset:
        return f"{links.anchor(asset, links.address('asset', {'asset': asset}))} · {escape(text)}"
    return links.anchor(text, links.address(*_TOPIC_PAGES[topic])) if topic in _TOPIC_PAGES else escape(text)


def _show_spans(summary: Answer) -> None:
    spans = {row["span"]: row.text("span") for row in summary.rows()}
    rows = summary.filter(span=choices.choose("span", _("Period"), spans, "month"))
    blocks.caption(" – ".join(map(rows.row().text, ("first_day", "last_day"))))
    columns = ("figure", "value", "last_month", "last_year", "target", "is_on_target", "peer")
    tables.table(rows := rows.known("value"), "summary", columns)
    for note in rows["note"].drop_nulls().unique(maintain_order=True):
        names = ", ".join(_(row.column("value").label) for row in rows.filter(note=note).rows())
        blocks.caption(f"{names}: {note}")
    for group in rows["peer_group"].drop_nulls().unique():
        blocks.caption(_("Peers: {group}", group=group))


def _months_before(month: str, count: int) -> str:
    return f"{add_months(date.fromisoformat(f'{month}-01'), -count):%Y-%m}"
