"""Each class over time: whether it fails ever more often, or with the seasons."""

from dataclasses import replace
from typing import Any

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached
from gridrel.analysis.core.scope import narrowed, selected
from gridrel.analysis.core.table import note_of
from gridrel.analysis.rates.counts import asset_counts
from gridrel.analysis.rates.questions import TrendsQuestion
from gridrel.estimation.trends import (
    FEWEST_SEASONAL_MONTHS,
    MONTHLY_SUMS,
    mean_cumulative_points,
    rolling_rates,
    trend_tests,
)
from gridrel.model.messages import Message, encode
from gridrel.model.selection import Selection


def class_months(context: Context, selection: Selection) -> pl.DataFrame:
    """Counts and hours of each class in each month that it existed, in order."""
    is_whole_classes = not (selection.plants or selection.assets)
    return narrowed(
        _class_months(context, selection.whole_fleet if is_whole_classes else selection), selection
    )


@cached
def _class_months(context: Context, selection: Selection) -> pl.DataFrame:
    counts = asset_counts(context, selection, monthly=True).filter(
        col("period_h") > 0, ~col("is_uncountable")
    )
    return counts.group_by("asset_class", "month").agg(col(MONTHLY_SUMS).sum()).sort("asset_class", "month")


def class_trends(context: Context, selection: Selection) -> list[dict[str, Any]]:
    failures, rows = context.query("statistics/failure_times", selection), []
    for (name,), months in class_months(context, selection).partition_by("asset_class", as_dict=True).items():
        tests = trend_tests(
            months, failures.filter(asset_class=name), context.settings.statistics.min_failures
        )
        note = None
        if not tests:
            note = Message("too_few_for_trend")
        elif months.height < FEWEST_SEASONAL_MONTHS:
            note = Message("trend_or_season")
        counts = {"asset_class": name, "months": months.height, "failures": months["failures"].sum()}
        rows.append(counts | tests | {"note": encode(note)})
    return rows


def monthly_trend(context: Context, selection: Selection) -> pl.DataFrame:
    """Windows and expectations reach back before the period, and never past the month itself."""
    history = replace(selection, start_utc=context.observed.start_utc)
    return _monthly_trend(context, history).filter(col("month") >= selection.months[0])


@cached
def _monthly_trend(context: Context, history: Selection) -> pl.DataFrame:
    rates = rolling_rates(class_months(context, history), context.settings.statistics.alert_level)
    note = note_of(
        more_failures=col("failures") > col("expected_failures_high"),
        fewer_failures=col("failures") < col("expected_failures_low"),
        part_month=col("month").is_in(history.part_months),
    )
    return rates.with_columns(note)


def mean_cumulative(context: Context, asked: TrendsQuestion) -> pl.DataFrame:
    selection = selected(context, asked)
    watched = context.query("statistics/watched", selection)
    failures = context.query("statistics/failure_times", selection)
    parts = [
        mean_cumulative_points(watched.filter(asset_class=name), own).with_columns(asset_class=pl.lit(name))
        for (name,), own in sorted(failures.partition_by("asset_class", as_dict=True).items())
    ]
    return pl.concat(parts) if parts else pl.DataFrame()
