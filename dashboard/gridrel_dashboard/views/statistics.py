"""How often each class fails, how long it takes to repair, and how far those figures can be trusted."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st
from polars import col

from gridrel.analysis.forecast.tables import ASSET_FORECAST, BACKTEST, BACKTEST_MONTHS, CLASS_FORECAST
from gridrel.analysis.rates.fit_tables import CURVES, FITS, HAZARDS
from gridrel.analysis.rates.tables import BAD_ACTORS, PARTIAL_RATES, RATE_HISTORY, RATES, USED_RATES
from gridrel.analysis.rates.trend_tables import MEAN_CUMULATIVE, MONTHLY_RATES, SEASONAL_RATES, TRENDS
from gridrel.charts import statistics as charts
from gridrel.charts import traces
from gridrel.model.answer import Answer
from gridrel.model.event_types import Clock
from gridrel.model.language import N_, _
from gridrel.model.reading_units import for_reading, spoken
from gridrel_dashboard import blocks, choices, tables
from gridrel_dashboard.page import Page, View

PAGE = Page(
    N_("Failure statistics"), icon="monitoring", group="past", order=16, filters=("plants", "classes")
)


_CLOCKS: dict[Clock, str] = {
    "uptime": N_("Service hours from the end of one failure to the next. Intervals are 95%."),
    "repair": N_("Hours from a failure to its repair. Intervals are 95%."),
    "life": N_("Age in years when a failure ends an asset's life. Intervals are 95%."),
}


def show(view: View) -> None:
    rates = None
    opening = st.container()
    explanation = _("From the whole observed history, with 95% intervals. λ is for a year in service.")
    with blocks.section(_("Rates by class"), explanation):
        rates = view.ask(RATES)
        with opening:
            _answer(rates)
        columns = [
            "asset_class",
            "assets",
            "failures",
            "failure_rate_per_h",
            "repair_rate_per_h",
            "mtbf_h",
            "mttr_h",
        ]
        tables.table(rates, "rates", [*columns, "failures_per_100_km_year"], top=10)
    if not rates:
        return
    name = choices.pick_name("of", _("Class to examine"), rates.largest_first("failures")["asset_class"])
    blocks.caption(rates.filter(asset_class=name)["note"].item())
    parts: dict[str, tuple[str, Callable[[View], None]]] = {
        "uptime": (_("Between failures"), partial(_curves, clock="uptime")),
        "repair": (_("Repair times"), partial(_curves, clock="repair")),
        "life": (_("End of life"), partial(_curves, clock="life")),
        "trend": (_("Trend"), _trend),
        "bad_actors": (_("Bad actors"), _bad_actors),
        "forecast": (_("Forecast"), _forecast),
        "used": (_("Rates in use"), _rates_in_use),
    }
    part = choices.choose(
        "part", _("Details"), {code: title for code, (title, _draw) in parts.items()}, "uptime"
    )
    parts[part][1](view.under(replace(view.filters, classes=(name,))))


def _answer(rates: Answer) -> None:
    if not (failing := rates.filter(col("failures") > 0).known("failure_rate_per_h")):
        blocks.answer(_("The log has no failure to fit a rate to."))
        return
    most = for_reading(failing.largest_first("failures")).row()
    sentence = _(
        "Most failures are in the class {name}. One of its assets fails {rate} times in a year of service."
    )
    repair = most["mttr_h"] and _("A repair takes {time} on average.", time=spoken(most, "mttr_h"))
    blocks.answer(
        sentence.format(name=most["asset_class"], rate=most.text("failure_rate_per_h")), repair or None
    )


def _curves(view: View, clock: Clock) -> None:
    with blocks.section(None, _(_CLOCKS[clock])):
        fits = view.ask(FITS, clock=clock)
        curves = view.ask(CURVES, clock=clock)
        if not curves:
            blocks.notice(fits["note"][0] if fits else _("This log cannot give it."))
            if clock == "life":  # for the other clocks, λ and μ stand above
                tables.table(fits.filter(model="exponential"), "fit-life", ["events", "censored", "rate"])
            return
        if clock != "life" and fits["is_exponential_rejected"].any():
            blocks.notice(
                _(
                    "Markov models assume exponential times, and these are not. Trust such a model for "
                    "this class's long-run availability, not for how soon or how long it is out."
                )
            )
        left, right = st.columns(2)
        with left:
            blocks.chart(charts.distribution_plot(curves), "distribution")
        with right:
            blocks.chart(charts.probability_plot(curves), "probability-plot")
        columns = ["model", "shape", "scale", "b10", "median", "mean", "delta_aic", "ks_distance"]
        tables.table(fits, f"fit-{clock}", columns)
        blocks.caption(_("Spells completed: {events}; censored: {censored}.", **fits.row().values))
        for row in fits.known("note").rows():
            blocks.caption(f"{row.text('model')}: {row['note']}")
    with blocks.section(
        _("Hazard"),
        _("How fast spells end, among those that have lasted this long. Level means exponential."),
    ):
        blocks.chart(charts.hazard_plot(view.ask(HAZARDS, clock=clock)), "hazard")


def _trend(view: View) -> None:
    with blocks.section():
        columns = ["failures", "trend", "trend_p_value", "crow_beta", "is_seasonal", "note"]
        tables.table(view.ask(TRENDS), "trend-tests", columns)
    with blocks.section(
        _("Failures by month"), _("The range comes from earlier months and the month's own service hours.")
    ):
        months = view.ask(MONTHLY_RATES)
        blocks.chart(charts.failures_against_range(months), "monthly-failures")
        alerts = months.filter("is_alert").reverse()
        columns = ["month", "failures", "expected_failures", "note"]
        tables.table(alerts, "alerts", columns, top=5, empty=_("No month left its expected range."))
        for place, kind in zip(st.columns(2), ("failure", "repair"), strict=True):
            with place:
                blocks.chart(
                    traces.estimate_line(months, "month", f"rolling_{kind}_rate_per_h"), f"rolling-{kind}"
                )
    left, right = st.columns(2)
    with left, blocks.section(_("Cumulative failures"), _("A curve that bends upward means ageing.")):
        figure = traces.estimate_line(view.ask(MEAN_CUMULATIVE), "days_watched", "mean_failures", shape="hv")
        blocks.chart(figure, "mcf")
    with right, blocks.section(_("Seasons"), _("All the years together.")):
        figure = traces.estimate_line(
            view.ask(SEASONAL_RATES), "month_of_year", "failure_rate_per_h", shape="hvh"
        )
        blocks.chart(figure.update_xaxes(dtick=1), "seasons")


def _bad_actors(view: View) -> None:
    explanation = _(
        "An asset is named only when chance cannot explain its failures, given how many assets were compared."
    )
    with blocks.section(None, explanation):
        ranking = view.ask(BAD_ACTORS)
        if ranking["rate_ratio"].count():
            blocks.chart(charts.bad_actors(ranking), "bad-actors")
        columns = [
            "asset_id", "plant", "failures", "expected_failures", "rate_ratio", "adjusted_p_value",
            "is_bad_actor",
        ]  # fmt: skip
        tables.table(
            ranking, "bad-actors", columns, top=10, empty=_("This class has too few assets to compare.")
        )


def _forecast(view: View) -> None:
    horizons = {"1": _("Next month"), "3": _("Next 3 months"), "12": _("Next 12 months")}
    months = int(choices.choose("months", _("Horizon"), horizons, "3"))
    with blocks.section(
        None, _("The class's failures come with a 90% prediction interval; the chances, with 95% intervals.")
    ):
        columns = ["asset_class", "assets", "expected_failures", "note"]
        tables.table(view.ask(CLASS_FORECAST, months=months), "forecast", columns)
        columns = ["asset_id", "plant", "age_h", "failure_chance", "basis", "own_rate_chance"]
        tables.table(view.ask(ASSET_FORECAST, months=months, by="asset"), "chances", columns, top=8)
    with blocks.section(_("Back-test"), _("Each past month, forecast from earlier data only.")):
        if scores := view.ask(BACKTEST):
            blocks.chart(charts.failures_against_range(view.ask(BACKTEST_MONTHS)), "backtest")
            tables.table(scores, "backtest", hidden=["asset_class"])


def _rates_in_use(view: View) -> None:
    with blocks.section(None, _("What the reserve, damage and risk calculators take for each asset.")):
        columns = [
            "asset_id", "failures", "failure_rate_per_h", "source", "repair_rate_per_h", "repair_source",
        ]  # fmt: skip
        tables.table(view.ask(USED_RATES, by="asset"), "rates-used", columns, top=10)
    with blocks.section(_("Partial failures")):
        columns = [
            "depth_from", "depth_to", "mean_depth", "partial_failures", "partial_rate_per_h", "mean_stay_h",
            "time_share",
        ]  # fmt: skip
        empty = _("This class had no forced deratings.")
        tables.table(view.ask(PARTIAL_RATES), "partial-failures", columns, empty=empty)
    with blocks.section(_("How the class's rates have moved"), _("Each refresh stores them.")):
        columns = [
            "refit", "observed_to", "failures", "failure_rate_per_h", "failure_rate_change",
            "repair_rate_per_h", "repair_rate_change",
        ]  # fmt: skip
        if history := view.ask(RATE_HISTORY, plants=()):
            tables.table(history.reverse(), "rate-history", columns, top=6)
