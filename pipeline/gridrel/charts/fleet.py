"""Charts of availability and lost energy, for the fleet or any part of it."""

from collections.abc import Sequence

import plotly.graph_objects as go
import polars as pl

from gridrel.charts import theme, traces
from gridrel.model.answer import Answer, Row
from gridrel.model.event_types import OUTAGE_TYPES, TYPE_WORDS
from gridrel.model.language import _
from gridrel.model.reading_units import at_a_glance, spoken

INDEX_COLOURS = {"eaf": theme.GREEN, "af": theme.GREY}


def loss_colours(availability: Answer) -> dict[str, str]:
    """The columns of loss by type of outage that hold anything: energy, or hours where there is no MW."""
    unit = "mwh" if availability["lost_mwh"].count() else "h"
    colours = {f"{kind}_{unit}": theme.TYPE_COLOURS[kind] for kind in OUTAGE_TYPES}
    return {column: colour for column, colour in colours.items() if availability.has_any(column)}


def losses_by_month(monthly: Answer, height: int = 320) -> go.Figure:
    colours = loss_colours(monthly)
    figure = traces.monthly_bars(monthly, colours, "lost_mwh", "stack")
    if not monthly["lost_mwh"].count():
        figure.update_yaxes(title_text=_loss_title(monthly))
    return _named_by_type(figure, colours).update_layout(height=height)


def losses_by_group(groups: Answer, key: str, top: int = 10) -> go.Figure:
    """The assets, plants or classes that lost most, stacked by type of outage."""
    groups = at_a_glance(groups, "lost_mwh")
    colours = loss_colours(groups)
    length = pl.sum_horizontal(pl.repeat(0, pl.len()), *colours)
    worst = groups.filter(length > 0).largest_first(length).head(top)
    figure = theme.new_figure(x_title=_loss_title(groups), height=theme.height_for(len(worst) + 1))
    positions = theme.name_axis(figure, worst[key].to_list())
    for column, colour in colours.items():
        figure.add_bar(
            x=worst[column].to_list(),
            y=positions,
            orientation="h",
            marker_color=colour,
            **traces.hover(worst, column),
        )
    return _named_by_type(figure, colours).update_layout(barmode="stack", showlegend=True, xaxis_nticks=5)


def index_trend(
    monthly: Answer, columns: Sequence[str] = ("eaf", "af"), target: float | None = None, height: int = 320
) -> go.Figure:
    """Indices month by month. `target` is that of the first."""
    figure = theme.new_figure(y_title=_("Share of time, %"), height=height)
    months = monthly["month"].to_list()
    for column, dash in zip(columns, ("solid", "dot"), strict=False):
        figure.add_scatter(
            x=months,
            y=monthly[column].to_list(),
            mode=traces.line_mode(monthly),
            line={"color": INDEX_COLOURS[column], "dash": dash},
            marker={"size": 5},
            **traces.hover(monthly, column),
        )
    if target is not None:
        line = {"color": theme.GREY, "dash": "longdash", "width": 1}
        figure.add_scatter(x=months, y=[target] * len(months), name=_("Target"), mode="lines", line=line)
    theme.month_axis(figure, months)
    return figure.update_layout(hovermode="x unified", showlegend=True, yaxis_tickformat=".2~%")


def heat_map(asset_months: Answer, column: str, assets: Sequence[str]) -> go.Figure:
    """A share of time by month for these assets; the worse the month, the darker its cell."""
    months = asset_months["month"].unique().sort().to_list()
    cells = {(row["asset_id"], row["month"]): row[column] for row in asset_months.rows()}
    shares = [[cells.get((asset, month)) for month in months] for asset in assets]
    is_higher_better = column in INDEX_COLOURS
    figure = theme.new_figure(height=max(60 + 19 * len(assets), 170))
    figure.add_heatmap(
        x=months,
        y=theme.name_axis(figure, assets),
        z=shares,
        text=[[asset_months.columns[column].cell(share) for share in row] for row in shares],
        hovertemplate="%{y}, %{x}: %{text}<extra></extra>",
        hoverongaps=False,
        colorscale=theme.HEAT_SCALE,
        reversescale=is_higher_better,
        zmin=0,
        zmax=1 if is_higher_better else max(filter(None, cells.values()), default=1),
        xgap=1,
        ygap=1,
        colorbar={"tickformat": ".2~%", "thickness": 10, "outlinewidth": 0},
    )
    theme.month_axis(figure, months, max_ticks=12)
    return figure.update_xaxes(showgrid=False)


def undersupply_by_month(monthly: Answer) -> go.Figure:
    """The energy that forced outages took away, and the part of it that nobody made up."""
    forced = theme.TYPE_COLOURS["forced"]
    colours = {"lost_mwh": theme.faded(forced, 0.35), "undersupplied_mwh": forced}
    return traces.monthly_bars(monthly, colours, "lost_mwh", "overlay")


def energy_steps(steps: Answer) -> go.Figure:
    """How lost energy narrows to load shed. The scale is linear, so the last bars may be too short to see."""
    known = steps.known("energy_mwh")
    texts = [_step_text(row) for row in known.rows()]
    colours = [theme.BLUE if is_expected else theme.VERMILION for is_expected in known["is_expected"]]
    figure = traces.bars(known.select("step", "energy_mwh"), known.texts("step"), "energy_mwh", colours)
    figure.update_traces(error_x=None, marker_line={"color": colours, "width": 1})
    return traces.written_beside(figure, texts).update_xaxes(title_text="")


def _step_text(step: Row) -> str:
    amount = spoken(step, "energy_mwh")
    return amount if step["share_of_lost"] in (None, 1) else f"{amount} · {step.text('share_of_lost')}"


def _loss_title(availability: Answer) -> str:
    return availability.title("lost_mwh") if availability["lost_mwh"].count() else _("Time out of service, h")


def _named_by_type(figure: go.Figure, columns: dict[str, str]) -> go.Figure:
    for trace, column in zip(figure.data, columns, strict=True):
        trace.name = _(TYPE_WORDS[column.partition("_")[0]])
    return figure
