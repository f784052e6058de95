"""Is risk rising? Each month's figure uses only what was known at that month's end."""

import streamlit as st

from gridrel.analysis.damage.tables import DAMAGE_TREND
from gridrel.analysis.reserve.time_tables import RESERVE_TREND
from gridrel.charts import damage, reserve
from gridrel.model import formats
from gridrel.model.answer import Answer
from gridrel.model.language import N_, _
from gridrel.model.reading_units import spoken
from gridrel.workspace.prepared import TREND_MONTHS
from gridrel_dashboard import blocks, tables
from gridrel_dashboard.page import Page, View
from gridrel_dashboard.parts import show_risk_trends

PAGE = Page(N_("Risk trend"), icon="trending_up", group="ahead", order=21)

_COLUMNS = (
    "month", "reserve_mw", "reliability", "undersupply_mwh", "observed_undersupply_mwh", "lole_days",
    "eens_mwh", "note",
)  # fmt: skip


def show(view: View) -> None:
    opening = st.container()
    blocks.caption(_("Each month's figure uses only the data known at that month's end."))
    start = view.filters.start
    months = view.workspace.select(start, view.filters.end).months
    if start is None and len(months) > TREND_MONTHS:
        start = f"{months[-TREND_MONTHS]:%Y-%m}"
        blocks.caption(_("The last three years are shown. Choose a first month to go further back."))
    with blocks.section():
        _show_undersupply(view, start)
    with blocks.section(_("Damage expected in the next twelve months")):
        expected = view.ask(DAMAGE_TREND, start=start)
        with opening:
            _answer(expected)
        blocks.chart(damage.expected_damage_trend(expected), "expected-damage-trend")
        tables.download(expected, "expected-damage-trend")
    show_risk_trends(view)


def _answer(expected: Answer) -> None:
    column = "expected_cost" if expected.has_any("expected_cost") else "expected_mwh"
    if not (known := expected.known(column)):
        blocks.answer(_("The log cannot give the loss to expect."))
        return
    now, then = known.row(-1), known.row(max(len(known) - 13, 0))
    said = [
        (_("As of {month}, failures are expected to take {loss} in the next twelve months."), now, column)
    ]
    if now[bad_year := column.replace("expected", "p90")] is not None:
        said.append((_("One year in ten would lose more than {loss}."), now, bad_year))
    if len(known) > 12:  # the log's first months are too little to compare with
        said.append((_("In {month} the expected loss was {loss}."), then, column))
    blocks.answer(
        *(
            pattern.format(month=formats.month(row["month"], short=True), loss=spoken(row, name))
            for pattern, row, name in said
        )
    )


def _show_undersupply(view: View, start: str | None) -> None:
    trend = view.ask(RESERVE_TREND, start=start)
    last = trend.row(-1)
    blocks.heading(_("As of {month}", month=formats.month(last["month"])))
    if last["reserve_basis"] == "rule_of_thumb":
        assumed = _(
            "The reserve is not known. The charts below assume {mw} MW: read their trend, not their level.",
            mw=last.text("reserve_mw"),
        )
        blocks.notice(assumed, "warning")
    else:
        blocks.figures(last, "yearly_undersupply_mwh", "reliability", "reserve_mw")
    independent = _(
        "These figures take failures as independent. The Reserve page also gives them with common stress."
    )
    blocks.caption(" ".join(filter(None, (independent, last["note"]))))
    explanation = _(
        "At a yearly rate, so that months of different length compare. It moves with the reserve too."
    )
    with blocks.section(_("Expected outage beyond the reserve, by month"), explanation):
        blocks.chart(reserve.expected_trend(trend, "yearly_undersupply_mwh"), "undersupply-trend")
    left, right = st.columns(2, gap="medium")
    with left, blocks.section(_("Expected, and what happened")):
        blocks.chart(reserve.undersupply_trend(trend), "undersupply-against-log")
    with right, blocks.section(_("Days on which demand may not be met")):
        if trend["lole_days"].count():
            blocks.chart(reserve.expected_trend(trend, "lole_days"), "loss-of-load-trend")
        else:
            blocks.notice(_("This needs hourly demand, and a log of all the supply that serves it."))
    blocks.caption(_("Energy and days in this table are those of the month alone."))
    tables.table(trend.reverse(), "risk-trend", _COLUMNS, top=6)
