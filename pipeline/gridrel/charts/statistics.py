"""Charts of one class's curves: F(t), its probability plot and its hazard."""

from collections.abc import Callable
from typing import Any

import numpy as np
import plotly.graph_objects as go
import polars as pl

from gridrel.charts import labels, theme
from gridrel.model import formats
from gridrel.model.language import N_, _

_COLOURS = {
    "exponential": theme.GREY,
    "weibull": theme.ORANGE,
    "lognormal": theme.GREEN,
    "loglogistic": theme.PINK,
}
_TIME_TITLES = {
    "uptime": N_("Service hours since the last failure"),
    "repair": N_("Hours since the failure"),
    "life": N_("Age, years"),
    "lifetimes": N_("Time"),
}
_PAPER_TICKS = np.array([0.001, 0.01, 0.05, 0.2, 0.5, 0.9, 0.999])


def distribution(curves: pl.DataFrame) -> go.Figure:
    """F(t) from fit(show="curve"): Kaplan-Meier with its band, and the fitted models."""
    is_repair = "repair" in curves["clock"]
    figure = _figure(curves, _("Share repaired") if is_repair else _("Share failed, F(t)"))
    steps = curves.filter(model="kaplan_meier")
    times, low, high = (steps[name].to_list() for name in ("time", "f_low", "f_high"))
    theme.add_band(figure, times, low, high, shape="hv")
    _add_observed(
        figure,
        steps["time"],
        steps["f"],
        _hover(steps, "f"),
        mode="lines",
        line={"shape": "hv", "color": theme.BLUE},
    )
    _add_models(figure, curves, "time", "f")
    if is_repair:
        _log_axis(figure, "x", curves["time"])
    return figure.update_yaxes(tickformat=".0%", rangemode="tozero")


def probability_plot(curves: pl.DataFrame) -> go.Figure:
    """The same on Weibull paper, where a Weibull curve is straight and the tails can be seen."""
    figure = _figure(curves, _("F(t) on Weibull paper"))
    curves = curves.filter(pl.col("f").is_between(1e-9, 1 - 1e-9))
    steps = curves.filter(model="kaplan_meier")
    heights = _on_paper(steps["f"].to_numpy())
    _add_observed(
        figure,
        steps["time"],
        heights,
        _hover(steps, "f"),
        mode="markers",
        marker={"size": 5, "color": theme.BLUE},
    )
    _add_models(figure, curves, "time", "f", _on_paper)
    _log_axis(figure, "x", steps["time"] if steps.height > 1 else curves["time"])
    return figure.update_yaxes(
        tickvals=_on_paper(_PAPER_TICKS).tolist(),
        ticktext=[formats.percent(share, 0 if 0.01 <= share <= 0.99 else 1) for share in _PAPER_TICKS],
        range=[heights.min() - 0.7, heights.max() + 0.7] if heights.size else None,
        zeroline=False,
    )


def hazard(hazards: pl.DataFrame) -> go.Figure:
    """From fit(show="hazard"): the observed hazard in bands of age, and the fitted ones."""
    is_life = "life" in hazards["clock"]
    figure = _figure(hazards, _("Hazard, per year") if is_life else _("Hazard, per hour"))
    bands = hazards.filter(model="observed")
    first = min(hazards.filter(pl.col("time_from") > 0)["time_from"], default=0)
    edges = bands.select(pl.col("time_from").clip(0 if is_life else first), "time_to").to_numpy().ravel()
    twice = bands[np.repeat(np.arange(bands.height), 2)]
    theme.add_band(figure, edges.tolist(), twice["hazard_low"].to_list(), twice["hazard_high"].to_list())
    hover = [formats.estimate(*row) for row in twice.select("hazard", "hazard_low", "hazard_high").rows()]
    _add_observed(
        figure, edges, twice["hazard"], hover, _("Observed"), mode="lines", line={"color": theme.BLUE}
    )
    _add_models(figure, hazards, "time_from", "hazard")
    if not is_life and bands.height:
        _log_axis(figure, "x", pl.Series(edges))
        _log_axis(figure, "y", pl.concat([bands["hazard_low"] / 2, bands["hazard_high"] * 2]))
    return figure


def _figure(table: pl.DataFrame, y_title: str) -> go.Figure:
    x_title = _(_TIME_TITLES[table["clock"][0]]) if table.height else ""
    return theme.new_figure(x_title=x_title, y_title=y_title, height=360)


def _add_observed(figure: go.Figure, x: Any, y: Any, hover: list[str], name: str = "", **style: Any) -> None:
    name = name or labels.cell("model", "kaplan_meier")
    figure.add_scatter(x=list(x), y=list(y), name=name, hovertext=hover, hoverinfo="text", **style)


def _add_models(
    figure: go.Figure,
    table: pl.DataFrame,
    x: str,
    y: str,
    height: Callable[[np.ndarray], np.ndarray] = np.asarray,
) -> None:
    for model, colour in _COLOURS.items():
        points = table.filter(model=model)
        if points.height:
            is_chosen, name = points["is_chosen"][0], labels.cell("model", model)
            figure.add_scatter(
                x=points[x].to_list(),
                y=height(points[y].to_numpy()).tolist(),
                name=_("{model} (chosen)").format(model=name) if is_chosen else name,
                mode="lines",
                line={
                    "color": colour,
                    "width": 2.5 if is_chosen else 1.2,
                    "dash": "solid" if is_chosen else "dot",
                },
                hoverinfo="name",
            )


def _hover(points: pl.DataFrame, column: str) -> list[str]:
    rows = points.select("time", column, f"{column}_low", f"{column}_high").rows()
    return [
        "{}: {} ({}–{})".format(formats.significant(time), *map(formats.percent, shares))
        for time, *shares in rows
    ]


def _on_paper(share: np.ndarray) -> np.ndarray:
    return np.log(-np.log1p(-share))


def _log_axis(figure: go.Figure, axis: str, values: pl.Series) -> None:
    """Plotly's own minor ticks on a logarithmic axis read "2" and "5", whatever their decade."""
    powers = np.log10(values.filter(values > 0).to_numpy())
    if powers.size:
        low, high = powers.min() - 0.05, powers.max() + 0.05
        steps = (1,) if high - low > 2.5 else (1, 2, 5)
        ticks = [step * 10.0**power for power in range(int(np.floor(low)), int(high) + 1) for step in steps]
        text = [formats.significant(tick, 1) for tick in ticks]
        figure.layout[f"{axis}axis"].update(type="log", range=[low, high], tickvals=ticks, ticktext=text)
