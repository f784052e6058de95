"""Assets ranked by how far their failures pass what the rest of their class would have had."""

import polars as pl

from gridrel.estimation.bad_actors import excess_p_values, holm_adjusted
from gridrel.estimation.dispersion import SIGNIFICANCE, scatter, widening
from gridrel.model.selection import Selection
from gridrel.workspace.context import Context
from gridrel.workspace.statistics.counts import asset_counts
from gridrel.workspace.statistics.fitted import shrunk_assets, with_intervals


def bad_actors(workspace: Context, selection: Selection) -> pl.DataFrame:
    """The whole fleet, most suspect first: a filter must not change an asset's verdict."""
    fleet = Selection(selection.start_utc, selection.end_utc, selection.timezone)
    return workspace.kept("bad-actors", fleet, lambda: _ranking(workspace, fleet))


def _ranking(workspace: Context, fleet: Selection) -> pl.DataFrame:
    failures, exposure = pl.col("failures"), pl.col("exposure_h") * pl.col("size")
    assets = (
        asset_counts(workspace, fleet, monthly=True)
        .group_by("asset_id", "asset_class", "plant")
        .agg(
            pl.col("failures", "exposure_h").sum(),
            pl.col("size").first(),
            months=scatter("failures", "exposure_h"),
        )
        .filter(pl.col("exposure_h") > 0)
        .unnest("months")
    )
    # Failures come in bursts (a unit trips again as it restarts). The class shows how much.
    repeats = pl.when(pl.col("dispersion").is_not_null()).then(failures).otherwise(0)
    assets = assets.with_columns(
        class_failures=failures.sum().over("asset_class"),
        share=(exposure / exposure.sum()).over("asset_class"),
        bursts=pl.struct(
            dispersion=(pl.col("dispersion") * repeats).sum() / repeats.sum(),
            freedom=pl.col("freedom").sum(),
            count=failures.sum(),
        ).over("asset_class"),
    ).filter(pl.len().over("asset_class") > 1)
    counts, class_counts, shares = (
        assets[name].to_numpy() for name in ("failures", "class_failures", "share")
    )
    p_values = excess_p_values(counts, class_counts, shares, widening(assets["bursts"]))
    adjusted = holm_adjusted(p_values)

    shrunk = with_intervals(shrunk_assets(workspace, fleet)).select("asset_id", "^failure_rate_per_h.*$")
    expected = pl.col("class_failures") * pl.col("share")
    class_rate = pl.when(expected > 0).then(expected / pl.col("exposure_h"))
    # Two trips in a few hours of service pass the test, yet say little of the asset's long-run rate.
    is_bad = (pl.col("adjusted_p_value") < SIGNIFICANCE) & (pl.col("failure_rate_per_h_low") > class_rate)
    return (
        assets.with_columns(p_value=pl.Series(p_values), adjusted_p_value=pl.Series(adjusted))
        .join(shrunk, on="asset_id")
        .with_columns(is_bad_actor=is_bad.fill_null(False))
        .sort(~pl.col("is_bad_actor"), "p_value", "asset_id")
        .select(
            pl.int_range(1, pl.len() + 1).alias("rank"),
            *("asset_id", "asset_class", "plant", "failures"),
            expected.alias("expected_failures"),
            *(
                (pl.col(f"failure_rate_per_h{end}") / class_rate).alias(f"rate_ratio{end}")
                for end in ("", "_low", "_high")
            ),
            *("p_value", "adjusted_p_value", "is_bad_actor"),
        )
    )
