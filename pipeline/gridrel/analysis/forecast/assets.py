"""What is expected of each asset, and its chance of failing. Every command reads them here."""

from collections.abc import Sequence

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached_each, remembered
from gridrel.analysis.forecast.as_of import AsOf
from gridrel.analysis.forecast.history import ages_and_curves
from gridrel.analysis.forecast.outlook import experience, outlooks
from gridrel.analysis.rates.spells import TIME_UNITS
from gridrel.calculators.forecast.events import expected_events
from gridrel.calculators.forecast.lengths import ClassLengths, class_lengths
from gridrel.estimation.chances import Horizon, with_chances
from gridrel.estimation.expected_failures import with_class_variance
from gridrel.estimation.fitted_rates import with_rate_intervals

HAS_RATES = col("failure_rate_per_h").is_not_null() & (col("repair_rate_per_h") > 0).fill_null(False)
# An asset whose class has only ever been derated has no repair rate, and still loses energy.
HAS_LOSSES = HAS_RATES | (col("derated_share") > 0)


def assets_ahead(context: Context, moments: Sequence[AsOf], months: int) -> list[pl.DataFrame]:
    """For each moment: the assets that will be there, with the outlook's totals over the next `months`."""
    return _totals(context, [(moment, moment.horizon(months).hours) for moment in moments])


@cached_each
def events_ahead(context: Context, moments: Sequence[AsOf], months: int) -> list[pl.DataFrame]:
    """The same as a row for each asset, kind of loss and origin."""
    return [
        expected_events(assets, experience(context, moment))
        for moment, assets in zip(moments, assets_ahead(context, moments, months), strict=True)
    ]


@remembered
def event_lengths(context: Context, moment: AsOf, months: int) -> ClassLengths:
    return class_lengths(experience(context, moment), moment.horizon(months).hours)


def failure_chances(
    context: Context, moments: Sequence[AsOf], clock: str, horizons: Sequence[Horizon]
) -> list[pl.DataFrame]:
    """For each moment and its horizon: the assets, each with its age and its chance of failing."""
    totals = _totals(
        context, [(moment, horizon.hours) for moment, horizon in zip(moments, horizons, strict=True)]
    )
    return [
        with_chances(
            with_rate_intervals(assets).join(ages, on="asset_id", how="left"), clock, horizon
        ).with_columns(col("age").alias(f"age_{TIME_UNITS[clock]}"), clock=pl.lit(clock))
        for assets, ages, horizon in zip(
            totals, ages_and_curves(context, moments, clock), horizons, strict=True
        )
    ]


@cached_each
def _totals(context: Context, wanted: Sequence[tuple[AsOf, float]]) -> list[pl.DataFrame]:
    moments, horizons_h = zip(*wanted, strict=True)
    return [
        with_class_variance(outlook.totals(horizon_h))
        for outlook, horizon_h in zip(outlooks(context, moments, horizons_h), horizons_h, strict=True)
    ]
