"""The first screen: how reliable, what was lost, is risk rising, what is out, what needs attention."""

from datetime import date
from html import escape

import polars as pl
import streamlit as st

from gridrel.charts import fleet, formats, labels
from gridrel.model.errors import GridrelError
from gridrel.model.language import N_, _
from gridrel.model.zones import add_months
from gridrel_dashboard import blocks, choices, headlines, links, notices, tables
from gridrel_dashboard.event_lists import event_list
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Overview"), icon="dashboard", order=0, filters=("month", "plants", "classes"))

_ROWS_IN_SIGHT = 5
_RISK = "yearly_undersupply_mwh"
_TOPIC_PAGES = {"alert": ("statistics", {"part": "trend"}), "quality": ("quality", {}), "stale": ("load", {})}


def show(view: View) -> None:
    summary = view.ask("summary", month=view.filters.end)
    if summary.is_empty():
        blocks.notice(_("No asset was in service in this period under these filters."))
        return
    month = summary["month"][0]
    year = {"start": _months_before(month, 12), "end": month}
    monthly = view.ask("availability", by="fleet", monthly=True, **year)
    _show_headlines(view, summary.filter(span="month"), monthly, year)
    left, right = st.columns(2, gap="medium")
    with left, blocks.section(keeps_notices=True):
        _show_out_now(view)
    with right, blocks.section(_("Needs attention"), keeps_notices=True):
        _show_attention(view)
    left, right = st.columns(2, gap="medium")
    with left, blocks.section(_("Availability by month"), keeps_notices=True):
        target = summary.filter(span="month", figure="eaf")["target"].max()
        blocks.chart(fleet.index_trend(monthly, ["eaf"], target, height=260), "availability-trend")
    with right, blocks.section(_("Losses by month and type of outage"), keeps_notices=True):
        blocks.chart(fleet.losses_by_month(monthly, height=260), "losses-by-month")
    with blocks.section(_("All headline figures")):
        _show_spans(summary)


def _show_headlines(view: View, month: pl.DataFrame, monthly: pl.DataFrame, year: dict[str, str]) -> None:
    rows = {row["figure"]: row for row in month.iter_rows(named=True)}
    has_mw = rows["lost_mwh"]["value"] is not None
    pages = {"eaf": "fleet", "efor": "fleet", "forced_mwh": "undersupply"}
    if not has_mw:
        pages = {"af": "fleet", "forced_outage_rate": "fleet", "failures": "undersupply"}
    cards = [headlines.headline(rows[name], monthly[name].to_list(), page) for name, page in pages.items()]
    if rows["total_cost"]["value"] is None:
        cards.append(headlines.absent("total_cost", _("Set prices under [costs] in gridrel.toml."), "damage"))
    else:
        costs = view.ask("damage", by="fleet", monthly=True, **year)["total_cost"].to_list()
        cards.append(
            headlines.headline(rows["total_cost"], costs, "damage", view.workspace.settings.costs.currency)
        )
    cards.append(_risk_card(view, year))

    notes = dict.fromkeys(rows[name]["note"] for name in (*pages, "total_cost") if rows[name]["note"])
    if month["target"].is_null().all():
        notes[_("No targets are set for this selection; see [targets] in gridrel.toml.")] = None
    st.html(
        f'<p class="gr-lead"><b>{escape(formats.month(year["end"]))}</b> '
        f'<span class="gr-caption">{escape(" ".join(notes))}</span></p>'
        f'<div class="gr-cards">{"".join(cards)}</div>'
    )


def _risk_card(view: View, year: dict[str, str]) -> str:
    try:
        trend = view.ask("reserve", show="trend", **year)
    except GridrelError as error:
        notices.add(str(error))
        return headlines.absent(_RISK, _("It cannot be estimated; Risk trend says why."), "risk_trend")
    settings, is_whole_fleet = (
        view.workspace.settings.reserve,
        not (view.filters.plants or view.filters.classes),
    )
    has_target = is_whole_fleet and "target_reliability" in settings.model_fields_set
    return headlines.risk(
        _RISK, trend.to_dicts(), settings.target_reliability if has_target else None, "risk_trend"
    )


def _show_out_now(view: View) -> None:
    out = view.ask("events", show="open", end=None).sort("mw_lost", descending=True, nulls_last=True)
    day = formats.day(view.workspace.observed.last_day)
    blocks.heading(_("Out or derated on {day}: {count}").format(day=day, count=formats.number(out.height)))
    columns = ("asset_id", "type", "mw_lost", "start")
    event_list(out, "out-now", columns, top=_ROWS_IN_SIGHT, empty=_("Nothing was out when the data ends."))


def _show_attention(view: View) -> None:
    items = [
        f"<li>{_linked(row['topic'], row['asset_id'], row['text'])}</li>"
        for row in view.ask("attention").iter_rows(named=True)
    ]
    if not items:
        blocks.notice(_("Nothing stands out."), "success")
        return
    content = f'<ul class="gr-list">{"".join(items[:_ROWS_IN_SIGHT])}</ul>'
    if rest := items[_ROWS_IN_SIGHT:]:
        more = escape(_("More: {count}").format(count=len(rest)))
        content += f'<details><summary>{more}</summary><ul class="gr-list">{"".join(rest)}</ul></details>'
    st.html(f'<div class="gr-attention">{content}</div>')


def _linked(topic: str, asset: str | None, text: str) -> str:
    if asset:
        return f"{links.anchor(asset, links.address('asset', {'asset': asset}))} · {escape(text)}"
    return links.anchor(text, links.address(*_TOPIC_PAGES[topic])) if topic in _TOPIC_PAGES else escape(text)


def _show_spans(summary: pl.DataFrame) -> None:
    spans = {span: labels.cell("span", span) for span in summary["span"]}
    rows = summary.filter(span=choices.choose("span", _("Period"), spans, "month"))
    days = {name: formats.day(rows[name][0]) for name in ("first_day", "last_day")}
    blocks.caption("{first_day} – {last_day}".format(**days))
    columns = ("figure", "value", "last_month", "last_year", "target", "is_on_target", "peer", "note")
    tables.table(rows, "summary", columns)
    for group in rows["peer_group"].drop_nulls().unique():
        blocks.caption(_("Peers: {group}").format(group=group))


def _months_before(month: str, count: int) -> str:
    return f"{add_months(date.fromisoformat(f'{month}-01'), -count):%Y-%m}"
