"""Charts of damage and of measures. Where nothing is priced they show energy."""

import plotly.graph_objects as go

from gridrel.analysis.damage.tables import PART_COSTS
from gridrel.charts import theme, traces
from gridrel.model import formats
from gridrel.model.answer import Answer, Row
from gridrel.model.reading_units import at_a_glance


def damage_measure(damage: Answer) -> str:
    return "total_cost" if damage.has_any("total_cost") else "lost_mwh"


def part_colours(damage: Answer) -> dict[str, str]:
    """Of the parts of damage that are priced."""
    parts = zip(PART_COSTS, theme.SERIES, strict=True)
    return {part.name: colour for part, colour in parts if damage.has_any(part.name)}


def damage_by_month(monthly: Answer) -> go.Figure:
    colours = part_colours(monthly) or {"lost_mwh": theme.TYPE_COLOURS["forced"]}
    # Negative market prices can take a part below zero.
    return traces.monthly_bars(monthly, colours, damage_measure(monthly), "relative")


def expected_damage_trend(trend: Answer) -> go.Figure:
    """The next twelve months as they looked at each month's end."""
    unit = "cost" if trend.has_any("expected_cost") else "mwh"
    trend, months = at_a_glance(trend, f"expected_{unit}"), trend["month"].to_list()
    figure = theme.new_figure(y_title=trend.title(f"expected_{unit}"))
    theme.add_band(figure, months, trend[f"p50_{unit}"], trend[f"p90_{unit}"])
    for column, line in (
        (f"expected_{unit}", {"color": theme.BLUE, "width": 2.5}),
        (f"p90_{unit}", {"color": theme.BLUE, "width": 1, "dash": "dash"}),
        (f"cvar_{unit}", {"color": theme.PINK, "width": 1.5, "dash": "dot"}),
        (f"outcome_{unit}", {"color": theme.TYPE_COLOURS["forced"], "width": 1.5}),
    ):
        if known := trend[column].count():
            mode = "lines" if known > 1 else "markers"
            figure.add_scatter(
                x=months, y=trend[column].to_list(), mode=mode, line=line, **traces.hover(trend, column)
            )
    theme.month_axis(figure, months)
    return figure.update_layout(hovermode="x unified", yaxis_rangemode="tozero")


def measure_ranking(measures: Answer, top: int = 12) -> go.Figure:
    shown = at_a_glance(measures.head(top), "npv")
    colours = [theme.GREEN if npv > 0 else theme.GREY for npv in shown["npv"]]
    figure = traces.bars(shown, shown["measure"].to_list(), "npv", colours)
    return traces.written_beside(figure, shown.texts("npv", is_brief=True))


def tornado(swings: Answer) -> go.Figure:
    """How one measure's NPV moves with each of its inputs."""
    swings = at_a_glance(swings, "npv", "npv_if_lower", "npv_if_higher")
    figure = theme.new_figure(x_title=swings.title("npv"), height=theme.height_for(len(swings) + 1))
    positions = theme.name_axis(figure, [f"{row.text('input')} ±{_swing(row)}" for row in swings.rows()])
    for column, colour in (("npv_if_lower", theme.SKY), ("npv_if_higher", theme.BLUE)):
        figure.add_bar(
            y=positions,
            x=(swings[column] - swings["npv"]).to_list(),
            base=swings["npv"].to_list(),
            orientation="h",
            marker_color=colour,
            **traces.hover(swings, column),
        )
    figure.update_xaxes(zerolinecolor=theme.GREY, zerolinewidth=2, nticks=5)
    return figure.update_layout(barmode="overlay")


def _swing(row: Row) -> str:
    is_rate = row["input"] == "discount_rate"
    return formats.points(row["swing"], 0).lstrip("+") if is_rate else formats.percent(row["swing"], 0)
