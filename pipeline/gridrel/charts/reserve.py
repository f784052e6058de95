"""Charts of reserve, of the outage beyond it, and of loss of load."""

import math

import plotly.graph_objects as go
from polars import col

from gridrel.analysis.reserve.columns import OUTAGE_MODEL
from gridrel.charts import theme, traces
from gridrel.model.answer import Answer
from gridrel.model.language import _
from gridrel.model.reading_units import at_a_glance

_COLOURS = {
    "log": theme.VERMILION,
    "own_history": theme.GREY,
    "independent": theme.BLUE,
    "dependent": theme.GREEN,
}
_LEAST_SHARE = 1e-4
_HEADROOM = 1.08


def expected_by_month(months: Answer, column: str) -> go.Figure:
    return traces.estimate_line(months, "month", column, _("Expected, with its 95% interval"))


def expected_trend(trend: Answer, column: str) -> go.Figure:
    """The first months rest on few outages, and their intervals would flatten everything after them."""
    trend = at_a_glance(trend, column)
    figure, highs = expected_by_month(trend, column), trend[f"{column}_high"].drop_nulls()
    if trend.has_any(column) and len(highs):
        top = max(*trend[column].drop_nulls(), *highs[len(highs) // 4 :])
        figure.update_yaxes(range=[-0.02 * top, _HEADROOM * top])
    return figure


def undersupply_trend(trend: Answer) -> go.Figure:
    """The expected outage beyond the reserve by month, and what the month's own outages came to."""
    trend = at_a_glance(trend, "undersupply_mwh")
    figure, column = expected_trend(trend, "undersupply_mwh"), "observed_undersupply_mwh"
    observed, texts = trend[column].to_list(), trend.texts(column)
    # One bad month would flatten the line, so it is pinned to the top with its figure beside it.
    top = figure.layout.yaxis.range[1] / _HEADROOM if figure.layout.yaxis.range else math.inf
    is_over = [value is not None and value > top for value in observed]
    figure.add_scatter(
        x=trend["month"].to_list(),
        y=[top if over else value for value, over in zip(observed, is_over, strict=True)],
        name=_("What happened"),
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
    return figure.update_yaxes(title_text=_("{unit} in the month", unit=trend.columns[column].unit))


def hourly_loss_bars(hourly: Answer) -> go.Figure:
    figure = theme.new_figure(x_title=hourly.title("hour"), y_title=hourly.title("lolh_h"))
    figure.add_bar(
        **traces.points(hourly, "hour", "lolh_h"),
        marker_color=theme.BLUE,
        hovertext=hourly.texts("lolh_h"),
        hoverinfo="x+text",
    )
    return figure.update_xaxes(dtick=3).update_yaxes(tickformat="~g")


def undersupply_by_reserve(curve: Answer, reserve_mw: float | None = None) -> go.Figure:
    """On a logarithmic scale."""
    figure = theme.new_figure(
        x_title=curve.title("reserve_mw"), y_title=_("Outage beyond the reserve, MWh a year")
    )
    curve = curve.filter(col("undersupply_mwh") > 0)
    for rows in curve.split("model"):
        model = rows["model"][0]
        if rows["undersupply_mwh_high"].count():
            low = rows["undersupply_mwh_low"].clip(1e-30)
            theme.add_band(figure, rows["reserve_mw"], low, rows["undersupply_mwh_high"], _COLOURS[model])
        hover = [
            f"{row.text('undersupply_mwh')}; {rows.title('reliability')} {row.text('reliability')}"
            for row in rows.rows()
        ]
        _add_line(figure, model, rows, "reserve_mw", "undersupply_mwh", hover)
    if reserve_mw is not None:
        figure.add_vline(reserve_mw, line={"color": theme.GREY, "dash": "dot"})
    top = math.ceil(math.log10(max(curve["undersupply_mwh"], default=1.0)))
    return figure.update_yaxes(type="log", range=[top - 6, top], dtick=1, tickformat=",~r")


def exceedance_lines(exceedance: Answer) -> go.Figure:
    """The share of hours with more than so many MW out: in the log, and by each model."""
    figure = theme.new_figure(x_title=exceedance.title("out_mw"), y_title=exceedance.title("exceedance"))
    for rows in exceedance.filter(col("exceedance") >= _LEAST_SHARE / 2).split("model"):
        _add_line(figure, rows["model"][0], rows, "out_mw", "exceedance", rows.texts("exceedance"))
    return figure.update_yaxes(type="log", range=[math.log10(_LEAST_SHARE), 0.1], dtick=1, tickformat=".2~%")


def units_out_bars(hours: Answer) -> go.Figure:
    """Hours with each number of units fully out: the log's as bars, the model's as a line."""
    figure = theme.new_figure(x_title=hours.title("units_out"), y_title=_("Hours"))
    if hours["observed_h"].count():
        figure.add_bar(
            **traces.points(hours, "units_out", "observed_h"),
            name=OUTAGE_MODEL.cell("log"),
            marker_color=theme.faded(_COLOURS["log"], 0.7),
        )
    _add_line(figure, "independent", hours, "units_out", "expected_h", hours.texts("expected_h"))
    return figure.update_xaxes(dtick=max(len(hours) // 10, 1))


def _add_line(figure: go.Figure, model: str, rows: Answer, x: str, y: str, hover: list[str]) -> None:
    figure.add_scatter(
        **traces.points(rows, x, y),
        name=OUTAGE_MODEL.cell(model),
        mode="lines",
        line={"color": _COLOURS[model], "dash": "dot" if model == "own_history" else "solid"},
        hovertext=hover,
        hoverinfo="x+text+name",
    )
