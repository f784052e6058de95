"""Charts of the assets' risk. Where nothing is priced they show energy, and without MW, hours out."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go
import polars as pl

from gridrel.charts import labels, theme
from gridrel.model import formats

HOVER = "%{customdata}<extra></extra>"
_MOST_POINTS = 1500
_MOST_CLASSES = len(theme.SERIES)
_SYMBOLS = ("circle", "diamond", "square", "triangle-up")


def risk_column(table: pl.DataFrame) -> str:
    """The most telling measure that the table has."""
    return next((name for name in ("risk", "risk_mwh", "risk_h") if table[name].count()), "risk")


def currency_of(table: pl.DataFrame) -> str | None:
    return table["currency"][0] if table.height else None


def risk_trend(trend: pl.DataFrame) -> go.Figure:
    """From risk(show="trend"): the sum over the assets."""
    return _trend(trend, risk_column(trend), theme.BLUE)


def accident_trend(trend: pl.DataFrame) -> go.Figure:
    return _trend(trend, "yearly_accident_risk", theme.VERMILION)


def bars(
    rows: pl.DataFrame, names: Sequence[object], column: str, colours: Sequence[str] | str = theme.BLUE
) -> go.Figure:
    """A bar a row, with its interval if it has one."""
    figure = theme.new_figure(
        x_title=labels.label(column, currency_of(rows)), height=90 + 28 * max(rows.height, 2)
    )
    values, whiskers = rows[column], None
    if f"{column}_high" in rows:
        above, below = rows[f"{column}_high"] - values, values - rows[f"{column}_low"]
        whiskers = {
            "array": above.to_list(),
            "arrayminus": below.to_list(),
            "color": theme.GREY,
            "thickness": 1.5,
        }
    figure.add_bar(
        x=values.to_list(), y=theme.name_axis(figure, names, 44), orientation="h", marker_color=colours,
        error_x=whiskers, customdata=_written(rows, column), hovertemplate=HOVER,
    )  # fmt: skip
    return figure


def risk_matrix(ranking: pl.DataFrame) -> go.Figure:
    """Chance against consequence on logarithmic axes, where equal risk is a straight line."""
    column = risk_column(ranking)
    consequence, currency = column.replace("risk", "consequence"), currency_of(ranking)
    rows = ranking.filter(pl.col(column) > 0).head(_MOST_POINTS)
    figure = theme.new_figure(
        x_title=labels.label(consequence, currency), y_title=labels.label("failure_chance"), height=440
    )
    if rows.is_empty():
        return figure
    x, y = (np.log10(rows[name].to_numpy()) for name in (consequence, "probability"))
    x_range, y_range = [x.min() - 0.2, x.max() + 0.3], [max(y.min(), y.max() - 6) - 0.2, y.max() + 0.25]
    for power in range(int(x_range[0] + y_range[0]), int(x_range[1] + y_range[1]) + 1):
        figure.add_scatter(
            x=[10**end for end in x_range],
            y=[10 ** (power - end) for end in x_range],
            mode="lines",
            line={"color": theme.faded(theme.GREY, 0.5), "width": 1, "dash": "dot"},
            hoverinfo="skip",
            showlegend=False,
        )
    for number, own in enumerate(rows.partition_by("asset_class")):
        turn, colour = divmod(number, _MOST_CLASSES)
        hovers = zip(own["asset_id"], own["probability"], own[column], strict=True)
        title = theme.plain(labels.label(column, currency))
        figure.add_scatter(
            x=own[consequence].to_list(),
            y=own["probability"].to_list(),
            mode="markers",
            name=theme.plain(own["asset_class"][0], 24),
            marker={
                "color": theme.SERIES[colour],
                "size": 9,
                "opacity": 0.8,
                "symbol": _SYMBOLS[turn % len(_SYMBOLS)],
            },
            customdata=[
                f"{theme.plain(name)}<br>{formats.percent(chance)}; {title}: {labels.cell(column, risk)}"
                for name, chance, risk in hovers
            ],
            hovertemplate=HOVER,
        )
    figure.update_xaxes(type="log", range=x_range, **_log_ticks(x_range, is_share=False))
    figure.update_yaxes(type="log", range=y_range, **_log_ticks(y_range, is_share=True))
    return figure


def _log_ticks(span: list[float], *, is_share: bool) -> dict[str, list[float] | list[str]]:
    steps = (1, 2, 5) if span[1] - span[0] < 2.5 else (1,)
    values = [step * 10.0**power for power in range(int(span[0]) - 1, int(span[1]) + 1) for step in steps]
    values = [value for value in values if value <= 1 or not is_share]
    texts = [
        formats.amount(round(value * 100, 12)) + "%" if is_share else formats.compact(value)
        for value in values
    ]
    return {"tickvals": values, "ticktext": texts}


def _trend(trend: pl.DataFrame, column: str, colour: str) -> go.Figure:
    figure, months = (
        theme.new_figure(y_title=labels.label(column, currency_of(trend))),
        trend["month"].to_list(),
    )
    theme.add_band(
        figure, months, trend[f"{column}_low"].to_list(), trend[f"{column}_high"].to_list(), colour
    )
    figure.add_scatter(
        x=months, y=trend[column].to_list(), mode="lines+markers", line_color=colour, showlegend=False,
        customdata=_written(trend, column), hovertemplate=HOVER,
    )  # fmt: skip
    figure.update_layout(hovermode="x unified", yaxis_rangemode="tozero")
    theme.month_axis(figure, months)
    return figure


def _written(rows: pl.DataFrame, column: str) -> list[str]:
    pairs = (labels.with_interval(row, column) for row in rows.iter_rows(named=True))
    return [f"{value} ({interval})" if interval else value for value, interval in pairs]
