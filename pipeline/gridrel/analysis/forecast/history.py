"""What the past says of each asset at a moment: its rates, its recent use, its age and its class's curve."""

from collections.abc import Sequence

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, by_content, cached_each, split_by_month
from gridrel.analysis.forecast.as_of import AsOf
from gridrel.analysis.rates.counts import monthly_grids
from gridrel.analysis.rates.fitted import rates_at_month_ends
from gridrel.analysis.rates.spells import spells_until
from gridrel.estimation.chances import at_own_pace, may_wear_out, paces
from gridrel.estimation.comparison import class_curves, decisive_curves
from gridrel.estimation.expected_failures import use_at_month_ends

_RATES = (
    "source",
    "class_failures",
    "^(failure|repair)_(rate_per_h|gamma_shape)$",
    "^level.*$",
    "half_life_months",
)
_SPELL = ("asset_class", "asset_id", "entry", "time", "event")
_CURVE = {
    "asset_class": pl.String(), "model": pl.String(), "shape": pl.Float64(), "scale": pl.Float64(),
    "covariance": pl.List(pl.Float64), "independent_events": pl.Int64(),
}  # fmt: skip


@cached_each
def seen_assets(context: Context, moments: Sequence[AsOf]) -> list[pl.DataFrame]:
    months, history = [moment.month for moment in moments], moments[0].history
    rates = rates_at_month_ends(context, months, history).select("month", "asset_id", *_RATES)
    if context.build.facts["unstated_events"]:
        # Where the log does not say which outages were forced, none seen is no evidence of none.
        is_known = col("source") != "no_events"
        rates = rates.with_columns(
            pl.when(is_known).then("failure_rate_per_h"),
            pl.when(is_known).then("source").otherwise(pl.lit("no_data")),
        )
    use = pl.concat(use_at_month_ends(grid, months) for grid in monthly_grids(context, history))
    assets = use.join(rates, on=["month", "asset_id"], how="left").drop("plant", "capacity_mw", "size")
    return split_by_month(assets.sort("asset_id"), months)


@cached_each
def ages_and_curves(
    context: Context, moments: Sequence[AsOf], clock: str, *, only_wearing: bool = False
) -> list[pl.DataFrame]:
    """Of the assets whose age is known: that age, and the curve of the class as fitted by then.

    On the clock of uptime a class has a curve only where that clearly beats each asset's constant rate.
    """
    fewest, tables = context.settings.statistics.min_failures, []
    all_spells = spells_until(context, clock, [each.end_utc for each in moments])
    for moment, assets, spells in zip(moments, seen_assets(context, moments), all_spells, strict=True):
        context.progress(f"Chances of failure after {moment.month:%Y-%m}")
        rated = may_wear_out(spells, assets) if only_wearing else assets
        fitted = at_own_pace(spells, rated) if clock == "uptime" else spells
        curves = _curves(context, fitted.select(_SPELL), fewest, only_decisive=clock == "uptime")
        ages = (
            spells.filter(~col("event"))
            .select("asset_id", "asset_class", age="time")
            .join(paces(rated), on="asset_id", how="inner" if only_wearing else "left")
            .join(curves, on="asset_class", how="left")
        )
        # An override of λ leaves the curve of uptime aside, but says nothing of the end of life.
        is_read = col("pace").is_not_null() | (clock != "uptime")
        tables.append(ages.drop("asset_class").with_columns(pl.when(is_read).then("model")))
    return tables


@by_content
def _curves(spells: pl.DataFrame, fewest: int, *, only_decisive: bool) -> pl.DataFrame:
    found = (decisive_curves if only_decisive else class_curves)(spells, fewest)
    curves = [
        (name, curve.model, curve.shape, curve.scale, list(curve.covariance), curve.events)
        for name, curve in found.items()
    ]
    return pl.DataFrame(curves, _CURVE, orient="row")
