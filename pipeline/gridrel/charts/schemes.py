"""A scheme's results: the curve from start-up, what matters most, and the levels of power."""

import plotly.graph_objects as go
import polars as pl

from gridrel.charts import labels, theme
from gridrel.model.language import _

_LINES = {
    "cut_sets": (theme.ORANGE, "dash"),
    "fault_tree": (theme.GREEN, "solid"),
    "series_parallel": (theme.PINK, "dot"),
    "markov": (theme.BLUE, "solid"),
}
# Plotly's default would write an unavailability of 1e-13 with all its zeros.
_SMALL_NUMBERS = {"exponentformat": "power", "minexponent": 5}


def start_up_curve(curve: pl.DataFrame) -> go.Figure:
    """Unavailability, in which the methods' differences show; availability would be flat at nearly 1."""
    figure = theme.new_figure(x_title=_("Months from start-up"), y_title=labels.label("unavailability"))
    for method, (colour, dash) in _LINES.items():
        rows = curve.filter(method=method)
        if rows.height:
            figure.add_scatter(
                x=rows["months"].to_list(),
                y=rows["unavailability"].to_list(),
                name=labels.cell("method", method),
                mode="lines",
                line={"color": colour, "dash": dash},
                hovertemplate="%{y:.4g}",
            )
    figure.update_layout(hovermode="x unified")
    figure.update_xaxes(hoverformat=".2~f")
    figure.update_yaxes(rangemode="tozero", **_SMALL_NUMBERS)
    return figure


def importance_bars(importance: pl.DataFrame, top: int = 12) -> go.Figure:
    column = "undersupply_share" if importance["undersupply_share"].is_not_null().any() else "fussell_vesely"
    rows = importance.head(top)
    figure = theme.new_figure(x_title=labels.label(column), height=80 + 26 * rows.height)
    figure.add_bar(
        x=rows[column].to_list(),
        y=theme.name_axis(figure, rows["element"].to_list()),
        orientation="h",
        marker_color=theme.VERMILION,
        hovertemplate="%{x:.1%}<extra></extra>",
    )
    figure.update_xaxes(tickformat=".1~%")
    return figure


def power_curve(power: pl.DataFrame) -> go.Figure:
    """The chance of being able to deliver at least each power."""
    figure = theme.new_figure(x_title=labels.label("power_mw"), y_title=labels.label("probability_at_least"))
    rows = power.sort("power_mw")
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
