"""What the next months should bring, and how such forecasts have done on this log."""

from dataclasses import replace
from html import escape

import streamlit as st
from polars import col

from gridrel.analysis.forecast import tables as forecast
from gridrel.analysis.scores.tables import (
    FORECAST_OUTCOMES,
    FORECAST_SCORES,
    NEXT_MONTH,
    in_own_unit,
    leading,
)
from gridrel.charts.forecast import mw_out_fan
from gridrel.model import formats
from gridrel.model.answer import Answer, Row
from gridrel.model.language import N_, _
from gridrel.model.reading_units import headline, spoken
from gridrel.model.tables import ENDS
from gridrel_dashboard import blocks, choices, tables, waiting
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Forecast"), icon="query_stats", group="ahead", order=20, filters=("end", "plants", "classes"))

_EXPECTED = ("assets", "expected_failures", "expected_forced_mwh", "note")
_FEWEST_PAST_MONTHS = 3


def show(view: View) -> None:
    next_month = None
    with blocks.section():
        next_month = view.ask(NEXT_MONTH)
        _show_next_month(next_month)
    if not (next_month or waiting.is_waiting()):
        return
    horizons = {"1": _("Next month"), "3": _("Next 3 months"), "12": _("Next 12 months")}
    months = int(choices.choose("months", _("Horizon"), horizons, "3"))
    for record in next_month.filter(quantity="mw_out").rows() if next_month else ():
        with blocks.section(_("Capacity forced out, day by day")):
            _show_fan(view, record, months)
    parts = {"class": _("By class"), "plant": _("By plant"), "asset": _("By asset"), "record": _("Back-test")}
    part = choices.choose("part", _("Details"), parts, "class")
    with blocks.section():
        match part:
            case "class":
                _show_groups(view.ask(forecast.CLASS_FORECAST, months=months), "asset_class")
            case "plant":
                _show_groups(view.ask(forecast.PLANT_FORECAST, months=months, by="plant"), "plant")
            case "asset":
                columns = ["asset_id", "plant", "failure_chance", "expected_failures", "expected_forced_mwh"]
                tables.table(view.ask(forecast.ASSET_FORECAST, months=months, by="asset"), "assets", columns)
            case "record":
                _show_record(view.under(replace(view.filters, start=None)))


def _show_next_month(next_month: Answer) -> None:
    if not next_month:
        blocks.notice(_("This log cannot give it."))
        return
    day = formats.day(next_month["first_day"][0])
    blocks.answer(
        _("To expect in the month from {day}:", day=day),
        "; ".join(
            f"{_(row.column('forecast').label).lower()} {spoken(row, leading(row)[0])}"
            for row in map(in_own_unit, next_month.filter(col("quantity") != "mw_out").rows())
        )
        + ".",
    )
    cards = "".join(_card(row) for row in next_month.rows() if row["quantity"] != "mw_out")
    st.html(f'<div class="gr-cards">{cards}</div>')


def _card(row: Row) -> str:
    first, second = leading(row)
    shown = headline(in_own_unit(row), first, *(second + end for end in ENDS))
    value, interval = shown.estimate(first, is_brief=True)
    lines = (
        f"{row.column(first).title}: {interval}" if interval else row.column(first).title,
        f"{row.column(second).title}: {shown.text(second, is_brief=True)}",
        row["note"],
    )
    details = "".join(f'<p class="gr-caption">{escape(line)}</p>' for line in lines)
    name = escape(shown.column(first).title)
    return blocks.card(replace(row.column(first), name=row["quantity"]), name, value, details)


def _show_fan(view: View, record: Row, months: int) -> None:
    past = view.ask(forecast.MW_PAST, months=max(months, _FEWEST_PAST_MONTHS))
    ahead, is_plain = view.ask(forecast.MW_OUT, months=months), record["best"] == "plain"
    blocks.chart(mw_out_fan(past, ahead, "plain_out_mw" if is_plain else "out_mw"), "fan")
    drawn = (
        _("The fan repeats the last twelve months.")
        if is_plain
        else _("The fan starts from the outages under way, and adds new ones.")
    )
    reading = _("In 80% of hours the MW out should lie in the darkest band, and in 1% above the fan.")
    blocks.caption(f"{drawn} {reading} {record['note']}")
    tables.download(ahead, "mw-out")


def _show_groups(groups: Answer, key: str) -> None:
    blocks.caption(_("gridrel's forecast, with 90% intervals of what will be seen."))
    tables.table(groups.largest_first("expected_forced_mwh"), "forecast", [key, *_EXPECTED])


def _show_record(view: View) -> None:
    blocks.caption(_("Each past month, forecast from earlier data only."))
    columns = ["quantity", "loss", "plain_loss", "loss_ratio", "best", "coverage", "months"]
    if scores := view.ask(FORECAST_SCORES):
        tables.table(scores, "forecast-scores", columns)
        outcomes = view.ask(FORECAST_OUTCOMES).largest_first("month")
        tables.table(outcomes, "outcomes", ["month", "quantity", "observed", "forecast", "plain"], top=10)
