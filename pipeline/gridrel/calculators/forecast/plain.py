"""The plain forecast, which repeats the last twelve months, and the scores of a forecast against it."""

from datetime import date

import polars as pl
from polars import col

from gridrel.model.zones import add_months

PLAIN_MONTHS = 12


def is_repeated(last_month: date) -> pl.Expr:
    return col("month").is_between(add_months(last_month, 1 - PLAIN_MONTHS), last_month)


def plain_total(months: pl.DataFrame, horizon_h: float) -> pl.DataFrame:
    """From rows of `observed` and `hours`. The interval runs from the least month to the largest, since
    one more month falls between the two ends of twelve 11 times in 13."""
    mean, rate = pl.sum("observed") / pl.sum("hours"), col("observed") / col("hours")
    whole = rate.filter(col("hours") >= col("hours").max() / 2)
    return months.select(
        plain=mean * horizon_h,
        plain_low=pl.min_horizontal(whole.min(), mean) * horizon_h,
        plain_high=pl.max_horizontal(whole.max(), mean) * horizon_h,
    )


def total_losses() -> dict[str, pl.Expr]:
    observed = col("observed")
    return {
        "loss": (observed - col("forecast")).abs(),
        "plain_loss": (observed - col("plain")).abs(),
        "coverage": observed.is_between("forecast_low", "forecast_high").cast(pl.Float64),
    }


def chance_losses() -> dict[str, pl.Expr]:
    """Brier's score, over rows of assets that failed (1) or did not (0)."""
    return {
        name: ((col("observed") - col(chance)) ** 2).mean()
        for name, chance in (("loss", "forecast"), ("plain_loss", "plain"))
    }


def mean_scores() -> list[pl.Expr]:
    """Of months, each by its `weight`: its hours, its assets, or 1."""
    return [
        ((col(name) * col("weight")).sum() / col("weight").filter(col(name).is_not_null()).sum())
        .fill_nan(None)
        .alias(name)
        for name in ("loss", "plain_loss", "coverage")
    ]
