"""Which assets fail more often than the rest of their class by more than chance explains."""

import numpy as np
import polars as pl
from polars import col
from scipy import special

from gridrel.estimation.dispersion import SIGNIFICANCE, count_dispersion, variance_inflation
from gridrel.model.arrays import Floats
from gridrel.model.tables import ENDS


def excess_p_values(count: Floats, class_count: Floats, exposure_share: Floats, inflation: Floats) -> Floats:
    """The chance of at least `count` of the class's failures falling to an asset that is like the rest.

    The exact binomial tail, on counts divided by `inflation` where failures come in bursts.
    """
    tail = special.betainc(count / inflation, (class_count - count) / inflation + 1, exposure_share)
    return np.where(count > 0, tail, 1.0)


def holm_adjusted(p_values: Floats) -> Floats:
    """Holm's p-values: flagging those under 5% accuses any sound asset in at most 5% of fleets."""
    order = np.argsort(p_values)
    adjusted = np.empty_like(p_values)
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(p_values.size, 0, -1))
    return np.minimum(adjusted, 1)


def rank_assets(months: pl.DataFrame, rates: pl.DataFrame) -> pl.DataFrame:
    """Most suspect first, from each asset's monthly counts and its shrunk λ with its interval."""
    failures, exposure = col("failures"), col("exposure_h") * col("size")
    assets = (
        months.group_by("asset_id", "asset_class", "plant")
        .agg(
            col("failures", "exposure_h").sum(),
            col("size").first(),
            months=count_dispersion("failures", "exposure_h"),
        )
        .filter(col("exposure_h") > 0)
        .unnest("months")
    )
    # Failures come in bursts (a unit trips again as it restarts). The class shows how much.
    weight = pl.when(col("dispersion").is_not_null()).then(failures).otherwise(0)
    bursts = pl.struct(
        dispersion=(col("dispersion") * weight).sum() / weight.sum(),
        freedom=col("freedom").sum(),
        count=failures.sum(),
    )
    assets = assets.with_columns(
        class_failures=failures.sum().over("asset_class"),
        share=(exposure / exposure.sum()).over("asset_class"),
        bursts=bursts.over("asset_class"),
    ).filter(pl.len().over("asset_class") > 1)
    counts, class_counts, shares = (
        assets[name].to_numpy() for name in ("failures", "class_failures", "share")
    )
    p_values = excess_p_values(counts, class_counts, shares, variance_inflation(assets["bursts"]))

    expected = col("class_failures") * col("share")
    class_rate = pl.when(expected > 0).then(expected / col("exposure_h"))
    # Two trips in a few hours of service pass the test, yet say little of the asset's long-run rate.
    is_bad = (col("adjusted_p_value") < SIGNIFICANCE) & (col("failure_rate_per_h_low") > class_rate)
    return (
        assets.with_columns(p_value=pl.Series(p_values), adjusted_p_value=pl.Series(holm_adjusted(p_values)))
        .join(rates.select("asset_id", "^failure_rate_per_h.*$"), on="asset_id")
        .with_columns(
            *((col(f"failure_rate_per_h{end}") / class_rate).alias(f"rate_ratio{end}") for end in ENDS),
            expected_failures=expected,
            is_bad_actor=is_bad.fill_null(False),
        )
        .sort(~col("is_bad_actor"), "p_value", "asset_id")
        .with_row_index("rank", 1)
    )
