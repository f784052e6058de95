"""Charts of damage and of measures. Where nothing is priced they show energy."""

import plotly.graph_objects as go
import polars as pl

from gridrel.charts import labels, theme
from gridrel.charts.damage_labels import INPUT_TITLES, PART_TITLES
from gridrel.model import formats
from gridrel.model.language import _

_HOVER = "%{customdata}<extra>%{fullData.name}</extra>"
_BAR_HEIGHT = 28


def is_priced(table: pl.DataFrame, column: str = "total_cost") -> bool:
    return bool((table[column] != 0).any())


def damage_trend(monthly: pl.DataFrame) -> go.Figure:
    """From damage(by="fleet", monthly=True): the priced parts, stacked; part months are pale."""
    months = monthly["month"].to_list()
    if is_priced(monthly):
        title = labels.label("total_cost", _currency(monthly))
        series = {f"{part}_cost": colour for part, colour in zip(PART_TITLES, theme.SERIES, strict=True)}
    else:
        title, series = labels.label("lost_mwh"), {"lost_mwh": theme.TYPE_COLOURS["forced"]}
    figure = theme.new_figure(y_title=title)
    opacity = [0.45 if is_partial else 1 for is_partial in monthly["is_partial"]]
    for column, colour in series.items():
        if is_priced(monthly, column):
            figure.add_bar(
                x=months, **_amounts(monthly, column), marker={"color": colour, "opacity": opacity}
            )
    # Negative market prices can take a part below zero.
    figure.update_layout(barmode="relative", hovermode="x unified")
    theme.month_axis(figure, months)
    return figure


def damage_pareto(table: pl.DataFrame, key: str, top: int = 10) -> go.Figure:
    """From damage(by=...): the costliest names in column `key`, each with the running share of the whole."""
    column = "total_cost" if is_priced(table) else "lost_mwh"
    ranked = (
        table.filter(pl.col(column) > 0)
        .sort(column, descending=True, maintain_order=True)
        .with_columns(running=pl.col(column).cum_sum() / pl.col(column).sum())
        .head(top)
    )
    figure = theme.new_figure(x_title=labels.label(column, _currency(table)), height=_height(ranked.height))
    texts = [
        f"{formats.compact(value)} (Σ {formats.percent(share, 0)})"
        for value, share in ranked[column, "running"].rows()
    ]
    _add_ranking(figure, ranked, key, column, texts, theme.TYPE_COLOURS["forced"])
    return figure


def expected_damage_trend(trend: pl.DataFrame) -> go.Figure:
    """From damage(show="trend"): the next twelve months as they looked at each month's end."""
    unit = "cost" if is_priced(trend, "expected_cost") else "mwh"
    months = trend["month"].to_list()
    title = labels.label("total_cost", _currency(trend)) if unit == "cost" else labels.label("lost_mwh")
    figure = theme.new_figure(y_title=title)
    theme.add_band(figure, months, trend[f"p50_{unit}"].to_list(), trend[f"p90_{unit}"].to_list())
    for name, line in (
        ("expected", {"color": theme.BLUE, "width": 2.5}),
        ("p90", {"color": theme.BLUE, "width": 1, "dash": "dash"}),
        ("cvar", {"color": theme.PINK, "width": 1.5, "dash": "dot"}),
        ("outcome", {"color": theme.TYPE_COLOURS["forced"], "width": 1.5}),
    ):
        if known := trend[f"{name}_{unit}"].count():
            mode = "lines" if known > 1 else "markers"
            figure.add_scatter(x=months, **_amounts(trend, f"{name}_{unit}"), mode=mode, line=line)
    figure.update_layout(hovermode="x unified")
    figure.update_yaxes(rangemode="tozero")
    theme.month_axis(figure, months)
    return figure


def measure_ranking(measures: pl.DataFrame, top: int = 12) -> go.Figure:
    """From invest(): each measure's NPV."""
    shown = measures.head(top)
    figure = theme.new_figure(x_title=labels.label("npv", _currency(shown)), height=_height(shown.height))
    texts = [formats.compact(npv, signed=True) for npv in shown["npv"]]
    _add_ranking(
        figure,
        shown,
        "measure",
        "npv",
        texts,
        [theme.GREEN if npv > 0 else theme.GREY for npv in shown["npv"]],
    )
    return figure


def measure_sensitivity(rows: pl.DataFrame) -> go.Figure:
    """From one measure's rows of invest(show="sensitivity"): a tornado about its NPV."""
    figure = theme.new_figure(x_title=labels.label("npv", _currency(rows)), height=_height(rows.height) + 30)
    names = [
        f"{_(INPUT_TITLES[name])} ±{_swing(name, swing)}" for name, swing in rows["input", "swing"].rows()
    ]
    positions = theme.name_axis(figure, names)
    for column, name, colour in (
        ("npv_if_lower", _("If it is lower"), theme.SKY),
        ("npv_if_higher", _("If it is higher"), theme.BLUE),
    ):
        figure.add_bar(
            y=positions,
            x=(rows[column] - rows["npv"]).to_list(),
            base=rows["npv"].to_list(),
            orientation="h",
            name=name,
            marker_color=colour,
            customdata=[formats.compact(npv) for npv in rows[column]],
            hovertemplate=_HOVER,
        )
    figure.update_layout(barmode="overlay")
    figure.update_xaxes(zerolinecolor=theme.GREY, zerolinewidth=2, nticks=5)
    return figure


def _add_ranking(
    figure: go.Figure, table: pl.DataFrame, key: str, column: str, texts: list[str], colour: str | list[str]
) -> None:
    values = table[column].to_list()
    figure.add_bar(
        y=theme.name_axis(figure, table[key].to_list(), max_length=44),
        x=values,
        orientation="h",
        marker_color=colour,
        text=texts,
        textposition="outside",
        cliponaxis=False,
        hovertext=[theme.plain(name) for name in table[key]],
        hovertemplate="%{hovertext}: %{text}<extra></extra>",
    )
    # Room for the text beyond the longest bar, on either side.
    low, high = min([0, *values]), max([0, *values])
    room = 0.7 * (high - low) or 1
    figure.update_xaxes(range=[low - room if low else 0, high + room], showticklabels=False, showgrid=False)


def _amounts(table: pl.DataFrame, column: str) -> dict[str, object]:
    return {
        "y": table[column].to_list(),
        "name": labels.label(column),
        "customdata": [formats.compact(value) for value in table[column]],
        "hovertemplate": "%{customdata}",
    }


def _swing(name: str, swing: float) -> str:
    return formats.points(swing, 0).lstrip("+") if name == "discount_rate" else formats.percent(swing, 0)


def _currency(table: pl.DataFrame) -> str | None:
    return table["currency"][0] if table.height else None


def _height(bars: int) -> int:
    return 70 + _BAR_HEIGHT * max(bars, 2)
