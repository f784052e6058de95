"""Charts of continuity of supply."""

from datetime import timedelta

import plotly.graph_objects as go
import polars as pl

from gridrel.charts import theme, traces
from gridrel.model.answer import Answer
from gridrel.model.language import _

_DAY = timedelta(days=1)


def saidi_colours(monthly: Answer) -> dict[str, str]:
    """SAIDI by type of interruption, or whole where types are not known, or else the customer-minutes."""
    if not monthly["saidi_min"].count():
        return {"customer_min" if monthly["customer_min"].count() else "unserved_mwh": theme.BLUE}
    if monthly["forced_saidi_min"].count() < monthly["saidi_min"].count():
        return {"saidi_min": theme.TYPE_COLOURS["unstated"]}
    return {f"{kind}_saidi_min": theme.TYPE_COLOURS[kind] for kind in ("forced", "planned")}


def saidi_by_month(monthly: Answer, height: int = 280) -> go.Figure:
    """A month with a major event day gets a mark at what it would have been without it."""
    colours = saidi_colours(monthly)
    measure = "saidi_min" if len(colours) > 1 else next(iter(colours))
    figure = traces.monthly_bars(monthly, colours, measure, "stack")
    if stormy := monthly.filter(pl.col("major_event_days") > 0).known("normal_saidi_min"):
        figure.add_scatter(
            **traces.points(stormy, "month", "normal_saidi_min"),
            mode="markers",
            marker={
                "symbol": "diamond",
                "size": 9,
                "color": theme.SKY,
                "line": {"width": 1, "color": "white"},
            },
            **traces.hover(stormy, "normal_saidi_min"),
        )
    return figure.update_layout(height=height)


def saidi_by_day(days: Answer, height: int = 260) -> go.Figure:
    """Major event days stand out in colour. The threshold is drawn only against the SAIDI that it is for."""
    figure = theme.new_figure(y_title=days.title("saidi_min"), height=height)
    colours = [theme.VERMILION if is_major else theme.BLUE for is_major in days["is_major_event_day"]]
    figure.add_bar(
        **traces.points(days, "day", "saidi_min"),
        marker={"color": colours, "line": {"color": colours, "width": 1}},
        width=0.8 * _DAY / timedelta(milliseconds=1),
        showlegend=False,
        **traces.hover(days, "saidi_min"),
    )
    if days["is_major_event_day"].any() and days["saidi_min"].equals(days["system_saidi_min"]):
        figure.add_scatter(
            **traces.points(days, "day", "threshold_min"),
            mode="lines" if len(days) > 1 else "markers",
            line={"color": theme.GREY, "dash": "longdash", "width": 1, "shape": "hv"},
            showlegend=True,
            **traces.hover(days, "threshold_min") | {"name": _("Threshold of a major event day")},
        )
    first, last = days["day"].dt.month_start()[0], days["day"].dt.month_end()[-1]
    theme.day_axis(figure, pl.date_range(first, last, eager=True).to_list())
    return figure.update_layout(hovermode="x unified", xaxis_range=[first - _DAY, last + _DAY])
