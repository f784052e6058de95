"""Charts of one class: its curves, its failures over time, and its bad actors."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import plotly.graph_objects as go
import polars as pl
from polars import col

from gridrel.charts import theme, traces
from gridrel.model import formats
from gridrel.model.answer import Answer
from gridrel.model.arrays import Floats
from gridrel.model.language import N_, _
from gridrel.model.years import HOURS_PER_YEAR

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
_MOST_ASSETS = 12


def distribution_plot(curves: Answer) -> go.Figure:
    """Kaplan-Meier with its band, and the fitted models."""
    is_repair = "repair" in curves["clock"]
    figure = _figure(curves, _("Share repaired") if is_repair else _("Share failed, F(t)"))
    steps = curves.filter(model="kaplan_meier")
    theme.add_band(figure, steps["time"], steps["f_low"], steps["f_high"], shape="hv")
    _add_steps(figure, steps, steps["f"], mode="lines", line={"shape": "hv", "color": theme.BLUE})
    _add_models(figure, curves, "time", "f")
    if is_repair:
        _log_axis(figure, "x", curves["time"])
    return figure.update_yaxes(tickformat=".0%", rangemode="tozero")


def probability_plot(curves: Answer) -> go.Figure:
    """The same on Weibull paper, where a Weibull curve is straight and the tails can be seen."""
    figure = _figure(curves, _("F(t) on Weibull paper"))
    curves = curves.filter(pl.col("f").is_between(1e-9, 1 - 1e-9))
    steps = curves.filter(model="kaplan_meier")
    heights = _on_paper(steps["f"].to_numpy())
    _add_steps(figure, steps, heights, mode="markers", marker={"size": 5, "color": theme.BLUE})
    _add_models(figure, curves, "time", "f", _on_paper)
    _log_axis(figure, "x", (steps if len(steps) > 1 else curves)["time"])
    return figure.update_yaxes(
        tickvals=_on_paper(_PAPER_TICKS).tolist(),
        ticktext=[formats.percent(share, 0 if 0.01 <= share <= 0.99 else 1) for share in _PAPER_TICKS],
        range=[heights.min() - 0.7, heights.max() + 0.7] if heights.size else None,
        zeroline=False,
    )


def hazard_plot(hazards: Answer) -> go.Figure:
    """The observed hazard in bands of age, and the fitted ones."""
    is_life = "life" in hazards["clock"]
    if not is_life:
        hazards = hazards.with_frame(hazards.frame.with_columns(pl.col("^hazard.*$") * HOURS_PER_YEAR))
    figure = _figure(hazards, _("Hazard, per year"))
    bands = hazards.filter(model="observed").frame
    first = min(hazards.filter(pl.col("time_from") > 0)["time_from"], default=0)
    edges = bands.select(pl.col("time_from").clip(0 if is_life else first), "time_to").to_numpy().ravel()
    twice = hazards.with_frame(bands[np.repeat(np.arange(bands.height), 2)])
    theme.add_band(figure, edges.tolist(), twice["hazard_low"], twice["hazard_high"])
    figure.add_scatter(
        x=edges.tolist(),
        y=twice["hazard"].to_list(),
        name=hazards.columns["model"].cell("observed"),
        mode="lines",
        line={"color": theme.BLUE},
        hovertext=twice.texts("hazard"),
        hoverinfo="text",
    )
    _add_models(figure, hazards, "time_from", "hazard")
    if not is_life and bands.height:
        _log_axis(figure, "x", pl.Series(edges))
        _log_axis(figure, "y", pl.concat([bands["hazard_low"] / 2, bands["hazard_high"] * 2]))
    return figure


def _figure(points: Answer, y_title: str) -> go.Figure:
    x_title = _(_TIME_TITLES[points["clock"][0]]) if points else ""
    return theme.new_figure(x_title=x_title, y_title=y_title, height=360)


def _add_steps(figure: go.Figure, steps: Answer, heights: Iterable[float], **style: Any) -> None:
    figure.add_scatter(
        x=steps["time"].to_list(),
        y=list(heights),
        name=steps.columns["model"].cell("kaplan_meier"),
        hovertext=[theme.plain(f"{row.text('time')}: {row.text('f')}") for row in steps.rows()],
        hoverinfo="text",
        **style,
    )


def _add_models(
    figure: go.Figure, table: Answer, x: str, y: str, height: Callable[[Floats], Floats] = np.asarray
) -> None:
    for model, colour in _COLOURS.items():
        if points := table.filter(model=model):
            is_chosen, name = points["is_chosen"][0], points.row().text("model")
            figure.add_scatter(
                x=points[x].to_list(),
                y=height(points[y].to_numpy()).tolist(),
                name=_("{model} (chosen)", model=name) if is_chosen else name,
                mode="lines",
                line={"color": colour} | ({"width": 2.5} if is_chosen else {"width": 1.2, "dash": "dot"}),
                hoverinfo="name",
            )


def _on_paper(share: Floats) -> Floats:
    return np.log(-np.log1p(-share))


def _log_axis(figure: go.Figure, axis: str, values: pl.Series) -> None:
    if (powers := np.log10(values.filter(values > 0).to_numpy())).size:
        theme.log_axis(
            figure, axis, powers.min() - 0.05, powers.max() + 0.05, lambda tick: formats.significant(tick, 1)
        )


def failures_against_range(months: Answer) -> go.Figure:
    """Each month's failures over the range expected of it: of the monthly rates, or of a back-test."""
    name = _("Expected, with its range")
    figure = traces.estimate_line(months, "month", "expected_failures", name, shape="hvh")
    is_inside = col("failures").is_between("expected_failures_low", "expected_failures_high").fill_null(True)
    for name, rows, marker in (
        (months.title("failures"), is_inside, {"color": theme.GREY, "size": 6}),
        (
            _("Outside the expected range"),
            ~is_inside,
            {"color": theme.VERMILION, "symbol": "diamond", "size": 9},
        ),
    ):
        x, y = months.filter(rows).frame["month", "failures"]
        figure.add_scatter(x=list(x), y=list(y), name=name, mode="markers", marker=marker, hoverinfo="x+y")
    return figure.update_yaxes(title_text=months.title("failures"))


def bad_actors(ranking: Answer) -> go.Figure:
    """The most suspect assets' rates over their class's, with 95% intervals."""
    top = ranking.known("rate_ratio").head(_MOST_ASSETS)
    figure = theme.new_figure(x_title=top.title("rate_ratio"), height=theme.height_for(len(top) + 1))
    names = top["asset_id"].to_list()
    theme.name_axis(figure, names)
    for is_bad, name, colour in (
        (True, _("Bad actor"), theme.VERMILION),
        (False, _("Could be chance"), theme.GREY),
    ):
        rows = top.filter(is_bad_actor=is_bad)
        figure.add_scatter(
            x=rows["rate_ratio"].to_list(),
            y=[names.index(asset) for asset in rows["asset_id"]],
            name=name,
            showlegend=True,
            mode="markers",
            marker={"color": colour, "size": 9},
            error_x=traces.whiskers(rows, "rate_ratio"),
            error_x_width=0,
            hovertext=rows.texts("rate_ratio"),
            hoverinfo="text",
        )
    figure.add_vline(x=1, line={"color": theme.GREY, "dash": "dot", "width": 1})
    return figure.update_xaxes(rangemode="tozero")
