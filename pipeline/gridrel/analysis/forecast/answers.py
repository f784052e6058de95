"""The rows of the tables of `forecast` and `backtest`."""

import math
from dataclasses import replace

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached
from gridrel.analysis.core.scope import narrowed, select, selected
from gridrel.analysis.core.table import frame_of
from gridrel.analysis.forecast.as_of import as_of_end
from gridrel.analysis.forecast.assets import assets_ahead, failure_chances
from gridrel.analysis.forecast.questions import BacktestQuestion, ForecastQuestion
from gridrel.analysis.rates.counts import asset_counts, monthly_grids
from gridrel.analysis.rates.fitted import class_priors
from gridrel.analysis.rates.trends import class_trends
from gridrel.estimation.backtests import FEWEST_HOURS, later_half_scores, month_ahead_scores, total_scores
from gridrel.estimation.class_grid import class_grids
from gridrel.estimation.expected_failures import PREDICTION_LEVEL, count_forecast
from gridrel.model.messages import Message, encode
from gridrel.model.selection import Selection
from gridrel.model.tables import with_ends


def class_forecast(context: Context, asked: ForecastQuestion) -> pl.DataFrame:
    selection = select(context, None, asked.end, asked)
    [fleet] = assets_ahead(context, [as_of_end(context, selection)], asked.months)
    trends = {row["asset_class"]: row.get("trend", "") for row in class_trends(context, selection)}
    rows = []
    for grid in monthly_grids(context, selection):
        expected = narrowed(fleet, selection).filter(asset_class=grid.name)["expected_failures"]
        if expected.is_empty():
            continue
        mean = math.nan if expected.has_nulls() else float(expected.sum())
        [low], [high] = count_forecast(grid, [len(grid.months)], [mean], asked.months).interval(
            PREDICTION_LEVEL
        )
        notes = [Message(trend)] if (trend := trends.get(grid.name)) in ("worsening", "improving") else []
        if expected.has_nulls():
            notes.append(Message("no_failure_rate"))
        elif math.isnan(high):
            notes.append(Message("no_range"))
        row = {
            "asset_class": grid.name,
            "assets": len(expected),
            "months": asked.months,
            "note": encode(*notes),
        }
        rows.append(row | with_ends("expected_failures", (mean, low, high)))
    return frame_of(rows)


def asset_forecast(context: Context, asked: ForecastQuestion) -> pl.DataFrame:
    selection = select(context, None, asked.end, asked)
    moment = as_of_end(context, selection)
    [table] = failure_chances(context, [moment], asked.clock, [moment.horizon(asked.months)])
    if asked.clock == "uptime":
        [ahead] = assets_ahead(context, [moment], asked.months)
        table = table.join(ahead.select("asset_id", "expected_failures"), on="asset_id")
    else:
        # λ counts repairable failures, so it cannot stand in for a missing curve of end of life.
        table = table.drop("^own_rate_chance.*$").with_columns(
            pl.when("has_curve").then(col("^failure_chance.*$")),
            basis=pl.when("has_curve").then("basis").otherwise(pl.lit("no_data")),
        )
    highest = pl.max_horizontal("^(failure|own_rate)_chance$").round(12)
    return (
        narrowed(table, selection)
        .sort(highest, "asset_id", descending=[True, False], nulls_last=True)
        .with_columns(months=asked.months)
    )


def backtest_months(context: Context, asked: BacktestQuestion) -> pl.DataFrame:
    selection = selected(context, asked)
    table = _month_ahead(context, replace(selection, start_utc=context.observed.start_utc))
    table = table.filter(col("month") >= selection.months[0]) if table.height else table
    if table.is_empty():
        context.notify(Message("no_backtest"))
    return table


@cached
def _month_ahead(context: Context, history: Selection) -> pl.DataFrame:
    priors, grids = class_priors(context), monthly_grids(context, history) if len(history.months) > 1 else ()
    return pl.concat([month_ahead_scores(grid, priors.get(grid.name)) for grid in grids] or [pl.DataFrame()])


def backtest_totals(context: Context, asked: BacktestQuestion) -> pl.DataFrame:
    """A row for each class, then one for them all."""
    if (months := backtest_months(context, asked)).is_empty():
        return months
    classes = months.group_by("asset_class", maintain_order=True).agg(total_scores())
    fleet = months.select(pl.lit("(fleet)").alias("asset_class"), *total_scores())
    return pl.concat([classes, fleet]) if classes.height > 1 else classes


def backtest_halves(context: Context, asked: BacktestQuestion) -> pl.DataFrame:
    """Each asset's rate from the first half of the period, scored on the second."""
    selection = selected(context, asked)
    middle = selection.start_utc + (selection.end_utc - selection.start_utc) / 2
    halves = replace(selection, end_utc=middle), replace(selection, start_utc=middle)
    first, second = (asset_counts(context, half).filter(col("exposure_h") > FEWEST_HOURS) for half in halves)
    both = first.join(
        second.select("asset_id", later_failures="failures", later_h="exposure_h"),
        on="asset_id",
        maintain_order="left",
    )
    if both.is_empty():
        context.notify(Message("no_backtest"))
        return pl.DataFrame()
    priors = class_priors(context)
    return pl.concat(
        later_half_scores(grid, priors.get(grid.name)) for grid in class_grids(both, selection.months)
    )
