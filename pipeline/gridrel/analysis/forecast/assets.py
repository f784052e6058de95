"""Each asset's expected failures and chance of failing. Every command that shows them reads them here."""

from collections.abc import Sequence

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached_each, split_by_month
from gridrel.analysis.core.scope import fleet_assets
from gridrel.analysis.forecast.as_of import AsOf
from gridrel.analysis.rates.counts import monthly_grids
from gridrel.analysis.rates.fitted import rates_at_month_ends
from gridrel.analysis.rates.spells import TIME_UNITS, spells_until
from gridrel.estimation.chances import Horizon, with_chances
from gridrel.estimation.comparison import class_curves
from gridrel.estimation.expected_failures import expected_failures, use_at_month_ends
from gridrel.estimation.fitted_rates import with_rate_intervals

_CURVE = {
    "asset_class": pl.String(), "model": pl.String(), "shape": pl.Float64(), "scale": pl.Float64(),
    "covariance": pl.List(pl.Float64), "independent_events": pl.Int64(),
}  # fmt: skip


def assets_ahead(context: Context, moments: Sequence[AsOf], months: int) -> list[pl.DataFrame]:
    """For each moment: the assets in use, their rates and recent use, and `expected_failures` in the
    `horizon_h` of the next `months`."""
    expected = expected_failures(col("failure_rate_per_h"), col("service_share"), col("horizon_h"))
    return [
        assets.with_columns(horizon_h=moment.horizon(months).hours).with_columns(expected_failures=expected)
        for moment, assets in zip(moments, _assets_in_use(context, moments), strict=True)
    ]


def failure_chances(
    context: Context, moments: Sequence[AsOf], clock: str, horizons: Sequence[Horizon]
) -> list[pl.DataFrame]:
    """For each moment and its horizon: the assets in use, each with its age and its chance of failing."""
    found = zip(
        _assets_in_use(context, moments), _ages_and_curves(context, moments, clock), horizons, strict=True
    )
    return [
        with_chances(
            with_rate_intervals(assets).join(ages, on="asset_id", how="left"), clock, horizon
        ).with_columns(col("age").alias(f"age_{TIME_UNITS[clock]}"), clock=pl.lit(clock))
        for assets, ages, horizon in found
    ]


@cached_each
def _assets_in_use(context: Context, moments: Sequence[AsOf]) -> list[pl.DataFrame]:
    months, history = [moment.month for moment in moments], moments[0].history
    rates = rates_at_month_ends(context, months, history).select(
        "month", "asset_id", "source", "^(failure|repair)_(rate_per_h|gamma_shape)$"
    )
    if context.build.facts["unstated_events"]:
        # Where the log does not say which outages were forced, none seen is no evidence of none.
        is_known = col("source") != "no_events"
        rates = rates.with_columns(
            pl.when(is_known).then("failure_rate_per_h"),
            pl.when(is_known).then("source").otherwise(pl.lit("no_data")),
        )
    assets = (
        pl.concat(use_at_month_ends(grid, months) for grid in monthly_grids(context, history))
        .join(rates, on=["month", "asset_id"], how="left")
        .drop("capacity_mw")
        .sort("asset_id")
    )
    return [
        own.join(
            fleet_assets(context, moment.end_utc).select("asset_id", "capacity_mw", "retired"),
            on="asset_id",
            maintain_order="left",
        ).filter(col("retired").is_null() | (col("retired") > moment.next_day))
        for moment, own in zip(moments, split_by_month(assets, months), strict=True)
    ]


@cached_each
def _ages_and_curves(context: Context, moments: Sequence[AsOf], clock: str) -> list[pl.DataFrame]:
    """Of the assets whose age is known: that age, and the best curve of the class as fitted by then."""
    fewest, tables = context.settings.statistics.min_failures, []
    for moment, spells in zip(
        moments, spells_until(context, clock, [each.end_utc for each in moments]), strict=True
    ):
        context.progress(f"Chances of failure after {moment.month:%Y-%m}")
        curves = [
            (name, curve.model, curve.shape, curve.scale, list(curve.covariance), curve.events)
            for name, curve in class_curves(spells, fewest).items()
        ]
        ages = spells.filter(~col("event")).select("asset_id", "asset_class", age="time")
        tables.append(
            ages.join(pl.DataFrame(curves, _CURVE, orient="row"), on="asset_class", how="left").drop(
                "asset_class"
            )
        )
    return tables
