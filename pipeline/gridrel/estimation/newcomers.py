"""An asset with no hours of its own, such as one still to be commissioned, is typical of its class."""

import polars as pl
from polars import col

_OWN = ("month", "asset_id", "asset_class", "source", "recent_failures", "^.*_gamma_shape$")


def with_newcomers(
    standing: pl.DataFrame, seen: pl.DataFrame, bands: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The standing assets with their rates, use and long-run `derated_share`; and their bands."""
    assets = standing.join(seen.drop("asset_class", "month"), on="asset_id", maintain_order="left")
    bands = bands.drop("month")
    if assets.height < standing.height:
        new = standing.join(seen, on="asset_id", how="anti")
        assets = pl.concat([assets, _typical(new, seen)], how="diagonal_relaxed").sort("asset_id")
        of_class = (
            bands.join(seen.select("asset_id", "asset_class"), on="asset_id")
            .group_by("asset_class", "band")
            .agg(col("depth", "probability", "restore_rate_per_h").mean())
        )
        added = new.filter(col("capacity_mw").is_not_null()).join(of_class, on="asset_class")
        bands = pl.concat([bands, added.select(bands.columns)]).sort("asset_id", "band")
    bands = bands.join(assets, on="asset_id", how="semi", maintain_order="left")
    shares = bands.group_by("asset_id").agg(
        derated_share=col("probability").dot("depth"), derated_left=col("probability").dot(1 - col("depth"))
    )
    assets = assets.join(shares, on="asset_id", how="left", maintain_order="left")
    return assets.with_columns(col("derated_share", "derated_left").fill_null(0)), bands


def _typical(new: pl.DataFrame, seen: pl.DataFrame) -> pl.DataFrame:
    def shape(kind: str) -> pl.Expr:
        """Its rate is as uncertain as the class's assets are unlike, and as theirs are."""
        rate = col(f"{kind}_rate_per_h")
        squares = rate**2 * (1 + (1 / col(f"{kind}_gamma_shape")).fill_null(0))
        variation = squares.mean() / rate.mean() ** 2 - 1
        return pl.when(variation > 1e-9).then(1 / variation).alias(f"{kind}_gamma_shape")

    typical = seen.group_by("asset_class").agg(
        pl.exclude(*_OWN, "repair_rate_per_h").mean(),
        shape("failure"),
        shape("repair"),
        repair_rate_per_h=1 / (1 / col("repair_rate_per_h")).mean(),
    )
    return new.join(typical, on="asset_class", how="left").with_columns(
        col("sound_share").fill_null(1),
        col("reserve_share").fill_null(0),
        recent_failures=0.0,
        source=pl.when(col("failure_rate_per_h").is_null())
        .then(pl.lit("no_data"))
        .otherwise(pl.lit("class")),
    )
