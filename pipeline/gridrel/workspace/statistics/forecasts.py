"""Failures to expect in each class, and the same forecast made for each past month from earlier data."""

from dataclasses import replace
from datetime import timedelta
from typing import Any

import numpy as np
import polars as pl

from gridrel.estimation.prediction import FEWEST_MONTHS, CountForecast
from gridrel.estimation.sample import Floats
from gridrel.model.language import _
from gridrel.model.selection import Selection
from gridrel.model.zones import add_months, midnight_utc
from gridrel.workspace.context import Context
from gridrel.workspace.statistics.chances import RECENT_MONTHS, recent_use
from gridrel.workspace.statistics.counts import ClassGrid, asset_counts, class_grids, narrowed
from gridrel.workspace.statistics.fitted import fitted_rates
from gridrel.workspace.statistics.notes import note_of
from gridrel.workspace.statistics.trend_tests import trend_tests

LEVEL = 0.9
_CLASSES: dict[str, Any] = {
    "asset_class": pl.String,
    "assets": pl.Int64,
    "expected_failures": pl.Float64,
    "expected_failures_low": pl.Int64,
    "expected_failures_high": pl.Int64,
}


def horizon_hours(selection: Selection, months: int) -> float:
    """The length of the months that follow the period."""
    first = add_months(selection.last_day + timedelta(days=1), 0)
    start, end = (midnight_utc(day, selection.timezone) for day in (first, add_months(first, months)))
    return (end - start) / timedelta(hours=1)


def asset_forecast(workspace: Context, selection: Selection, months: int) -> pl.DataFrame:
    """Each asset's rate times the service hours that it would have if it ran as in the last year."""
    rates = fitted_rates(workspace, before=selection.end_utc).select("asset_id", "failure_rate_per_h")
    fleet = Selection(selection.start_utc, selection.end_utc, selection.timezone)
    service_h = pl.col("service_share") * horizon_hours(selection, months)
    return (
        narrowed(recent_use(workspace, fleet), selection)
        .join(rates, on="asset_id", how="left", maintain_order="left")
        .select(
            "asset_id", "asset_class", "plant", expected_failures=pl.col("failure_rate_per_h") * service_h
        )
    )


def class_forecast(workspace: Context, selection: Selection, months: int) -> pl.DataFrame:
    expected = asset_forecast(workspace, selection, months)
    rows = []
    for grid in class_grids(asset_counts(workspace, selection, monthly=True), selection.months):
        assets = expected.filter(pl.col("asset_class") == grid.name)["expected_failures"]
        if assets.len():
            mean = np.array([np.nan if assets.has_nulls() else assets.sum()], dtype=float)
            low, high = count_forecast(grid, np.array([grid.month_count]), mean, months).interval(LEVEL)
            figures = (None if np.isnan(value[0]) else value[0].item() for value in (mean, low, high))
            rows.append((grid.name, assets.len(), *figures))
    table = pl.DataFrame(rows, schema=_CLASSES, orient="row", strict=False)
    has_mean, has_range = (
        pl.col(name).is_not_null() for name in ("expected_failures", "expected_failures_high")
    )
    trend = pl.col("asset_class").replace_strict(
        dict(trend_tests(workspace, selection).select("asset_class", "trend").rows()),
        default=None,
        return_dtype=pl.String,
    )
    return table.with_columns(
        note_of(
            (trend == "worsening", _("The class is worsening, so its long-run rate is likely too low.")),
            (trend == "improving", _("The class is improving, so its long-run rate is likely too high.")),
            (~has_mean, _("No service hours, so no failure rate.")),
            (has_mean & ~has_range, _("Under three months of history: no interval.")),
        )
    )


def count_forecast(grid: ClassGrid, months_known: np.ndarray, mean: Floats, ahead: int = 1) -> CountForecast:
    """Past months are set against calendar hours: service hours to come are as unknown as the weather."""
    counts, hours = grid.monthly("failures").sum(axis=1), grid.monthly("period_h").sum(axis=1)
    months_seen = np.append(0, np.cumsum(hours > 0))[months_known]
    forecast = CountForecast.after(counts, hours, months_known, mean, ahead)
    return replace(forecast, mean=np.where(months_seen >= FEWEST_MONTHS, mean, np.nan))


def expected_service_hours(grid: ClassGrid) -> Floats:
    """For each month after the first, each asset's service hours as the year before would predict."""

    def year_before(column: str) -> Floats:
        totals = grid.so_far(column)[:-1]
        totals[RECENT_MONTHS:] = totals[RECENT_MONTHS:] - totals[:-RECENT_MONTHS]
        return totals

    service, period = year_before("exposure_h"), year_before("period_h")
    with np.errstate(all="ignore"):
        of_class = service.sum(axis=1, keepdims=True) / period.sum(axis=1, keepdims=True)
        return np.where(period > 1e-6, service / period, of_class) * grid.monthly("period_h")[1:]
