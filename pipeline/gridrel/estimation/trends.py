"""A class's failures over time: tests for a trend and for seasons, rolling rates and expected ranges.

`months` has a row of counts and hours for each class and each month in which it existed, in order.
"""

from typing import Any

import numpy as np
import polars as pl
from polars import col
from scipy import special

from gridrel.estimation.class_grid import REPAIR_SUMS
from gridrel.estimation.dispersion import SIGNIFICANCE, count_dispersion, variance_inflation
from gridrel.estimation.prediction import FEWEST_MONTHS, CountForecast, rate_before
from gridrel.estimation.rates import estimate_columns, rate_columns, repair_variance_inflation
from gridrel.estimation.recurrence import crow_amsaa, laplace_test, mean_cumulative_function
from gridrel.model.arrays import Floats, Integers

MONTHLY_SUMS = ("failures", "exposure_h", "repairs", "forced_h", *REPAIR_SUMS)
_MCF_POINTS = 120
FEWEST_SEASONAL_MONTHS = 24
_TERMS = 4  # a yearly and a half-yearly wave: plants often suffer in both winter and summer


def trend_tests(months: pl.DataFrame, failures: pl.DataFrame, fewest: int) -> dict[str, Any]:
    """Of one class; nothing if it has too few failures.

    Time is the class's service hours so far, so that a growing fleet is not taken for a worsening one.
    """
    hours = col("exposure_h")
    months = months.with_columns(until_h=hours.cum_sum())
    placed = failures.join(months, on="month").select(col("until_h") - hours * (1 - col("month_share")))
    edges = np.append(0, months["until_h"])
    times, end = placed.to_series().to_numpy(), edges[-1]
    times = times[times > end * 1e-12]
    if np.count_nonzero(times < end) < fewest:
        return {}
    law = crow_amsaa(times, end)
    expected = np.diff(law.expected(edges))
    about_trend = months.with_columns(expected=pl.Series(expected)).select(
        count_dispersion("failures", "expected")
    )
    inflation = float(variance_inflation(about_trend.to_series())[0])
    score, p_value = laplace_test(times, end, inflation)
    low, high = law.beta_interval(inflation)
    calendar_months = months["month"].dt.month().cast(pl.Int64).to_numpy()
    of_seasons = seasonality_p_value(months["failures"].to_numpy(), expected, calendar_months)
    return {
        "trend": "none" if p_value >= SIGNIFICANCE else "worsening" if score > 0 else "improving",
        "laplace_score": score,
        "trend_p_value": p_value,
        "crow_beta": law.beta,
        "crow_beta_low": low,
        "crow_beta_high": high,
        "crow_lambda": float(np.exp(law.log_lambda)),
        "seasonal_p_value": of_seasons,
        "is_seasonal": None if np.isnan(of_seasons) else of_seasons < SIGNIFICANCE,
    }


def seasonal_rates(months: pl.DataFrame) -> pl.DataFrame:
    """λ in each month of the year, over all the years, and its ratio to the class's λ."""
    totals = (
        months.group_by("asset_class", month_of_year=col("month").dt.month())
        .agg(
            col("failures", "exposure_h").sum(),
            years=pl.len(),
            dispersion=count_dispersion("failures", "exposure_h"),
        )
        .sort("asset_class", "month_of_year")
    )
    inflation = variance_inflation(totals["dispersion"])
    rates = rate_columns("failure_rate_per_h", totals["failures"], totals["exposure_h"], inflation)
    overall = (col("failures").sum() / col("exposure_h").sum()).over("asset_class")
    return totals.with_columns(rates).with_columns(
        seasonal_index=pl.when(overall > 0).then(col("failure_rate_per_h") / overall)
    )


def mean_cumulative_points(watched: pl.DataFrame, failures: pl.DataFrame) -> pl.DataFrame:
    """Of one class: mean failures per asset against the days since each came under watch."""
    failures = failures.join(watched.with_row_index("asset").select("asset_id", "asset"), on="asset_id")
    until, times = watched["days"].to_numpy(), failures["day"].to_numpy()
    days = times if times.size <= _MCF_POINTS else np.linspace(0, until.max(), _MCF_POINTS)
    days = np.union1d(days, [0, until.max()])
    values = mean_cumulative_function(failures["asset"].cast(pl.Int64).to_numpy(), times, until, days)
    points = pl.DataFrame({"days_watched": days, "assets": (until[:, None] >= days).sum(axis=0)})
    return points.with_columns(estimate_columns("mean_failures", *values))


def rolling_rates(months: pl.DataFrame, alert_level: float) -> pl.DataFrame:
    """Add λ and μ of the twelve months to each month's end, and the range of failures expected in it."""
    year = (
        months.rolling("month", period="12mo", group_by="asset_class")
        .agg(col(MONTHLY_SUMS).sum(), months=pl.len(), dispersion=count_dispersion("failures", "exposure_h"))
        .sort("asset_class", "month")
    )
    of_failures, of_repairs = variance_inflation(year["dispersion"]), repair_variance_inflation(year)
    ranges = [_expected_range(own, alert_level) for own in months.partition_by("asset_class")]
    return months.with_columns(
        *rate_columns("rolling_failure_rate_per_h", year["failures"], year["exposure_h"], of_failures),
        *rate_columns("rolling_repair_rate_per_h", year["repairs"], year["forced_h"], of_repairs),
        *estimate_columns("expected_failures", *np.concatenate([np.empty((3, 0)), *ranges], axis=1)),
        rolling_months=year["months"],
    ).with_columns(is_alert=~col("failures").is_between("expected_failures_low", "expected_failures_high"))


def movement(now: str, before: str) -> pl.Expr:
    """Whether an estimate is "higher" or "lower" than an earlier one; "unclear" if the intervals overlap."""
    return (
        pl.when(col(f"{now}_low") > col(f"{before}_high"))
        .then(pl.lit("higher"))
        .when(col(f"{now}_high") < col(f"{before}_low"))
        .then(pl.lit("lower"))
        .when(col(f"{before}_high").is_not_null() & col(now).is_not_null())
        .then(pl.lit("unclear"))
    )


def _expected_range(months: pl.DataFrame, level: float) -> Floats:
    """Each month's mean and bounds, from the months before it and its own service hours."""
    counts, hours = (months[name].cast(pl.Float64).to_numpy() for name in ("failures", "exposure_h"))
    known = np.arange(counts.size)
    mean = np.where((known >= FEWEST_MONTHS) & (hours > 0), rate_before(counts, hours) * hours, np.nan)
    return np.array([mean, *CountForecast.of_each_month(counts, hours, mean).interval(level)])


def seasonality_p_value(counts: Floats, expected: Floats, calendar_month: Integers) -> float:
    """An F test of two seasonal waves in the monthly counts, over what the trend alone expects.

    Months are judged against their own scatter, so one hard winter does not make a season.
    NaN with under two years of data, where a season cannot be told from a trend.
    """
    is_seen = expected > 0
    if is_seen.sum() < FEWEST_SEASONAL_MONTHS:
        return np.nan
    root = np.sqrt(expected[is_seen])
    residuals = counts[is_seen] / root - root
    angle = 2 * np.pi * calendar_month[is_seen] / 12
    waves = np.column_stack([wave(cycles * angle) for cycles in (1, 2) for wave in (np.sin, np.cos)])
    design = waves * root[:, None]
    explained = np.sum((design @ np.linalg.lstsq(design, residuals)[0]) ** 2)
    freedom = residuals.size - _TERMS - 2
    dispersion = max((np.sum(residuals**2) - explained) / freedom, 1.0)
    return float(special.fdtrc(_TERMS, freedom, explained / _TERMS / dispersion))
