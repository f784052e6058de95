"""λ and μ of groups of assets as the log shows them, with their intervals."""

from collections.abc import Sequence

import numpy as np
import polars as pl
from polars import col

from gridrel.estimation.class_grid import REPAIR_SUMS
from gridrel.estimation.dispersion import count_dispersion, sparse_dispersion, variance_inflation
from gridrel.estimation.rates import rate_columns, repair_variance_inflation
from gridrel.model.tables import ENDS
from gridrel.model.years import HOURS_PER_YEAR

_SUMMED = ("failures", "repairs", "forced_h", *REPAIR_SUMS)


def group_rates(
    counts: pl.DataFrame, keys: Sequence[str], lone_months: pl.DataFrame | None = None
) -> pl.DataFrame:
    """From each asset's counts. An asset alone in its group has no others to differ from, but its failures
    may still come in bursts: `lone_months` has such assets' counts by month."""
    is_measured = col("length_km") > 0
    totals = counts.group_by(keys).agg(
        col(*_SUMMED, "exposure_h", "momentary").sum(),
        assets=pl.len(),
        measured_failures=col("failures").filter(is_measured).sum(),
        km_h=(col("length_km") * col("exposure_h")).filter(is_measured).sum(),
        of_failures=count_dispersion("failures", "exposure_h"),
        of_repairs=count_dispersion("repairs", "forced_h"),
    )
    if lone_months is not None:
        bursts = lone_months.group_by(keys).agg(bursts=count_dispersion("failures", "exposure_h"))
        totals = totals.join(bursts, on=keys, how="left", nulls_equal=True).with_columns(
            of_failures=pl.when(col("assets") == 1).then("bursts").otherwise("of_failures")
        )
    return _with_rates(totals, keys)


def origin_rates(counts: pl.DataFrame, failures: pl.DataFrame, keys: Sequence[str]) -> pl.DataFrame:
    """By class and cause or component. Every asset of a class is exposed to each of these."""
    exposure = col("exposure_h")
    share = exposure / exposure.sum()
    exposed = counts.select(
        "asset_id",
        "asset_class",
        share=share.over("asset_class"),
        concentration=(share**2).sum().over("asset_class"),
        exposure_h=exposure.sum().over("asset_class"),
        assets=pl.len().over("asset_class"),
    )
    totals = (
        failures.join(exposed, on="asset_id")
        .group_by(keys)
        .agg(
            col(_SUMMED).sum(),
            col("exposure_h", "assets").first(),
            of_failures=sparse_dispersion("failures", col("share"), col("concentration").first()),
            of_repairs=count_dispersion("repairs", "forced_h"),
        )
    )
    return _with_rates(totals.with_columns(measured_failures=0, km_h=0.0), keys)


def rate_changes(history: pl.DataFrame, key: str) -> pl.DataFrame:
    """Each rate against the one in the row before it."""
    rates = {kind: col(f"{kind}_rate_per_h") for kind in ("failure", "repair")}
    return history.with_columns(
        (rate / rate.shift() - 1).over(key).alias(f"{kind}_rate_change") for kind, rate in rates.items()
    )


def _with_rates(totals: pl.DataFrame, keys: Sequence[str]) -> pl.DataFrame:
    totals = totals.sort(keys, nulls_last=True)
    of_failures = variance_inflation(totals["of_failures"])
    of_repairs = np.maximum(repair_variance_inflation(totals), variance_inflation(totals["of_repairs"]))
    hundred_km_years = totals["km_h"] / (100 * HOURS_PER_YEAR)
    return totals.with_columns(
        *rate_columns("failure_rate_per_h", totals["failures"], totals["exposure_h"], of_failures),
        *rate_columns("repair_rate_per_h", totals["repairs"], totals["forced_h"], of_repairs),
        *rate_columns("failures_per_100_km_year", totals["measured_failures"], hundred_km_years, of_failures),
        dispersion=pl.Series(of_failures),
        repair_dispersion=pl.Series(of_repairs),
    ).with_columns(*_mean_times("mtbf_h", "failure_rate_per_h"), *_mean_times("mttr_h", "repair_rate_per_h"))


def _mean_times(name: str, rate: str) -> list[pl.Expr]:
    """The reciprocal of a rate and of its bounds; null where the rate is 0."""
    rates = (col(rate + end) for end in ("", "_high", "_low"))
    return [pl.when(each > 0).then(1 / each).alias(name + end) for end, each in zip(ENDS, rates, strict=True)]
