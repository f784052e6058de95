"""The ways in which a column of an answer is drawn, for every chart to share."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go
from polars import col

from gridrel.charts import theme
from gridrel.model import formats
from gridrel.model.answer import Answer
from gridrel.model.language import _
from gridrel.model.reading_units import at_a_glance

_MOST_MARKERS = 24


def points(answer: Answer, x: str, y: str) -> dict[str, Any]:
    """A trace's arguments that draw one column against another."""
    return {"x": answer[x].to_list(), "y": answer[y].to_list()}


def hover(answer: Answer, column: str) -> dict[str, Any]:
    """A trace's arguments that name it after the column, and show each value as a table would."""
    return {
        "name": theme.plain(answer.title(column)),
        "customdata": answer.texts(column, is_brief=True),
        "hovertemplate": "%{customdata}",
    }


def line_mode(answer: Answer) -> str:
    return "lines+markers" if len(answer) <= _MOST_MARKERS else "lines"


def estimate_line(
    answer: Answer, x: str, column: str, name: str = "", *, colour: str = theme.BLUE, shape: str = "linear"
) -> go.Figure:
    """An estimate along `x`, over the band of its interval. With a name, it is in the legend."""
    answer = at_a_glance(answer, column)
    is_monthly = answer.columns[x].quantity.style == "month"
    figure = theme.new_figure(x_title="" if is_monthly else answer.title(x), y_title=answer.title(column))
    bounded = answer.frame.drop_nulls(f"{column}_high")
    theme.add_band(figure, bounded[x], bounded[f"{column}_low"], bounded[f"{column}_high"], colour, shape)
    figure.add_scatter(
        **points(answer, x, column),
        name=name,
        showlegend=bool(name),
        mode=line_mode(answer) if shape == "linear" else "lines",
        line={"color": colour, "shape": shape},
        hovertext=answer.texts(column),
        hoverinfo="x+text",
    )
    if is_monthly:
        theme.month_axis(figure, answer[x])
    return figure.update_yaxes(rangemode="tozero", tickformat=",~r")


def whiskers(answer: Answer, column: str) -> dict[str, Any] | None:
    if f"{column}_high" not in answer.columns:
        return None
    return {
        "array": (answer[f"{column}_high"] - answer[column]).to_list(),
        "arrayminus": (answer[column] - answer[f"{column}_low"]).to_list(),
    }


def bars(
    answer: Answer, names: Sequence[object], column: str, colours: Sequence[str] | str = theme.BLUE
) -> go.Figure:
    """A bar a row, the first on top, with its interval if it has one."""
    answer = at_a_glance(answer, column)
    figure = theme.new_figure(x_title=answer.title(column), height=theme.height_for(len(answer)))
    ends = whiskers(answer, column)
    return figure.add_bar(
        x=answer[column].to_list(),
        y=theme.name_axis(figure, names, 40),
        orientation="h",
        marker_color=colours,
        error_x=ends and ends | {"color": theme.GREY, "thickness": 1.5},
        hovertext=[
            f"{theme.plain(name)}: {text}" for name, text in zip(names, answer.texts(column), strict=True)
        ],
        hoverinfo="text",
    )


def written_beside(figure: go.Figure, texts: Sequence[str]) -> go.Figure:
    """Write each bar's figure at its end, in place of the scale."""
    low, high = min([0, *figure.data[0].x]), max([0, *figure.data[0].x])
    room = 0.7 * (high - low) or 1
    figure.update_traces(text=texts, textposition="outside", cliponaxis=False)
    return figure.update_xaxes(
        range=[low - room if low else 0, high + room], showticklabels=False, showgrid=False
    )


def pareto(answer: Answer, key: str, column: str, top: int = 10) -> go.Figure:
    """The largest contributors to a forced loss, each with its own share of the whole."""
    ranked = at_a_glance(answer.filter(col(column) > 0).largest_first(column), column)
    shares, worst = (ranked[column] / ranked[column].sum()).head(top), ranked.head(top)
    figure = bars(worst, worst[key].to_list(), column, theme.TYPE_COLOURS["forced"])
    title = theme.plain(worst.title(column)) + "<br>" + _("In brackets: the share of the total")
    if len(ranked) > top:
        title += "<br>" + _("Together these make {share}", share=formats.percent(float(shares.sum()), 0))
    texts = [
        f"{text} ({formats.percent(share, 0)})"
        for text, share in zip(worst.texts(column, is_brief=True), shares, strict=True)
    ]
    return written_beside(figure, texts).update_xaxes(title_text=title)


def monthly_bars(monthly: Answer, colours: dict[str, str], measure: str, mode: str) -> go.Figure:
    """A bar a month for each column, on an axis that is named after the column `measure`.

    Part months are hatched, or a short bar would pass for a good month.
    """
    monthly = at_a_glance(monthly, measure)
    figure = theme.new_figure(y_title=monthly.title(measure))
    shapes = ["/" if is_partial else "" for is_partial in monthly["is_partial"]]
    for column, colour in colours.items():
        figure.add_bar(
            **points(monthly, "month", column),
            marker={"color": colour, "pattern_shape": shapes},
            **hover(monthly, column),
        )
    if any(shapes):
        figure.update_xaxes(title_text=_("Hatched: part of a month"))
    theme.month_axis(figure, monthly["month"])
    return figure.update_layout(barmode=mode, hovermode="x unified", showlegend=True)
