"""Charts of one study of a system accident."""

from itertools import cycle

import plotly.graph_objects as go
import polars as pl

from gridrel.charts import labels, theme
from gridrel.charts.risk import HOVER, bars
from gridrel.model import formats
from gridrel.model.language import _

_CASE_COLOURS = {"real": theme.BLUE, "perfect": theme.GREEN, "absent": theme.VERMILION}
_MOST_MACHINES = len(theme.SERIES)


def automation_cases(cases: pl.DataFrame) -> go.Figure:
    names = [labels.cell("automation", case) for case in cases["automation"]]
    return bars(cases, names, "risk", [_CASE_COLOURS[case] for case in cases["automation"]])


def contributors(elements: pl.DataFrame, top: int = 10) -> go.Figure:
    rows = elements.head(top)
    return bars(rows, rows.select(pl.coalesce("asset_id", "element")).to_series().to_list(), "risk")


def remedy_ranking(remedies: pl.DataFrame, top: int = 10) -> go.Figure:
    rows = remedies.head(top)
    subjects = rows.select("remedy", pl.coalesce("asset_id", "applies_to")).rows()
    names = [f"{labels.cell('remedy', remedy)}: {subject}" for remedy, subject in subjects]
    return bars(rows, names, "risk_saved", theme.GREEN)


def hidden_failures(curves: pl.DataFrame) -> go.Figure:
    """From risk(study, show="hidden"). The study's horizon is shaded."""
    figure = theme.new_figure(x_title=_("Years from now"), y_title=_("Failed unseen, Q(t)"))
    for own, colour in zip(curves.partition_by("device"), cycle(theme.SERIES)):
        figure.add_scatter(
            x=own["time_years"].to_list(),
            y=own["failed_probability"].to_list(),
            mode="lines",
            line_color=colour,
            name=theme.plain(own["device"][0], 32),
            showlegend=True,
            customdata=[formats.percent(chance) for chance in own["failed_probability"]],
            hovertemplate=HOVER,
        )
    if curves.height:
        horizon = curves.filter("is_in_horizon")["time_years"].max()
        figure.add_vrect(x0=0, x1=horizon, fillcolor=theme.faded(theme.GREY), line_width=0)
    figure.update_yaxes(tickformat=".2~%", rangemode="tozero")
    return figure


def swing_curves(swings: pl.DataFrame) -> go.Figure:
    """Of one scenario and action. Of many machines, those that swing furthest are drawn."""
    figure = theme.new_figure(x_title=_("Seconds from the disturbance"), y_title=_("Rotor angle, °"))
    swings = swings.drop_nulls("machine")
    reach = swings.group_by("machine", maintain_order=True).agg(pl.col("angle_deg").abs().max())
    drawn = swings.join(
        reach.top_k(_MOST_MACHINES, by="angle_deg"), on="machine", how="semi", maintain_order="left"
    )
    for own, colour in zip(drawn.partition_by("machine"), theme.SERIES, strict=False):
        figure.add_scatter(
            x=own["time_s"].to_list(), y=own["angle_deg"].round(2).to_list(), mode="lines", line_color=colour,
            name=theme.plain(own["machine"][0], 24), hovertemplate="%{x:.2f}: %{y:.0f}°",
        )  # fmt: skip
    return figure
