"""How often each class fails, how long it takes to repair, and how far those figures can be trusted."""

from collections.abc import Callable
from functools import partial

import polars as pl
import streamlit as st

from gridrel.charts import labels
from gridrel.charts import statistics as curve_charts
from gridrel.charts import statistics_trends as trend_charts
from gridrel.model.language import N_, _
from gridrel_dashboard import blocks, choices, tables
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Failure statistics"), icon="monitoring", order=40, filters=("plants", "classes"))

Ask = Callable[..., pl.DataFrame]

_CLOCKS = {
    "uptime": N_("Service hours from the end of one failure to the next. Intervals are 95%."),
    "repair": N_("Hours from a failure to its repair. Intervals are 95%."),
    "life": N_("Age in years when a failure ends an asset's life. Intervals are 95%."),
}


def show(view: View) -> None:
    rates = None
    with blocks.section(_("Rates by class"), _("From the whole observed history, with 95% intervals.")):
        rates = view.ask("rates")
        columns = ["asset_class", "assets", "failures", "failure_rate_per_h", "mtbf_h", "mttr_h"]
        tables.table(rates, "rates", [*columns, "failures_per_100_km_year"], top=10)
    if rates is None or rates.is_empty():
        return
    names = rates.sort("failures", descending=True)["asset_class"].to_list()
    name = choices.pick("of", _("Class to examine"), dict(zip(names, names, strict=True)), names[0])
    if note := rates.filter(asset_class=name)["note"].item():
        blocks.caption(note)
    parts: dict[str, tuple[str, Callable[[Ask], None]]] = {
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
    parts[part][1](partial(view.ask, classes=(name,)))


def _curves(ask: Ask, clock: str) -> None:
    with blocks.section(None, _(_CLOCKS[clock])):
        fits = ask("fit", clock=clock)
        curves = ask("fit", clock=clock, show="curve")
        if curves.is_empty():
            blocks.notice(fits["note"][0])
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
            blocks.chart(curve_charts.distribution(curves), "distribution")
        with right:
            blocks.chart(curve_charts.probability_plot(curves), "probability-plot")
        columns = ["model", "shape", "scale", "b10", "median", "mean", "delta_aic", "ks_distance"]
        tables.table(fits, f"fit-{clock}", columns)
        blocks.caption(
            _("Spells completed: {events}; censored: {censored}.").format(**fits.row(0, named=True))
        )
        for model, note in fits.drop_nulls("note").select("model", "note").rows():
            blocks.caption(f"{labels.cell('model', model)}: {note}")
    with blocks.section(
        _("Hazard"),
        _("How fast spells end, among those that have lasted this long. Level means exponential."),
    ):
        blocks.chart(curve_charts.hazard(ask("fit", clock=clock, show="hazard")), "hazard")


def _trend(ask: Ask) -> None:
    with blocks.section():
        columns = ["failures", "trend", "trend_p_value", "crow_beta", "is_seasonal", "note"]
        tables.table(ask("trends"), "trend-tests", columns)
    with blocks.section(
        _("Failures by month"), _("The range comes from earlier months and the month's own service hours.")
    ):
        months = ask("trends", show="monthly")
        blocks.chart(trend_charts.failures_against_range(months), "monthly-failures")
        alerts = months.filter("is_alert").reverse()
        columns = ["month", "failures", "expected_failures", "note"]
        tables.table(alerts, "alerts", columns, top=5, empty=_("No month left its expected range."))
        for place, kind in zip(st.columns(2), ("failure", "repair"), strict=True):
            with place:
                blocks.chart(
                    trend_charts.rolling_rate(months, f"rolling_{kind}_rate_per_h"), f"rolling-{kind}"
                )
    left, right = st.columns(2)
    with left, blocks.section(_("Cumulative failures"), _("A curve that bends upward means ageing.")):
        blocks.chart(trend_charts.mean_cumulative(ask("trends", show="mcf")), "mcf")
    with right, blocks.section(_("Seasons"), _("All the years together.")):
        blocks.chart(trend_charts.seasons(ask("trends", show="seasons")), "seasons")


def _bad_actors(ask: Ask) -> None:
    explanation = _(
        "An asset is named only when chance cannot explain its failures, given how many assets were compared."
    )
    with blocks.section(None, explanation):
        ranking = ask("rates", show="bad_actors")
        if ranking["rate_ratio"].count():
            blocks.chart(trend_charts.bad_actors(ranking), "bad-actors")
        columns = [
            "asset_id",
            "plant",
            "failures",
            "expected_failures",
            "rate_ratio",
            "adjusted_p_value",
            "is_bad_actor",
        ]
        tables.table(
            ranking, "bad-actors", columns, top=10, empty=_("This class has too few assets to compare.")
        )


def _forecast(ask: Ask) -> None:
    horizons = {"1": _("Next month"), "3": _("Next 3 months"), "12": _("Next 12 months")}
    months = int(choices.choose("months", _("Horizon"), horizons, "3"))
    with blocks.section(
        None, _("The class's failures come with a 90% prediction interval; the chances, with 95% intervals.")
    ):
        tables.table(
            ask("forecast", months=months), "forecast", ["asset_class", "assets", "expected_failures", "note"]
        )
        columns = ["asset_id", "plant", "age_h", "failure_chance", "basis", "own_rate_chance"]
        tables.table(ask("forecast", months=months, by="asset"), "chances", columns, top=8)
    with blocks.section(_("Back-test"), _("Each past month, forecast from earlier data only.")):
        scores = ask("backtest")
        if scores.height:
            blocks.chart(trend_charts.failures_against_range(ask("backtest", show="months")), "backtest")
            tables.table(scores, "backtest", [name for name in scores.columns if name != "asset_class"])


def _rates_in_use(ask: Ask) -> None:
    with blocks.section(None, _("What the reserve, damage and risk calculators take for each asset.")):
        columns = [
            "asset_id",
            "failures",
            "failure_rate_per_h",
            "source",
            "repair_rate_per_h",
            "repair_source",
        ]
        tables.table(ask("rates", by="asset", show="used"), "rates-used", columns, top=10)
    with blocks.section(_("Partial failures")):
        columns = [
            "depth_from",
            "depth_to",
            "mean_depth",
            "partial_failures",
            "partial_rate_per_h",
            "mean_stay_h",
            "time_share",
        ]
        tables.table(
            ask("rates", show="partial"),
            "partial-failures",
            columns,
            empty=_("This class had no forced deratings."),
        )
    with blocks.section(_("How the class's rates have moved"), _("Each refresh stores them.")):
        columns = [
            "refit",
            "observed_to",
            "failures",
            "failure_rate_per_h",
            "failure_rate_change",
            "repair_rate_per_h",
            "repair_rate_change",
        ]
        history = ask("rates", show="history", plants=())
        if history.height:
            tables.table(history.reverse(), "rate-history", columns, top=6)
