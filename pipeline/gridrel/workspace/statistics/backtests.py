"""Forecasts made from earlier data only, scored against what then happened."""

from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from gridrel.estimation.prediction import poisson_deviance
from gridrel.estimation.sample import Floats
from gridrel.estimation.shrinkage import EVENTS_WHEN_NONE
from gridrel.model.selection import Selection
from gridrel.model.settings.statistics import Prior
from gridrel.workspace.context import Context
from gridrel.workspace.statistics.counts import ClassGrid, asset_counts, class_grids, month_text
from gridrel.workspace.statistics.fitted import failure_rates_so_far
from gridrel.workspace.statistics.forecasts import LEVEL, count_forecast, expected_service_hours
from gridrel.workspace.statistics.given import class_priors

DEVIANCES = ("deviance_shrunk", "deviance_class_mean", "deviance_own_history")
# The own-history baseline needs some hours to stand on, and would score infinity on a count of 0.
_FEWEST_HOURS = 100
_ADDED_FAILURES = 0.1
_MONTHS: dict[Any, Any] = {
    "asset_class": pl.String,
    "month": pl.String,
    "failures": pl.Int64,
    "expected_failures": pl.Float64,
    "expected_failures_low": pl.Int64,
    "expected_failures_high": pl.Int64,
    "is_covered": pl.Boolean,
    "claimed_coverage": pl.Float64,
    **dict.fromkeys(DEVIANCES, pl.Float64),
}


def month_ahead(workspace: Context, selection: Selection) -> pl.DataFrame:
    """A row for each class and month of the period that has three months of history before it."""
    history = replace(selection, start_utc=workspace.observed.start_utc)

    def compute() -> pl.DataFrame:
        priors, names = class_priors(workspace), month_text(history.months)
        grids = (
            class_grids(asset_counts(workspace, history, monthly=True), history.months)
            if names.len() > 1
            else ()
        )
        parts = (_class_months(grid, names, priors.get(grid.name)) for grid in grids)
        return pl.concat([pl.DataFrame(schema=_MONTHS), *parts])

    return workspace.kept("backtest", history, compute).filter(
        pl.col("month") >= f"{selection.first_day:%Y-%m}"
    )


def scores(months: pl.DataFrame) -> pl.DataFrame:
    """A row for each class, then one for them all."""
    totals = (
        pl.len().cast(pl.Int64).alias("class_months"),
        pl.col("failures", "expected_failures").sum(),
        pl.col("is_covered").mean().alias("coverage"),
        pl.col("claimed_coverage").mean(),
        pl.col(DEVIANCES).sum(),
    )
    classes = months.group_by("asset_class", maintain_order=True).agg(totals)
    if classes.height < 2:
        return classes
    return pl.concat([classes, months.select(pl.lit("(fleet)").alias("asset_class"), *totals)])


def halves(workspace: Context, selection: Selection) -> pl.DataFrame:
    """Each asset's rate from the first half of the period, scored on the second."""
    middle = selection.start_utc + (selection.end_utc - selection.start_utc) / 2
    first, second = (
        asset_counts(workspace, half).filter(pl.col("exposure_h") > _FEWEST_HOURS)
        for half in (replace(selection, end_utc=middle), replace(selection, start_utc=middle))
    )
    later = second.select("asset_id", later_failures="failures", later_h="exposure_h")
    priors, rows = class_priors(workspace), []
    for grid in class_grids(first.join(later, on="asset_id", maintain_order="left"), selection.months):
        rates, _ = failure_rates_so_far(grid, np.array([0]), priors.get(grid.name))
        failures = grid.monthly("later_failures")
        known = (grid.monthly("failures"), grid.monthly("exposure_h"))
        deviances = _deviances(rates, *known, failures, grid.monthly("later_h"))
        rows.append(
            (grid.name, grid.assets.height, int(failures.sum()), *(float(value[0]) for value in deviances))
        )
    schema = {
        "asset_class": pl.String,
        "assets": pl.Int64,
        "failures": pl.Int64,
        **dict.fromkeys(DEVIANCES, pl.Float64),
    }
    return pl.DataFrame(rows, schema=schema, orient="row")


def _class_months(grid: ClassGrid, names: pl.Series, prior: Prior | None) -> pl.DataFrame:
    earlier = np.arange(grid.month_count - 1)
    rates, _ = failure_rates_so_far(grid, earlier, prior)
    forecast = count_forecast(grid, earlier + 1, (rates * expected_service_hours(grid)).sum(axis=1))
    low, high = forecast.interval(LEVEL)
    failures, hours = grid.monthly("failures")[1:], grid.monthly("exposure_h")[1:]
    deviances = _deviances(
        rates, grid.so_far("failures")[:-1], grid.so_far("exposure_h")[:-1], failures, hours
    )
    total = failures.sum(axis=1)
    table = pl.DataFrame(
        {
            "asset_class": grid.name,
            "month": names[1:],
            "failures": total,
            "expected_failures": forecast.mean,
            "expected_failures_low": low,
            "expected_failures_high": high,
            "is_covered": (low <= total) & (total <= high),
            "claimed_coverage": forecast.cdf(high) - forecast.cdf(low - 1),
            **dict(zip(DEVIANCES, deviances, strict=True)),
        }
    )
    return table.filter(pl.Series(np.isfinite(high) & (grid.monthly("period_h")[1:].sum(axis=1) > 0))).cast(
        _MONTHS
    )


def _deviances(
    shrunk: Floats, known_failures: Floats, known_h: Floats, failures: Floats, hours: Floats
) -> list[Floats]:
    """The three rates' scores, summed over assets. All are given the service hours that then came."""
    is_scored = (known_h > _FEWEST_HOURS) & (hours > 0)
    with np.errstate(all="ignore"):
        class_failures = np.maximum(known_failures.sum(axis=1, keepdims=True), EVENTS_WHEN_NONE)
        rates = (
            shrunk,
            class_failures / known_h.sum(axis=1, keepdims=True),
            (known_failures + _ADDED_FAILURES) / known_h,
        )
        return [
            np.where(is_scored, poisson_deviance(failures, rate * hours), 0).sum(axis=1) for rate in rates
        ]
