"""Each class month by month: rolling rates, and whether a month left its expected range."""

from dataclasses import replace

import numpy as np
import polars as pl

from gridrel.estimation.dispersion import scatter, widening
from gridrel.estimation.prediction import FEWEST_MONTHS, CountForecast, rate_before
from gridrel.estimation.rates import repair_widening
from gridrel.model.language import _
from gridrel.model.selection import Selection
from gridrel.workspace.context import Context
from gridrel.workspace.statistics.counts import REPAIR_SUMS, asset_counts, narrowed
from gridrel.workspace.statistics.notes import note_of
from gridrel.workspace.statistics.observed_rates import rate_columns

_SUMS = ("failures", "exposure_h", "repairs", "forced_h", *REPAIR_SUMS)
_WINDOW = 12


def class_months(workspace: Context, selection: Selection) -> pl.DataFrame:
    """Counts and hours of each class in each month that it existed, in order."""

    def compute() -> pl.DataFrame:
        counts = asset_counts(workspace, selection, monthly=True).filter(pl.col("period_h") > 0)
        return counts.group_by("asset_class", "month").agg(pl.col(_SUMS).sum()).sort("asset_class", "month")

    if selection.classes and not (selection.plants or selection.assets):
        return narrowed(class_months(workspace, replace(selection, classes=())), selection)
    return workspace.kept("class-months", selection, compute)


def monthly_trend(workspace: Context, selection: Selection) -> pl.DataFrame:
    """Windows and expectations reach back before the period, and never past the month itself."""
    history = replace(selection, start_utc=workspace.observed.start_utc)
    table = workspace.kept("monthly-trend", history, lambda: _table(workspace, history))
    return table.filter(pl.col("month") >= f"{selection.first_day:%Y-%m}")


def _table(workspace: Context, history: Selection) -> pl.DataFrame:
    months = class_months(workspace, history)
    year = months.rolling("month", period=f"{_WINDOW}mo", group_by="asset_class").agg(
        pl.col(_SUMS).sum(), months=pl.len(), scatter=scatter("failures", "exposure_h")
    )
    year = year.sort("asset_class", "month")
    level = workspace.settings.statistics.alert_level
    ranges = [
        _expected_range(part, level) for part in months.partition_by("asset_class", maintain_order=True)
    ]
    expected, low, high = np.concatenate([np.empty((3, 0)), *ranges], axis=1)
    failures = pl.col("failures")
    part_months = sorted(set(history.months) - set(history.whole_months))
    return (
        months.with_columns(
            *rate_columns(
                "rolling_failure_rate_per_h", year["failures"], year["exposure_h"], widening(year["scatter"])
            ),
            *rate_columns(
                "rolling_repair_rate_per_h", year["repairs"], year["forced_h"], repair_widening(year)
            ),
            rolling_months=year["months"].cast(pl.Int64),
            expected_failures=pl.Series(expected, nan_to_null=True),
            expected_failures_low=pl.Series(low, nan_to_null=True).cast(pl.Int64),
            expected_failures_high=pl.Series(high, nan_to_null=True).cast(pl.Int64),
        )
        .with_columns(is_alert=~failures.is_between("expected_failures_low", "expected_failures_high"))
        .with_columns(
            note_of(
                (failures > pl.col("expected_failures_high"), _("More failures than expected.")),
                (
                    failures < pl.col("expected_failures_low"),
                    _("Fewer failures than expected: is the log complete?"),
                ),
                (pl.col("month").is_in(part_months), _("Part of a month.")),
            ),
            pl.col("month").dt.strftime("%Y-%m"),
        )
        .drop(REPAIR_SUMS)
    )


def _expected_range(months: pl.DataFrame, level: float) -> np.ndarray:
    """Each month's mean and bounds, from the months before it and its own service hours."""
    counts, hours = (months[name].cast(pl.Float64).to_numpy() for name in ("failures", "exposure_h"))
    known = np.arange(counts.size)
    mean = np.where((known >= FEWEST_MONTHS) & (hours > 0), rate_before(counts, hours) * hours, np.nan)
    return np.array([mean, *CountForecast.after(counts, hours, known, mean).interval(level)])
