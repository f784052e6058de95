"""Charts of availability and lost energy, for the fleet or any part of it."""

from collections.abc import Sequence

import plotly.graph_objects as go
import polars as pl

from gridrel.charts import labels, theme
from gridrel.model import formats
from gridrel.model.columns import OUTAGE_TYPES
from gridrel.model.language import _

_INDEX_COLOURS = {"eaf": theme.GREEN, "af": theme.GREY, "efor": theme.VERMILION, "eford": theme.PINK}
_DASHES = ("solid", "dot", "dash")
_ROW_HEIGHT = 24


def losses_by_month(monthly: pl.DataFrame, height: int = 320) -> go.Figure:
    """Lost energy stacked by type of outage, from monthly availability; hours where there is no MW."""
    unit, title = _loss_unit(monthly)
    figure = theme.new_figure(y_title=title, height=height)
    _stack_types(figure, monthly, unit, x=monthly["month"].to_list())
    notes = monthly["note"].cast(pl.String).fill_null("")
    _mark_part_months(figure, notes.str.contains(_("Part of a month."), literal=True))
    theme.month_axis(figure, monthly["month"])
    return figure.update_layout(hovermode="x unified")


def losses_by_group(groups: pl.DataFrame, key: str, top: int = 10) -> go.Figure:
    """The assets, plants or classes that lost most, stacked by type of outage."""
    unit, title = _loss_unit(groups)
    total = pl.sum_horizontal(f"{kind}_{unit}" for kind in OUTAGE_TYPES)
    worst = groups.filter(total > 0).sort(total, descending=True, maintain_order=True).head(top)
    figure = theme.new_figure(x_title=title, height=110 + _ROW_HEIGHT * worst.height)
    _stack_types(figure, worst, unit, y=theme.name_axis(figure, worst[key].to_list()), orientation="h")
    return figure.update_xaxes(nticks=5)


def index_trend(
    monthly: pl.DataFrame,
    columns: Sequence[str] = ("eaf", "af"),
    target: float | None = None,
    height: int = 320,
) -> go.Figure:
    """Indices month by month. `target` is that of the first."""
    figure = theme.new_figure(y_title=_("Share of time, %"), height=height)
    for column, dash in zip(columns, _DASHES, strict=False):
        figure.add_scatter(
            x=monthly["month"].to_list(),
            y=monthly[column].to_list(),
            name=theme.plain(labels.label(column)),
            mode="lines+markers" if monthly.height <= 24 else "lines",
            line={"color": _INDEX_COLOURS.get(column, theme.GREY), "dash": dash},
            marker={"size": 5},
            **_hover(monthly, column),
        )
    if target is not None:
        figure.add_scatter(
            x=monthly["month"].to_list(),
            y=[target] * monthly.height,
            name=_("Target"),
            mode="lines",
            line={"color": theme.GREY, "dash": "longdash", "width": 1},
        )
    theme.month_axis(figure, monthly["month"])
    return figure.update_layout(hovermode="x unified", showlegend=True, yaxis_tickformat=".2~%")


def heat_map(asset_months: pl.DataFrame, column: str, assets: Sequence[str]) -> go.Figure:
    """A share of time by month for these assets; the worse the month, the darker its cell."""
    months = asset_months["month"].unique().sort().to_list()
    cells = {
        (asset, month): share for asset, month, share in asset_months["asset_id", "month", column].rows()
    }
    shares = [[cells.get((asset, month)) for month in months] for asset in assets]
    figure = theme.new_figure(height=max(60 + 19 * len(assets), 170))
    figure.add_heatmap(
        x=months,
        y=theme.name_axis(figure, assets),
        z=shares,
        text=[[labels.cell(column, share) for share in row] for row in shares],
        hovertemplate="%{y}, %{x}: %{text}<extra></extra>",
        hoverongaps=False,
        colorscale=theme.HEAT_SCALE,
        reversescale=column in ("af", "eaf"),
        zmin=0,
        zmax=max(filter(None, cells.values()), default=1) if column not in ("af", "eaf") else 1,
        xgap=1,
        ygap=1,
        colorbar={"tickformat": ".2~%", "thickness": 10, "outlinewidth": 0},
    )
    theme.month_axis(figure, months, max_ticks=12)
    return figure.update_xaxes(showgrid=False)


def pareto(frame: pl.DataFrame, key: str = "cause", column: str = "lost_mwh", top: int = 10) -> go.Figure:
    """The largest contributors to a forced loss, each with the share of the whole reached so far."""
    ranked = frame.filter(pl.col(column) > 0).sort(column, descending=True, maintain_order=True)
    worst = ranked.with_columns(reached=pl.col(column).cum_sum() / pl.col(column).sum()).head(top)
    title = _("{measure}; % is the running share of the total").format(measure=labels.label(column))
    figure = theme.new_figure(x_title=title, height=80 + _ROW_HEIGHT * worst.height)
    figure.add_bar(
        x=worst[column].to_list(),
        y=theme.name_axis(figure, worst[key].to_list()),
        orientation="h",
        marker_color=theme.TYPE_COLOURS["forced"],
        text=[formats.percent(share, 0) for share in worst["reached"]],
        textposition="outside",
        cliponaxis=False,
        hovertext=[
            f"{theme.plain(name)}: {labels.cell(column, value)}" for name, value in worst[key, column].rows()
        ],
        hoverinfo="text",
    )
    return figure.update_layout(margin_r=48, xaxis_nticks=4)


def undersupply_by_month(monthly: pl.DataFrame) -> go.Figure:
    """The energy that forced outages took away, and the part of it that nobody made up."""
    figure = theme.new_figure(y_title=_("Energy, MWh"))
    forced = theme.TYPE_COLOURS["forced"]
    for column, colour in (("lost_mwh", theme.faded(forced, 0.35)), ("undersupplied_mwh", forced)):
        figure.add_bar(
            x=monthly["month"].to_list(),
            y=monthly[column].to_list(),
            name=theme.plain(labels.label(column)),
            marker_color=colour,
            **_hover(monthly, column),
        )
    _mark_part_months(figure, monthly["is_partial"])
    theme.month_axis(figure, monthly["month"], max_ticks=12)
    return figure.update_layout(barmode="overlay", hovermode="x unified")


def _loss_unit(frame: pl.DataFrame) -> tuple[str, str]:
    if frame["lost_mwh"].null_count() < frame.height:
        return "mwh", labels.label("lost_mwh")
    return "h", _("Time out of service, h")


def _stack_types(figure: go.Figure, frame: pl.DataFrame, unit: str, **placing: object) -> None:
    for kind in OUTAGE_TYPES:
        if frame[column := f"{kind}_{unit}"].sum():
            figure.add_bar(
                name=labels.cell("type", kind),
                marker_color=theme.TYPE_COLOURS[kind],
                **{"y" if "x" in placing else "x": frame[column].to_list()},
                **placing,
                **_hover(frame, column),
            )
    figure.update_layout(barmode="stack", showlegend=True)


def _mark_part_months(figure: go.Figure, is_part: pl.Series) -> None:
    """Hatch them, or a short bar would pass for a good month."""
    if is_part.any():
        figure.update_traces(marker_pattern_shape=["/" if part else "" for part in is_part])
        figure.update_xaxes(title_text=_("Hatched: part of a month"))


def _hover(frame: pl.DataFrame, column: str) -> dict[str, object]:
    return {
        "customdata": [labels.cell(column, value) for value in frame[column]],
        "hovertemplate": "%{customdata}",
    }
