"""The cards of the first screen: a figure against last month, last year, its target and its peers."""

from base64 import b64encode
from collections.abc import Callable, Container, Iterable, Sequence
from html import escape

import streamlit as st

from gridrel.analysis.continuity.tables import CONTINUITY
from gridrel.analysis.damage.tables import DAMAGE
from gridrel.analysis.reserve.time_tables import RESERVE_TREND
from gridrel.charts.history import spark_line
from gridrel.model import formats
from gridrel.model.answer import Answer, Row
from gridrel.model.controls import CONTROLS
from gridrel.model.errors import GridrelError
from gridrel.model.language import _
from gridrel.model.reading_units import at_a_glance, headline
from gridrel.model.tables import Column
from gridrel_dashboard import blocks, links, notices
from gridrel_dashboard.answers import month_in_brief
from gridrel_dashboard.page import View
from gridrel_dashboard.waiting import NotReady

_RISK = RESERVE_TREND.columns["yearly_undersupply_mwh"]
# Each card shows the first of its figures that the log supports, and leads to a page.
_CARDS = (
    (("eaf", "af"), "fleet"),
    (("efor", "forced_outage_rate", "af"), "fleet"),
    (("forced_mwh", "failures"), "undersupply"),
)
_CUSTOMER_CARDS = ("saidi_min", "saifi", "caidi_min", "asai", "unserved_mwh")
Trend = Sequence[float | None]


def show_headlines(year: View, month: Answer, monthly: Answer) -> None:
    """`month` is the summary's rows for the last month of `year`; `monthly` is that year's availability."""
    rows = {row["figure"]: row for row in month.rows()}
    cards: dict[str, str] = {}
    for names, page in _CARDS:
        if known := [name for name in names if rows[name]["value"] is not None and name not in cards]:
            cards[known[0]] = headline_card(rows[known[0]], monthly[known[0]].to_list(), page)
        else:
            cards[names[0]] = empty_card(rows[names[0]].column("value"), _("This log cannot give it."), page)
    cards["total_cost"] = _damage_card(year, rows["total_cost"])
    try:
        risk = _undersupply_card(year)
    except NotReady:
        risk = empty_card(_RISK, _("Working…"), "risk_trend")
    st.html(_lead(month, cards) + _row([*cards.values(), risk]))


def show_network_headlines(year: View, month: Answer, monthly: Answer) -> None:
    """A network with no generating units leads with its customers."""
    rows = {row["figure"]: row for row in month.rows()}
    cards = _customer_cards(year, month)
    if rows["total_cost"]["value"] is not None:
        cards["total_cost"] = _damage_card(year, rows["total_cost"])
    elif rows["failures"]["value"] is not None:
        cards["failures"] = headline_card(rows["failures"], monthly["failures"].to_list(), "fleet")
    st.html(_lead(month, cards) + _row(cards.values()))


def show_customer_cards(year: View, month: Answer) -> None:
    st.html(_row(_customer_cards(year, month).values()))
    blocks.caption(month.filter(figure="saidi_min")["note"].item())


def _lead(month: Answer, shown: Container[str]) -> str:
    notes = dict.fromkeys(row["note"] for row in month.known("note").rows() if row["figure"] in shown)
    if not month["target"].count():
        notes[_("No targets are set for this selection.") + f" {CONTROLS['targets'].pointer}"] = None
    return (
        f'<p class="gr-lead"><b>{escape(formats.month(month["month"][0]))}.</b> '
        f"{escape(month_in_brief(month))} "
        f'<span class="gr-caption">{links.with_links(" ".join(notes))}</span></p>'
    )


def _row(cards: Iterable[str]) -> str:
    return f'<div class="gr-cards">{"".join(cards)}</div>'


def _customer_cards(year: View, month: Answer) -> dict[str, str]:
    rows = {row["figure"]: row for row in month.rows()}
    with year.workspace.collect_notices():
        monthly = year.ask(CONTINUITY, monthly=True)
    cards = {
        name: headline_card(rows[name], monthly[name].to_list(), "undersupply")
        for name in _CUSTOMER_CARDS
        if rows[name]["value"] is not None
    }
    reason = _("It is not known; the Undersupply page says why.")
    return {"saidi_min": empty_card(rows["saidi_min"].column("value"), reason, "undersupply")} | cards


def _damage_card(year: View, row: Row) -> str:
    if row["value"] is None:
        return empty_card(
            row.column("value"), _("No prices are set.") + f" {CONTROLS['prices'].pointer}", "damage"
        )
    return headline_card(row, year.ask(DAMAGE, by="fleet", monthly=True)["total_cost"].to_list(), "damage")


def _undersupply_card(year: View) -> str:
    try:
        trend = year.ask(RESERVE_TREND)
    except GridrelError as error:
        notices.add(str(error))
        trend = None
    if not trend or trend[_RISK.name][-1] is None:
        return empty_card(_RISK, _("It cannot be estimated; Risk trend says why."), "risk_trend")
    if trend["reserve_basis"][-1] == "rule_of_thumb":
        reason = _("The reserve is not known.") + f" {CONTROLS['reserve'].pointer}"
        return empty_card(_RISK, reason, "risk_trend")
    settings = year.workspace.settings.reserve
    is_whole_fleet = not (year.filters.plants or year.filters.classes)
    has_target = is_whole_fleet and "target_reliability" in settings.model_fields_set
    return risk_card(trend, _RISK.name, settings.target_reliability if has_target else None, "risk_trend")


def headline_card(row: Row, trend: Trend, page: str) -> str:
    """HTML for one row of the summary. Its name leads to the page that explains it."""
    row = headline(row, "value", "last_month", "last_year", "target", "peer")
    column = row.column("value")

    def write(value: float | None) -> str:
        return column.cell(value, is_brief=True)

    earlier = row["last_month"], row["last_year"]
    details = _spark(trend) + _changes(row["value"], earlier, write, row["is_higher_better"])
    if row["is_on_target"] is not None:
        details += _target(row["is_on_target"], _("target {value}", value=write(row["target"])))
    if row["peer"] is not None:
        details += _line("", "", _("peers {value}", value=write(row["peer"])))
    return _card(column, write(row["value"]), details, page)


def risk_card(months: Answer, name: str, target_reliability: float | None, page: str) -> str:
    """HTML for the last of the reserve trend's consecutive months."""
    months = at_a_glance(months, name)
    values, last = months[name].to_list(), months.row(-1)
    earlier = [values[-1 - back] if len(values) > back else None for back in (1, 12)]
    value, interval = last.estimate(name)
    details = _spark(values) + _changes(values[-1], earlier, lambda each: formats.significant(each, 2), False)
    if target_reliability is not None and last["reliability"] is not None:
        text = _("reliability target {value}", value=formats.percent(target_reliability))
        details += _target(last["reliability"] >= target_reliability, text)
    if interval:
        details += _line("", "", _("95%: {interval}", interval=interval))
    details += _line("", "", _("if failures are independent"))
    return _card(last.column(name), value, details, page)


def empty_card(column: Column, reason: str, page: str) -> str:
    return _card(column, formats.MISSING, f'<p class="gr-caption">{links.with_links(reason)}</p>', page)


def _card(column: Column, value: str, details: str, page: str) -> str:
    return blocks.card(column, links.anchor(column.title, links.address(page)), value, details)


def _spark(trend: Trend) -> str:
    if not (drawing := spark_line(trend)):
        return ""
    text = escape(_("Trend over the last months: {count}", count=len(trend)))
    source = f"data:image/svg+xml;base64,{b64encode(drawing.encode()).decode()}"
    return f'<img class="gr-spark" src="{source}" alt="{text}" title="{text}">'


def _changes(value: float, earlier: Trend, write: Callable[[float], str], is_higher_better: bool) -> str:
    """Against last month and last year."""
    wordings = (
        (_("from {value} last month"), _("as last month")),
        (_("from {value} last year"), _("as last year")),
    )
    lines = ""
    for then, (moved, unmoved) in zip(earlier, wordings, strict=True):
        if then is None:
            continue
        if write(then) == write(value):
            lines += _line("=", "", unmoved)
        else:
            verdict = "better" if (value > then) == is_higher_better else "worse"
            lines += _line("▲" if value > then else "▼", verdict, moved.format(value=write(then)))
    return lines


def _target(is_met: bool, text: str) -> str:
    return _line("✓", "better", text) if is_met else _line("✗", "worse", text)


def _line(mark: str, verdict: str, text: str) -> str:
    meaning = escape({"better": _("Good"), "worse": _("Bad")}.get(verdict, ""))
    return f'<div class="gr-against"><b class="gr-{verdict}" title="{meaning}">{mark}</b>{escape(text)}</div>'
