"""One asset's outages along time, and the small trend lines of headline figures."""

from collections.abc import Sequence
from datetime import timedelta

import plotly.graph_objects as go
import polars as pl

from gridrel.charts import theme
from gridrel.model import formats
from gridrel.model.answer import Answer
from gridrel.model.event_types import OUTAGE_TYPES
from gridrel.model.language import _
from gridrel.model.selection import Period
from gridrel.model.zones import to_local, with_wall_clocks

_SPARK_WIDTH, _SPARK_HEIGHT, _SPARK_EDGE = 160, 30, 3


def outage_timeline(timeline: Answer, period: Period) -> go.Figure:
    """A lane for each state. Deratings are the paler, thinner bars."""
    lanes: list[tuple[str, str, Answer, bool]] = []
    for kind in (*OUTAGE_TYPES, "reserve", "inactive", "unreported"):
        name, colour = timeline.columns["state"].cell(kind), theme.TYPE_COLOURS[kind]
        lanes.append((name, colour, timeline.filter(state=kind), False))
        if kind in OUTAGE_TYPES:
            derated = timeline.filter(pl.col(f"{kind}_derated_mw") > 0)
            lanes.append((_("{type}: derating", type=name), theme.faded(colour, 0.55), derated, True))
    lanes = [lane for lane in lanes if lane[2]]
    figure = theme.new_figure(height=60 + 34 * max(len(lanes), 2))
    positions = theme.name_axis(figure, [lane[0] for lane in lanes], max_length=40)
    for position, (_name, colour, spells, is_derating) in zip(positions, lanes, strict=True):
        spans = with_wall_clocks(spells.frame["start", "end"]).rows()
        figure.add_bar(
            base=[start.isoformat() for start, _end in spans],
            x=[(end - start) / timedelta(milliseconds=1) for start, end in spans],
            y=[position] * len(spans),
            orientation="h",
            width=0.4 if is_derating else 0.7,
            # The outline keeps an outage of an hour visible on an axis of years.
            marker={"color": colour, "line": {"color": colour, "width": 1}},
            hovertext=[f"{formats.moment(start)} – {formats.moment(end)}" for start, end in spans],
            hoverinfo="text",
        )
    edges = (period.start_utc, period.end_utc)
    figure.update_xaxes(
        type="date",
        tickformat="%d.%m.%Y",
        range=[to_local(edge, period.timezone).replace(tzinfo=None) for edge in edges],
    )
    return figure.update_layout(barmode="overlay", showlegend=False)


def spark_line(values: Sequence[float | None]) -> str:
    """A tiny SVG of a series, broken where it has gaps, with a dot on its last value."""
    known = [value for value in values if value is not None]
    if len(known) < 2:
        return ""
    low, spread = min(known), max(known) - min(known)
    path, pen, x, y = "", "M", 0.0, 0.0
    for place, value in enumerate(values):
        if value is None:
            pen = "M"
            continue
        x = _SPARK_EDGE + (_SPARK_WIDTH - 2 * _SPARK_EDGE) * place / (len(values) - 1)
        y = _SPARK_EDGE + (_SPARK_HEIGHT - 2 * _SPARK_EDGE) * (1 - (value - low) / spread if spread else 0.5)
        path, pen = f"{path}{pen}{x:.1f} {y:.1f}", "L"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_SPARK_WIDTH} {_SPARK_HEIGHT}">'
        f'<path d="{path}" fill="none" stroke="{theme.GREY}" stroke-width="1.5"/>'
        f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.5" fill="{theme.SKY}"/></svg>'
    )
