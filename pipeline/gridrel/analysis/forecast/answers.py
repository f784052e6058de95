"""The rows of the tables of `forecast` and `backtest`."""

from dataclasses import replace
from datetime import timedelta

import polars as pl
from polars import col

from gridrel.analysis.core.columns import GROUP_KEYS
from gridrel.analysis.core.context import Context, cached
from gridrel.analysis.core.scope import narrowed, select, selected
from gridrel.analysis.core.table import note_of
from gridrel.analysis.forecast.as_of import as_of_end, month_ends
from gridrel.analysis.forecast.assets import assets_ahead, failure_chances
from gridrel.analysis.forecast.groups import energy_ahead, failures_ahead, filters_of
from gridrel.analysis.forecast.mw_out import MID_HOUR, levels_ahead, logged_hours
from gridrel.analysis.forecast.questions import BacktestQuestion, ForecastQuestion
from gridrel.analysis.rates.counts import asset_counts, monthly_grids
from gridrel.analysis.rates.fitted import class_priors
from gridrel.calculators.forecast.mw_out import LEVELS
from gridrel.estimation.backtests import FEWEST_HOURS, later_half_scores, month_ahead_deviances, total_scores
from gridrel.estimation.class_grid import class_grids
from gridrel.model.errors import UsageError
from gridrel.model.messages import Message
from gridrel.model.selection import Selection
from gridrel.model.zones import add_months

# A smaller change of a class's rate is not worth a note.
_NOTABLE_LEVEL = 1.1


def group_forecast(context: Context, asked: ForecastQuestion) -> pl.DataFrame:
    selection = select(context, None, asked.end, asked)
    moment, filters, keys = (
        as_of_end(context, selection),
        filters_of(context, selection),
        GROUP_KEYS[asked.by],
    )
    [table] = failures_ahead(context, [moment], filters, asked.by, asked.months)
    [energy] = energy_ahead(context, [moment], filters, asked.by, asked.months)
    table = table.join(energy, on=[*keys, "month"], how="left", nulls_equal=True, maintain_order="left")
    levels = (
        assets_ahead(context, [moment], asked.months)[0].group_by("asset_class").agg(col("level").first())
    )
    if asked.by == "class":
        table = table.join(levels, on="asset_class", how="left", maintain_order="left")
    level, is_rated = (
        col("level") if asked.by == "class" else pl.lit(1),
        col("expected_failures").is_not_null(),
    )
    note = note_of(
        worsening=level > _NOTABLE_LEVEL,
        improving=level < 1 / _NOTABLE_LEVEL,
        no_failure_rate=~is_rated,
        some_without_rate=is_rated & (col("unrated") > 0),
        no_range=is_rated & col("expected_failures_high").is_null(),
    )
    return table.with_columns(note, months=asked.months)


def asset_forecast(context: Context, asked: ForecastQuestion) -> pl.DataFrame:
    selection = select(context, None, asked.end, asked)
    moment = as_of_end(context, selection)
    [table] = failure_chances(context, [moment], asked.clock, [moment.horizon(asked.months)])
    table = narrowed(table, selection).drop("expected_failures")
    if asked.clock == "uptime":
        expected = group_forecast(context, asked).select("asset_id", "^expected_.*$")
        table = table.join(expected, on="asset_id")
    else:
        # λ counts repairable failures, so it cannot stand in for a missing curve of end of life.
        table = table.drop("^own_rate_chance.*$").with_columns(
            pl.when("has_curve").then(col("^failure_chance.*$")),
            basis=pl.when("has_curve").then("basis").otherwise(pl.lit("no_data")),
        )
    order = [col("failure_chance").round(12), col("expected_failures" if asked.clock == "uptime" else "age")]
    return table.sort(*order, "asset_id", descending=[True, True, False], nulls_last=True).with_columns(
        months=asked.months
    )


def mw_ahead(context: Context, asked: ForecastQuestion) -> pl.DataFrame:
    selection = _whole_selection(context, asked)
    moment, filters = as_of_end(context, selection), filters_of(context, selection)
    [table] = levels_ahead(context, [moment], filters, asked.months, LEVELS)
    if table.is_empty():
        context.notify(Message("no_mw_forecast"))
    return table


def mw_past(context: Context, asked: ForecastQuestion) -> pl.DataFrame:
    selection = _whole_selection(context, asked)
    first = add_months(selection.last_day + timedelta(days=1), -asked.months)
    return (
        logged_hours(context, filters_of(context, selection), MID_HOUR)
        .filter(col("day") >= first, col("time_utc") < selection.end_utc)
        .group_by("day", maintain_order=True)
        .agg(mean_out_mw=pl.mean("out_mw"), peak_out_mw=pl.max("out_mw"))
    )


def _whole_selection(context: Context, asked: ForecastQuestion) -> Selection:
    if asked.by in ("asset", "plant"):
        raise UsageError(
            "The MW out are of all the chosen assets together. Use --plant or --asset, not --by."
        )
    return select(context, None, asked.end, asked)


def backtest_months(context: Context, asked: BacktestQuestion) -> pl.DataFrame:
    selection = selected(context, asked)
    table = _month_ahead(context, replace(selection, start_utc=context.observed.start_utc))
    table = table.filter(col("month") >= selection.months[0]) if table.height else table
    if table.is_empty():
        context.notify(Message("no_backtest"))
    return table


@cached
def _month_ahead(context: Context, history: Selection) -> pl.DataFrame:
    if len(history.months) < 2 or not (grids := list(monthly_grids(context, history))):
        return pl.DataFrame()
    priors, moments = class_priors(context), month_ends(context, history)[: len(history.months) - 1]
    forecasts = pl.concat(failures_ahead(context, moments, filters_of(context, history), "class", 1))
    outcomes = pl.concat(month_ahead_deviances(grid, priors.get(grid.name)) for grid in grids)
    # A month that the period cuts short cannot be held against a forecast of a whole one.
    return (
        outcomes.filter(col("month").is_in(history.whole_months))
        .join(
            forecasts.with_columns(col("month").dt.offset_by("1mo")),
            on=["asset_class", "month"],
            maintain_order="left",
        )
        .drop_nulls("expected_failures_high")
        .with_columns(
            is_covered=col("failures").is_between("expected_failures_low", "expected_failures_high")
        )
    )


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
