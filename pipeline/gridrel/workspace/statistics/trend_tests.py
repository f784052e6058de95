"""Whether each class fails ever more often, or with the seasons."""

from typing import Any

import numpy as np
import polars as pl

from gridrel.estimation import seasonality
from gridrel.estimation.dispersion import SIGNIFICANCE, scatter, widening
from gridrel.estimation.recurrence import crow_amsaa, laplace_test, mean_cumulative_function
from gridrel.model.language import _
from gridrel.model.selection import Selection
from gridrel.workspace.context import Context
from gridrel.workspace.statistics.monthly_trend import class_months
from gridrel.workspace.statistics.notes import note_of
from gridrel.workspace.statistics.observed_rates import rate_columns

_MCF_POINTS = 120
_TESTS: dict[str, Any] = {
    "asset_class": pl.String,
    "months": pl.Int64,
    "failures": pl.Int64,
    "trend": pl.String,
    **dict.fromkeys(
        ("laplace_score", "trend_p_value", "crow_beta", "crow_beta_low", "crow_beta_high"), pl.Float64
    ),
    **dict.fromkeys(("crow_lambda", "seasonal_p_value"), pl.Float64),
}


def trend_tests(workspace: Context, selection: Selection) -> pl.DataFrame:
    fewest = workspace.settings.statistics.min_failures
    failures = workspace.query("statistics/failure_times", selection)
    by_class = failures.partition_by("asset_class", as_dict=True)
    rows = []
    for key, months in class_months(workspace, selection).partition_by("asset_class", as_dict=True).items():
        row = {"asset_class": key[0], "months": months.height, "failures": months["failures"].sum()}
        rows.append(row | (_tests(months, by_class[key], fewest) if key in by_class else {}))
    table = pl.DataFrame({name: [row.get(name) for row in rows] for name in _TESTS}, schema=_TESTS).fill_nan(
        None
    )
    is_tested = pl.col("trend").is_not_null()
    return table.with_columns(
        (pl.col("seasonal_p_value") < SIGNIFICANCE).alias("is_seasonal"),
        note_of(
            (~is_tested, _("Too few failures to test for a trend.")),
            (
                is_tested & (pl.col("months") < seasonality.FEWEST_MONTHS),
                _("Under two years of data: a trend cannot be told from a season."),
            ),
        ),
    )


def _tests(months: pl.DataFrame, failures: pl.DataFrame, fewest: int) -> dict[str, Any]:
    """Time is the class's service hours so far, so that a growing fleet is not taken for a worsening one."""
    hours = pl.col("exposure_h")
    months = months.with_columns(until_h=hours.cum_sum())
    placed = failures.join(months, on="month").select(pl.col("until_h") - hours * (1 - pl.col("month_share")))
    edges = np.append(0, months["until_h"])
    times, end = placed.to_series().to_numpy(), edges[-1]
    times = times[times > end * 1e-12]
    if np.count_nonzero(times < end) < fewest:
        return {}
    law = crow_amsaa(times, end)
    expected = np.diff(law.expected(edges))
    about_trend = months.with_columns(expected=pl.Series(expected)).select(scatter("failures", "expected"))
    factor = float(widening(about_trend.to_series())[0])
    score, p_value = laplace_test(times, end, factor)
    low, high = law.beta_interval(factor)
    return {
        "trend": "none" if p_value >= SIGNIFICANCE else "worsening" if score > 0 else "improving",
        "laplace_score": score,
        "trend_p_value": p_value,
        "crow_beta": law.beta,
        "crow_beta_low": low,
        "crow_beta_high": high,
        "crow_lambda": float(np.exp(law.log_lambda)),
        "seasonal_p_value": seasonality.seasonality_p_value(
            months["failures"].to_numpy(), expected, months["month"].dt.month().cast(pl.Int64).to_numpy()
        ),
    }


def seasons(workspace: Context, selection: Selection) -> pl.DataFrame:
    """λ in each month of the year, over all the years, and its ratio to the class's λ."""
    totals = (
        class_months(workspace, selection)
        .group_by("asset_class", month_of_year=pl.col("month").dt.month().cast(pl.Int64))
        .agg(
            pl.col("failures", "exposure_h").sum(),
            years=pl.len().cast(pl.Int64),
            scatter=scatter("failures", "exposure_h"),
        )
        .sort("asset_class", "month_of_year")
    )
    rates = rate_columns(
        "failure_rate_per_h", totals["failures"], totals["exposure_h"], widening(totals["scatter"])
    )
    overall = (pl.col("failures").sum() / pl.col("exposure_h").sum()).over("asset_class")
    ratio = pl.when(overall > 0).then(pl.col("failure_rate_per_h") / overall)
    return totals.drop("scatter").with_columns(rates).with_columns(seasonal_index=ratio)


def mean_cumulative(workspace: Context, selection: Selection) -> pl.DataFrame:
    """Mean failures per asset against the days since each came under watch."""
    watched = workspace.query("statistics/watched", selection)
    watched = watched.with_columns(asset=pl.int_range(pl.len()).over("asset_class"))
    failures = workspace.query("statistics/failure_times", selection).join(
        watched.select("asset_id", "asset"), on="asset_id"
    )
    names = ("mean_failures", "mean_failures_low", "mean_failures_high")
    schema = {
        "asset_class": pl.String,
        "days_watched": pl.Float64,
        "assets": pl.Int64,
        **dict.fromkeys(names, pl.Float64),
    }
    parts = [pl.DataFrame(schema=schema)]
    for (name,), own in sorted(failures.partition_by("asset_class", as_dict=True).items()):
        until = watched.filter(pl.col("asset_class") == name)["days"].to_numpy()
        times = own["day"].to_numpy()
        days = times if times.size <= _MCF_POINTS else np.linspace(0, until.max(), _MCF_POINTS)
        days = np.union1d(days, [0, until.max()])
        values = mean_cumulative_function(own["asset"].to_numpy(), times, until, days)
        columns = {"asset_class": name, "days_watched": days, "assets": (until[:, None] >= days).sum(axis=0)}
        parts.append(pl.DataFrame(columns | dict(zip(names, values, strict=True))).cast(schema))  # type: ignore[arg-type]
    return pl.concat(parts).fill_nan(None)
