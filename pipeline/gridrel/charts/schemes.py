"""A scheme's results: the curve from start-up, what matters most, and the levels of power."""

import plotly.graph_objects as go

from gridrel.charts import theme, traces
from gridrel.model.answer import Answer
from gridrel.model.reading_units import at_a_glance

_LINES = {
    "cut_sets": (theme.ORANGE, "dash"),
    "fault_tree": (theme.GREEN, "solid"),
    "series_parallel": (theme.PINK, "dot"),
    "markov": (theme.BLUE, "solid"),
}
# Plotly's default would write an unavailability of 1e-13 with all its zeros.
_SMALL_NUMBERS = {"exponentformat": "power", "minexponent": 5}


def start_up_lines(curve: Answer) -> go.Figure:
    """Unavailability, in which the methods' differences show; availability would be flat at nearly 1."""
    figure = theme.new_figure(x_title=curve.title("months"), y_title=curve.title("unavailability"))
    for method, (colour, dash) in _LINES.items():
        if rows := curve.filter(method=method):
            figure.add_scatter(
                **traces.points(rows, "months", "unavailability"),
                name=rows.row().text("method"),
                mode="lines",
                line={"color": colour, "dash": dash},
                hovertemplate="%{y:.4g}",
            )
    figure.update_layout(hovermode="x unified")
    figure.update_xaxes(hoverformat=".2~f")
    figure.update_yaxes(rangemode="tozero", **_SMALL_NUMBERS)
    return figure


def importance_bars(importance: Answer, top: int = 12) -> go.Figure:
    column = "undersupply_share" if importance["undersupply_share"].count() else "fussell_vesely"
    rows = importance.head(top)
    return traces.bars(rows, rows["element"].to_list(), column, theme.VERMILION).update_xaxes(
        tickformat=".1~%"
    )


def power_curve(power: Answer) -> go.Figure:
    """The chance of being able to deliver at least each power."""
    figure = theme.new_figure(x_title=power.title("power_mw"), y_title=power.title("probability_at_least"))
    rows = power.frame.sort("power_mw")
    mw = rows["power_mw"].to_list()
    if rows["probability_at_least_low"].is_not_null().any():
        chance = rows["probability_at_least"]
        low, high = (rows[f"{chance.name}_{end}"].fill_null(chance).to_list() for end in ("low", "high"))
        theme.add_band(figure, mw, low, high, shape="vh")
    figure.add_scatter(
        x=mw,
        y=rows["probability_at_least"].to_list(),
        mode="lines+markers",
        line={"color": theme.BLUE, "shape": "vh"},
        showlegend=False,
        hovertemplate="%{x}: %{y:.4%}<extra></extra>",
    )
    figure.update_yaxes(tickformat=".2~%")
    return figure


def undersupply_bars(months: Answer) -> go.Figure:
    months = at_a_glance(months, "undersupply_mwh")
    figure = theme.new_figure(x_title=months.title("months"), y_title=months.title("undersupply_mwh"))
    figure.add_bar(
        **traces.points(months, "months", "undersupply_mwh"),
        error_y=traces.whiskers(months, "undersupply_mwh"),
        marker_color=theme.BLUE,
        hovertext=months.texts("undersupply_mwh"),
        hoverinfo="text",
    )
    return figure.update_xaxes(dtick=1)
