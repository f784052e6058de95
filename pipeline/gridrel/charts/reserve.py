"""Charts of reserve, undersupply and loss of load."""

import math

import plotly.graph_objects as go
import polars as pl

from gridrel.charts import labels, theme
from gridrel.charts.reserve_labels import OUTAGE_MODELS
from gridrel.model import formats
from gridrel.model.language import _

_COLOURS = {
    "log": theme.VERMILION,
    "own_history": theme.GREY,
    "independent": theme.BLUE,
    "dependent": theme.GREEN,
}
_LEAST_SHARE = 1e-4
_HEADROOM = 1.08


def undersupply_trend(trend: pl.DataFrame) -> go.Figure:
    """Expected undersupply by month with its interval, and what the month's own outages came to."""
    figure = _by_month(trend, "undersupply_mwh", _("Expected, with its 95% interval"))
    column = "observed_undersupply_mwh"
    observed = trend[column].to_list()
    # One bad month would flatten the line, so it is pinned to the top with its figure beside it.
    top = figure.layout.yaxis.range[1] / _HEADROOM if figure.layout.yaxis.range else math.inf
    is_over = [value is not None and value > top for value in observed]
    texts = [labels.cell(column, value) for value in observed]
    figure.add_scatter(
        x=trend["month"].to_list(),
        y=[top if over else value for value, over in zip(observed, is_over, strict=True)],
        name=_("That month's outages beyond the reserve"),
        mode="markers+text",
        marker={
            "color": theme.VERMILION,
            "size": [11 if over else 6 for over in is_over],
            "symbol": ["triangle-up" if over else "circle" for over in is_over],
        },
        text=[text if over else "" for text, over in zip(texts, is_over, strict=True)],
        textposition="bottom center",
        hovertext=texts,
        hoverinfo="x+text",
        cliponaxis=False,
    )
    return figure.update_yaxes(title_text=_("MWh in the month"))


def loss_of_load_trend(trend: pl.DataFrame, column: str = "lole_days") -> go.Figure:
    """LOLE or EENS by month: of the trend, the monthly table or the outlook."""
    return _by_month(trend, column, _("Expected, with its 95% interval"))


def loss_by_hour(hourly: pl.DataFrame) -> go.Figure:
    figure = theme.new_figure(x_title=_("Hour of the day"), y_title=labels.label("lolh_h"))
    figure.add_bar(
        x=hourly["hour"].to_list(),
        y=hourly["lolh_h"].to_list(),
        marker_color=theme.BLUE,
        hovertext=_with_intervals(hourly, "lolh_h"),
        hoverinfo="x+text",
    )
    return figure.update_xaxes(dtick=3).update_yaxes(tickformat="~g")


def reserve_curve(curve: pl.DataFrame, reserve_mw: float | None = None) -> go.Figure:
    """How undersupply falls as reserve grows, on a logarithmic scale."""
    figure = theme.new_figure(
        x_title=labels.label("reserve_mw"), y_title=_("Expected undersupply, MWh a year")
    )
    curve = curve.filter(pl.col("undersupply_mwh") > 0)
    for (model,), rows in curve.group_by("model", maintain_order=True):
        x = rows["reserve_mw"].to_list()
        if rows["undersupply_mwh_high"].count():
            low = rows["undersupply_mwh_low"].clip(1e-30).to_list()
            theme.add_band(figure, x, low, rows["undersupply_mwh_high"].to_list(), _COLOURS[model])
        hover = [
            f"{text}; {labels.label('reliability')} {formats.percent(share)}"
            for text, share in zip(_with_intervals(rows, "undersupply_mwh"), rows["reliability"], strict=True)
        ]
        _add_line(figure, model, x, rows["undersupply_mwh"].to_list(), hover)
    if reserve_mw is not None:
        figure.add_vline(reserve_mw, line={"color": theme.GREY, "dash": "dot"})
    top = math.ceil(math.log10(max(curve["undersupply_mwh"], default=1.0)))
    return figure.update_yaxes(type="log", range=[top - 6, top], dtick=1, tickformat=",~r")


def exceedance_curves(exceedance: pl.DataFrame) -> go.Figure:
    """The share of hours with more than so many MW out: in the log, and by each model."""
    figure = theme.new_figure(x_title=_("Forced out, MW"), y_title=_("Share of hours with more out"))
    shown = exceedance.filter(pl.col("exceedance") >= _LEAST_SHARE / 2)
    for (model,), rows in shown.group_by("model", maintain_order=True):
        hover = [formats.percent(share) for share in rows["exceedance"]]
        _add_line(figure, model, rows["out_mw"].to_list(), rows["exceedance"].to_list(), hover)
    return figure.update_yaxes(type="log", range=[math.log10(_LEAST_SHARE), 0.1], dtick=1, tickformat=".2~%")


def units_out(table: pl.DataFrame) -> go.Figure:
    """Hours with each number of units fully out: the log's as bars, the model's as a line."""
    figure = theme.new_figure(x_title=_("Units in full forced outage at once"), y_title=_("Hours"))
    x = table["units_out"].to_list()
    if table["observed_h"].count():
        name, colour = _(OUTAGE_MODELS["log"]), theme.faded(_COLOURS["log"], 0.7)
        figure.add_bar(x=x, y=table["observed_h"].to_list(), name=name, marker_color=colour)
    hover = [formats.amount(hours) for hours in table["expected_h"]]
    _add_line(figure, "independent", x, table["expected_h"].to_list(), hover)
    return figure.update_xaxes(dtick=max(len(x) // 10, 1))


def _add_line(figure: go.Figure, model: str, x: list[float], y: list[float], hover: list[str]) -> None:
    line = {"color": _COLOURS[model], "dash": "dot" if model == "own_history" else "solid"}
    name = _(OUTAGE_MODELS[model])
    figure.add_scatter(x=x, y=y, name=name, mode="lines", line=line, hovertext=hover, hoverinfo="x+text+name")


def _by_month(table: pl.DataFrame, column: str, name: str) -> go.Figure:
    figure, months = theme.new_figure(y_title=labels.label(column)), table["month"].to_list()
    known = table.filter(pl.col(f"{column}_high").is_not_null())
    theme.add_band(
        figure, known["month"].to_list(), known[f"{column}_low"].to_list(), known[f"{column}_high"].to_list()
    )
    figure.add_scatter(
        x=months,
        y=table[column].to_list(),
        name=name,
        mode="lines+markers" if len(months) <= 24 else "lines",
        line={"color": theme.BLUE},
        hovertext=_with_intervals(table, column),
        hoverinfo="x+text",
    )
    theme.month_axis(figure, months)
    figure.update_yaxes(rangemode="tozero", tickformat=",~r")
    # A trend's first months rest on few outages, and their intervals would flatten everything after them.
    figures = [value for value in table[column] if value]
    if figures and not known.is_empty() and "reserve_basis" in table.columns:
        highs = known[f"{column}_high"].to_list()
        top = max(*figures, *highs[len(highs) // 4 :])
        figure.update_yaxes(range=[-0.02 * top, _HEADROOM * top])
    return figure


def _with_intervals(table: pl.DataFrame, column: str) -> list[str]:
    return [
        formats.estimate(*row) for row in table.select(column, f"{column}_low", f"{column}_high").iter_rows()
    ]
