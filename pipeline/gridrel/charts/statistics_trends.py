"""Charts of one class's failures over time, and of its bad actors."""

import plotly.graph_objects as go
import polars as pl

from gridrel.charts import labels, theme
from gridrel.model import formats
from gridrel.model.language import _

_MOST_ASSETS = 12


def failures_against_range(months: pl.DataFrame) -> go.Figure:
    """Each month's failures over the range expected of it: for trends(show="monthly") or a back-test."""
    figure = _with_band(months, "month", "expected_failures", _("Expected, with its range"), "hvh")
    is_outside = ~pl.col("failures").is_between("expected_failures_low", "expected_failures_high").fill_null(
        True
    )
    for name, colour, symbol, rows in (
        (labels.label("failures"), theme.GREY, "circle", months.filter(~is_outside)),
        (labels.label("is_alert"), theme.VERMILION, "diamond", months.filter(is_outside)),
    ):
        figure.add_scatter(
            x=rows["month"].to_list(),
            y=rows["failures"].to_list(),
            name=name,
            mode="markers",
            marker={"color": colour, "symbol": symbol, "size": 9 if symbol == "diamond" else 6},
            hoverinfo="x+y",
        )
    return figure.update_yaxes(title_text=labels.label("failures"))


def rolling_rate(months: pl.DataFrame, column: str = "rolling_failure_rate_per_h") -> go.Figure:
    return _with_band(months, "month", column)


def mean_cumulative(points: pl.DataFrame) -> go.Figure:
    figure = _with_band(points, "days_watched", "mean_failures", shape="hv")
    return figure.update_xaxes(title_text=labels.label("days_watched"))


def seasons(by_month: pl.DataFrame) -> go.Figure:
    figure = _with_band(by_month, "month_of_year", "failure_rate_per_h", shape="hvh")
    return figure.update_xaxes(title_text=_("Month of the year"), dtick=1)


def bad_actors(ranking: pl.DataFrame) -> go.Figure:
    """The most suspect assets' rates over their class's, with 95% intervals."""
    top = ranking.drop_nulls("rate_ratio").head(_MOST_ASSETS)
    figure = theme.new_figure(x_title=labels.label("rate_ratio"), height=110 + 24 * top.height)
    top = top.with_columns(
        place=pl.Series(theme.name_axis(figure, top["asset_id"].to_list()), dtype=pl.Int64)
    )
    for is_bad, name, colour in (
        (True, _("Bad actor"), theme.VERMILION),
        (False, _("Could be chance"), theme.GREY),
    ):
        rows = top.filter(is_bad_actor=is_bad)
        ratio = rows["rate_ratio"]
        figure.add_scatter(
            x=ratio.to_list(),
            y=rows["place"].to_list(),
            name=name,
            showlegend=True,
            mode="markers",
            marker={"color": colour, "size": 9},
            error_x={
                "array": (rows["rate_ratio_high"] - ratio).to_list(),
                "arrayminus": (ratio - rows["rate_ratio_low"]).to_list(),
                "width": 0,
            },
            hovertext=_hover(rows, "rate_ratio"),
            hoverinfo="text",
        )
    figure.add_vline(x=1, line={"color": theme.GREY, "dash": "dot", "width": 1})
    return figure.update_xaxes(rangemode="tozero")


def _with_band(table: pl.DataFrame, x: str, column: str, name: str = "", shape: str = "linear") -> go.Figure:
    figure = theme.new_figure(y_title=labels.label(column), height=300)
    bounded = table.drop_nulls(f"{column}_high")
    places, low, high = (bounded[key].to_list() for key in (x, f"{column}_low", f"{column}_high"))
    theme.add_band(figure, places, low, high, shape=shape)
    figure.add_scatter(
        x=table[x].to_list(),
        y=table[column].to_list(),
        name=name,
        showlegend=bool(name),
        mode="lines",
        line={"color": theme.BLUE, "shape": shape},
        hovertext=_hover(table, column),
        hoverinfo="x+text",
    )
    if x == "month":
        theme.month_axis(figure, table["month"])
    return figure.update_yaxes(rangemode="tozero", tickformat=",~r")


def _hover(table: pl.DataFrame, column: str) -> list[str]:
    return [formats.estimate(*row) for row in table.select(column, f"{column}_low", f"{column}_high").rows()]
