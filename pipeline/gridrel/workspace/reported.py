"""The figures that reports gave, so that a later change to them is owned up to."""

import math

import polars as pl

from gridrel.model.errors import GridrelError
from gridrel.model.selection import day_span
from gridrel.warehouse.build import utc_now
from gridrel.workspace.context import Context
from gridrel.workspace.local_times import with_local_times
from gridrel.workspace.questions.summary import summary


def record_reported(workspace: Context, month: str, plant: str | None = None) -> None:
    """Note that a report of this month (YYYY-MM) went out with today's figures."""
    with workspace.session():
        plant = workspace.filters((), plant, ())["plants"][0] if plant else None
        figures = _month_figures(workspace, month, plant)
        rows = pl.DataFrame(
            list(figures.items()), schema={"figure": pl.String, "value": pl.Float64}, orient="row"
        )
        rows = rows.with_columns(
            month=pl.lit(day_span(month)[0]),
            plant=pl.lit(plant, pl.String),
            reported_utc=pl.lit(utc_now()),
            last_load_id=pl.lit(workspace.build.facts["last_load_id"]),
        )
        with workspace.writing() as store:
            store.append("history.reported", rows)


def restatements(workspace: Context) -> pl.DataFrame:
    """Each figure of a month's latest report that today's data and settings no longer give."""
    with workspace.session():
        reported = workspace.query("loads/reported")
        today = {
            key: _figures_if_any(workspace, *key) for key in reported.select("month", "plant").unique().rows()
        }
        current = [
            today[month, plant].get(figure)
            for month, plant, figure in reported.select("month", "plant", "figure").rows()
        ]
        is_restated = [_differ(then, now) for then, now in zip(reported["value"], current, strict=True)]
        table = (
            reported.rename({"value": "reported_value"})
            .with_columns(current_value=pl.Series(current, dtype=pl.Float64))
            .with_columns(change=pl.col("current_value") - pl.col("reported_value"))
            .filter(pl.Series(is_restated, dtype=pl.Boolean))
        )
        return with_local_times(table, workspace.settings.timezone)


def _month_figures(workspace: Context, month: str, plant: str | None) -> dict[str, float | None]:
    with workspace.collect_notices():
        rows = summary(workspace, month=month, plants=plant).filter(span="month")
    return dict(rows.select("figure", "value").rows())


def _figures_if_any(workspace: Context, month: str, plant: str | None) -> dict[str, float | None]:
    try:
        return _month_figures(workspace, month, plant)
    except GridrelError:
        # The month or the plant is no longer in the data, which restates every figure.
        return {}


def _differ(then: float | None, now: float | None) -> bool:
    if then is None or now is None:
        return then is not now
    return not math.isclose(then, now, rel_tol=1e-7, abs_tol=1e-9)
