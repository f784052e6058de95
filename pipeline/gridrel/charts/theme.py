"""One look for every chart. Backgrounds are clear, and each colour reads on both white and black."""

import html
import math
from collections.abc import Callable, Iterable, Sequence
from datetime import date

import plotly.graph_objects as go

from gridrel.model import formats
from gridrel.model.language import _

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
BLUE, SKY, GREEN, ORANGE, VERMILION, PINK = "#0072B2", "#56B4E9", "#009E73", "#E69F00", "#D55E00", "#CC79A7"
GREY = "#8A8F98"
SERIES = (BLUE, ORANGE, GREEN, PINK, SKY, VERMILION, "#B8A900", GREY)
TYPE_COLOURS = {
    "forced": VERMILION,
    "maintenance": ORANGE,
    "planned": BLUE,
    "unstated": PINK,
    "reserve": SKY,
    "service": GREEN,
    "inactive": GREY,
    "unreported": "#C3C7CE",
    "noncurtailing": "#C3C7CE",
}
# From nothing to much. It deepens by opacity, so that "nothing" is the page's own background.
HEAT_SCALE = ((0, "rgba(138,143,152,0.12)"), (0.25, "rgba(230,159,0,0.6)"), (1, "rgb(190,55,0)"))
CONFIG = {"displayModeBar": False, "responsive": True}

_CLEAR = "rgba(0,0,0,0)"
_GRID = "rgba(138,143,152,0.25)"
_AXIS = {"automargin": True, "gridcolor": _GRID, "zerolinecolor": _GRID}
_TEMPLATE = {"layout": {"font": {"family": "Source Sans, Segoe UI, Arial, sans-serif", "size": 12}}}


def new_figure(*, x_title: str = "", y_title: str = "", height: int = 320) -> go.Figure:
    """An empty figure in the reader's language. Put the unit in each axis title."""
    return go.Figure(
        layout={
            "template": _TEMPLATE,
            "height": height,
            "colorway": SERIES,
            "paper_bgcolor": _CLEAR,
            "plot_bgcolor": _CLEAR,
            "margin": {"l": 8, "r": 16, "t": 12, "b": 8},
            "separators": formats.separators(),
            "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "traceorder": "normal"},
            "hoverlabel": {"namelength": -1},
            "xaxis": {**_axis(x_title), "showgrid": False},
            "yaxis": _axis(y_title),
        }
    )


def plain(text: object, max_length: int | None = None) -> str:
    """Users' text, safe for any label, legend or hover: Plotly reads tags, and %{...} in templates."""
    shown = _("(not given)") if text is None else str(text)
    if max_length and len(shown) > max_length:
        shown = shown[: max_length - 1] + "…"
    return html.escape(shown, quote=False).replace("%{", "&#37;{").replace("$", "&#36;")


def faded(colour: str, opacity: float = 0.2) -> str:
    """A palette colour for an interval's band, or at 0.55 for the deratings of an outage type."""
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity})"


def month_axis(figure: go.Figure, months: Iterable[str], max_ticks: int = 7) -> None:
    """Name the months ("2024-03") of the x axis in the reader's language, which Plotly cannot."""
    ordered = sorted(set(months))
    step = next((step for step in (1, 2, 3, 6, 12, 24) if len(ordered) <= step * max_ticks), 60)
    figure.update_xaxes(
        type="category",
        categoryorder="array",
        categoryarray=ordered,
        tickmode="array",
        tickvals=[month for month in ordered if (int(month[:4]) * 12 + int(month[5:7]) - 1) % step == 0],
        labelalias={month: formats.month(month, short=True) for month in ordered},
    )


def day_axis(figure: go.Figure, days: list[date], max_ticks: int = 7) -> None:
    """Plotly would name the months in English."""
    firsts = [day for day in days if day.day == 1]
    inside = (1, 15) if len(days) > 31 else (1, 8, 15, 22, 29)
    ticks = firsts if len(firsts) > 3 else [day for day in days if day.day in inside]
    ticks = ticks[:: len(ticks) // (max_ticks + 1) + 1]
    figure.update_xaxes(tickvals=ticks, ticktext=list(map(formats.day, ticks)), hoverformat="%d.%m.%Y")


def name_axis(figure: go.Figure, names: Sequence[object], max_length: int = 32) -> list[int]:
    """List users' names down the y axis, first on top, and return the positions to plot them at.

    Positions keep apart names that are equal once shortened, and ids that look like numbers.
    """
    positions = list(range(len(names)))
    figure.update_yaxes(
        tickmode="array",
        tickvals=positions,
        ticktext=[plain(name, max_length) for name in names],
        range=[len(names) - 0.5, -0.5],
        showgrid=False,
        zeroline=False,
    )
    figure.update_xaxes(showgrid=True)
    return positions


def height_for(bars: int) -> int:
    return 80 + 26 * max(bars, 2)


def log_axis(figure: go.Figure, axis: str, low: float, high: float, write: Callable[[float], str]) -> None:
    """From 10^low to 10^high. Plotly's own minor ticks read "2" and "5", whatever their decade."""
    steps = (1,) if high - low > 2.5 else (1, 2, 5)
    ticks = [step * 10.0**power for power in range(math.floor(low), int(high) + 1) for step in steps]
    figure.layout[f"{axis}axis"].update(
        type="log", range=[low, high], tickvals=ticks, ticktext=list(map(write, ticks))
    )


def add_band(
    figure: go.Figure,
    x: Iterable[object],
    low: Iterable[float | None],
    high: Iterable[float | None],
    colour: str = BLUE,
    shape: str = "linear",
) -> None:
    """Shade an interval. Add it before the line that it belongs to."""
    edge = {"mode": "lines", "line": {"width": 0, "shape": shape}, "hoverinfo": "skip", "showlegend": False}
    figure.add_scatter(x=list(x), y=list(low), **edge)
    figure.add_scatter(x=list(x), y=list(high), fill="tonexty", fillcolor=faded(colour), **edge)


def _axis(title: str) -> dict[str, object]:
    # Plotly's own k, M and B would be English, and would turn MWh into "kMWh".
    numbers = {"exponentformat": "none", "separatethousands": True}
    return {**_AXIS, **numbers, "title": {"text": plain(title), "standoff": 16}}
