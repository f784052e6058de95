"""The cost of replacing at each age, the budget by year, and the overhaul plan over its weekly risk."""

from datetime import timedelta

import plotly.graph_objects as go
from polars import col

from gridrel.charts import theme, traces
from gridrel.model import formats
from gridrel.model.answer import Answer
from gridrel.model.language import _
from gridrel.model.reading_units import at_a_glance

MOST_GANTT_ROWS = 60
_ROW_PX, _RISK_PX = 17, 190


def cost_curve(curve: Answer) -> go.Figure:
    """Of one class."""
    curve = at_a_glance(curve, "annual_cost")
    figure = traces.estimate_line(curve, "age_years", "annual_cost", _("Replaced at this age"))
    figure.add_scatter(
        **traces.points(curve, "age_years", "run_to_failure_annual_cost"),
        **traces.hover(curve, "run_to_failure_annual_cost") | {"name": _("Run to failure")},
        mode="lines",
        line={"color": theme.VERMILION, "dash": "dash"},
    )
    for best in curve.filter("is_best").rows():
        figure.add_scatter(
            x=[best["age_years"]],
            y=[best["annual_cost"]],
            name=_("Best age"),
            mode="markers",
            marker={"color": theme.GREEN, "size": 12},
            hovertext=best.text("age_years"),
            hoverinfo="text",
        )
    # With few failures the band's top would flatten the curve itself.
    highest = curve.frame.select(col("annual_cost", "run_to_failure_annual_cost").max()).row(0)
    return figure.update_yaxes(range=[0, 1.3 * max(highest)])


def budget_by_year(budget: Answer) -> go.Figure:
    if not budget["expected_cost"].count():
        return traces.estimate_line(budget, "year", "run_to_failure_failures", colour=theme.VERMILION)
    budget = at_a_glance(budget, "expected_cost")
    figure = theme.new_figure(x_title=_("Years from now"), y_title=budget.title("expected_cost"), height=340)
    for column, colour in (("replacements_cost", theme.BLUE), ("failures_cost", theme.ORANGE)):
        figure.add_bar(
            **traces.points(budget, "year", column), **traces.hover(budget, column), marker_color=colour
        )
    figure.add_scatter(
        **traces.points(budget, "year", "expected_cost"),
        **traces.hover(budget, "expected_cost"),
        mode="markers",
        marker={"color": theme.GREY, "size": 4},
        error_y=(traces.whiskers(budget, "expected_cost") or {}) | {"thickness": 1, "width": 2},
    )
    for column, colour, dash in (
        ("run_to_failure_cost", theme.VERMILION, "dash"),
        ("yearly_cap", theme.GREEN, "dot"),
    ):
        if budget[column].count():
            figure.add_scatter(
                **traces.points(budget, "year", column),
                **traces.hover(budget, column),
                mode="lines",
                line={"color": colour, "dash": dash},
            )
    return figure.update_layout(barmode="stack", hovermode="x unified")


def gantt_over_risk(units: Answer, weeks: Answer) -> go.Figure:
    """The largest units' overhauls, by plant. Below them, each week's LOLE."""
    shown = units.known("start").largest_first("capacity_mw").head(MOST_GANTT_ROWS)
    shown = shown.with_frame(shown.frame.sort("plant", "start", "asset_id").with_row_index("place"))
    height = _RISK_PX + _ROW_PX * len(shown) + 110
    figure, risk_share = theme.new_figure(height=height), _RISK_PX / height
    theme.name_axis(figure, shown["asset_id"].to_list(), 24)
    _add_spans(figure, shown.filter(is_fixed=False), "", _("This plan"), theme.BLUE)
    _add_spans(figure, shown.filter(is_fixed=True), "", _("Fixed"), theme.GREY)
    _add_spans(
        figure,
        shown.filter(is_fixed=False).known("logged_start"),
        "logged_",
        _("The log's plan"),
        theme.ORANGE,
    )
    middles = [day + timedelta(days=3) for day in weeks["first_day"]]
    figure.add_bar(
        x=middles,
        y=weeks["lole_days"].to_list(),
        **traces.hover(weeks, "lole_days"),
        marker_color=theme.BLUE,
        yaxis="y2",
        showlegend=False,
    )
    if weeks["logged_lole_days"].count():
        figure.add_scatter(
            x=middles,
            y=weeks["logged_lole_days"].to_list(),
            **traces.hover(weeks, "logged_lole_days"),
            mode="lines",
            line={"color": theme.ORANGE, "shape": "hvh"},
            yaxis="y2",
            showlegend=False,
        )
    first, last = weeks["first_day"][0], weeks["first_day"][-1]
    theme.day_axis(figure, [first + timedelta(days=day) for day in range((last - first).days)])
    risk_axis = figure.layout.yaxis.to_plotly_json().keys() & {"automargin", "gridcolor", "exponentformat"}
    return figure.update_layout(
        xaxis={"anchor": "y2", "type": "date", "range": [first, last + timedelta(days=2)]},
        yaxis={"domain": [risk_share + 0.02, 1]},
        yaxis2={key: figure.layout.yaxis[key] for key in risk_axis}
        | {"domain": [0, risk_share], "title_text": _("LOLE by week, days"), "rangemode": "tozero"},
    )


def _add_spans(figure: go.Figure, rows: Answer, prefix: str, name: str, colour: str) -> None:
    """The log's are thin, and lie just under the plan's."""
    x: list[object] = []
    y: list[float | None] = []
    texts: list[str] = []
    for row in rows.rows():
        ends = [
            row[f"{prefix}{end}"].replace(tzinfo=None) for end in ("start", "end") if row[f"{prefix}{end}"]
        ]
        days = " – ".join(formats.day(end.date()) for end in ends)
        x += [*ends, None]
        y += [*[row["place"] + (0.3 if prefix else -0.1)] * len(ends), None]
        texts += [f"{theme.plain(row['asset_id'])}: {days}"] * (len(ends) + 1)
    if rows:
        line = {"color": colour, "width": 3 if prefix else 9}
        figure.add_scatter(x=x, y=y, name=name, mode="lines", line=line, hovertext=texts, hoverinfo="text")
