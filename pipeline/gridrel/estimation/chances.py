"""Each asset's chance of failing within a horizon, given its age."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from polars import col

from gridrel.estimation.group_fits import curve_of
from gridrel.estimation.rates import estimate_columns
from gridrel.model.tables import ENDS


@dataclass(frozen=True)
class Horizon:
    hours: float
    years: float  # by which the asset ages


def chance_at_constant_rate(rate: pl.Expr, time: pl.Expr | float) -> pl.Expr:
    return 1 - (-rate * time).exp()


def with_chances(assets: pl.DataFrame, clock: str, horizon: Horizon) -> pl.DataFrame:
    """Add `failure_chance` with its interval, from the class's curve at the asset's `age`.

    `basis` is then the curve's model. With no curve or no known age, the chance is that of a constant λ,
    and `basis` is "rate", "override" or "no_data". A class's curve knows nothing of a bad actor, so
    `own_rate_chance` is always that of the asset's own λ. `new_chance` is of a new asset in its place.
    """
    service_h = col("sound_share") * horizon.hours
    by_rate = {end: chance_at_constant_rate(col(f"failure_rate_per_h{end}"), service_h) for end in ENDS}
    # An override of λ says nothing of the end of life.
    is_overridden = (col("source") == "override") & (clock == "uptime")
    assets = assets.with_columns(
        *(by_rate[end].alias(name + end) for name in ("failure_chance", "own_rate_chance") for end in ENDS),
        new_chance=chance_at_constant_rate(col("failure_rate_per_h").mean().over("asset_class"), service_h),
        f_t1=pl.lit(None, pl.Float64),
        f_t2=pl.lit(None, pl.Float64),
        basis=pl.when(col("source").is_in(["override", "no_data"])).then("source").otherwise(pl.lit("rate")),
        ageing=service_h if clock == "uptime" else pl.lit(horizon.years, pl.Float64),
        has_curve=(col("model").is_not_null() & col("age").is_not_null() & ~is_overridden).fill_null(False),
    )
    on_curves = map(_on_curve, assets.filter("has_curve").partition_by("asset_class"))
    return pl.concat([assets.filter(~col("has_curve")), *on_curves]).sort("asset_id")


def _on_curve(assets: pl.DataFrame) -> pl.DataFrame:
    curve = curve_of(assets.row(0, named=True))
    now, ageing = assets["age"].to_numpy(), assets["ageing"].to_numpy()
    chances = (curve.chance_between(now, now + ageing), *curve.chance_interval(now, now + ageing))
    return assets.with_columns(
        estimate_columns("failure_chance", *np.abs(chances)),
        f_t1=pl.Series(curve.cdf(now)),
        f_t2=pl.Series(curve.cdf(now + ageing)),
        new_chance=pl.Series(curve.cdf(ageing)),
        basis=pl.lit(curve.model),
    )
