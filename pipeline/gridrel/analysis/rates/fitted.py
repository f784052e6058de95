"""The rates that the calculators use, with the priors and overrides of the settings."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import TypeVar

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached, cached_each, split_by_month
from gridrel.analysis.core.scope import spellings, tell_unknown
from gridrel.analysis.rates.counts import asset_counts, counts_as_known, monthly_grids
from gridrel.analysis.rates.observed import derated_hours, observed_rates
from gridrel.estimation.class_grid import ClassGrid, class_grids
from gridrel.estimation.deratings import shrunk_bands
from gridrel.estimation.fitted_rates import asset_rates, at_recent_level, pooled_rates
from gridrel.model.errors import MissingDataError
from gridrel.model.messages import Message
from gridrel.model.selection import Selection, name_key
from gridrel.model.settings.statistics import GivenRates, Prior

Given = TypeVar("Given", bound=GivenRates)


def fitted_rates(context: Context, period: Selection, by: str = "asset") -> pl.DataFrame:
    """λ and μ of every asset, class, or class and component, at the period's end.

    Filters do not narrow an asset's class.
    """
    fleet = period.whole_fleet
    [assets] = _shrunk_by_month(context, fleet.months[-1:], fleet)
    if by == "asset":
        return _with_overrides(context, assets)
    priors = class_priors(context) if by == "class" else {}
    pooled = at_recent_level(pooled_rates(observed_rates(context, fleet, by), priors), assets)
    return _with_overrides(context, pooled) if by == "class" else pooled


@cached
def shrunk_assets(context: Context, fleet: Selection) -> pl.DataFrame:
    """Each asset's rates over the whole period alike, before any override."""
    return _shrunk(context, class_grids(asset_counts(context, fleet), fleet.months), fleet.months[-1:])


def long_run_rates(context: Context, period: Selection) -> pl.DataFrame:
    """The same with the overrides: what describes the period itself, not the time after it."""
    return _with_overrides(context, shrunk_assets(context, period.whole_fleet))


def rates_at_month_ends(context: Context, months: Sequence[date], history: Selection) -> pl.DataFrame:
    """Each asset's λ and μ as they were known at the end of each of these months of the history."""
    return _with_overrides(context, pl.concat(_shrunk_by_month(context, months, history)))


@cached_each
def _shrunk_by_month(context: Context, months: Sequence[date], history: Selection) -> list[pl.DataFrame]:
    return split_by_month(_shrunk(context, monthly_grids(context, history), months), months)


@cached_each
def bands_at_month_ends(context: Context, months: Sequence[date], history: Selection) -> list[pl.DataFrame]:
    """The same for the units' bands of forced derating."""
    counts, derated = counts_as_known(context, history), derated_hours(context, history)
    return split_by_month(shrunk_bands(counts, derated, history.months, months), months)


def class_priors(context: Context) -> dict[str, Prior]:
    return _matched(context, "priors", "asset_class", context.settings.statistics.priors)


def _shrunk(context: Context, grids: Iterable[ClassGrid], months: Sequence[date]) -> pl.DataFrame:
    priors = class_priors(context)
    rates = [asset_rates(grid, months, priors.get(grid.name)) for grid in grids]
    if not rates:
        raise MissingDataError(Message("no_history"))
    return pl.concat(rates).sort("month", "asset_id")


def _with_overrides(context: Context, rates: pl.DataFrame) -> pl.DataFrame:
    """An asset's override beats its class's. An override has no uncertainty."""
    settings = context.settings.statistics
    for key, table, given in (
        ("asset_class", "class_overrides", settings.class_overrides),
        ("asset_id", "asset_overrides", settings.asset_overrides),
    ):
        overrides = _matched(context, table, key, given) if key in rates else {}
        for kind, source in (("failure", "source"), ("repair", "repair_source")):
            if values := {
                name: rate for name, own in overrides.items() if (rate := getattr(own, f"{kind}_rate"))
            }:
                value = col(key).replace_strict(values, default=None, return_dtype=pl.Float64)
                rates = rates.with_columns(
                    pl.coalesce(value, f"{kind}_rate_per_h").alias(f"{kind}_rate_per_h"),
                    pl.when(value.is_null()).then(f"{kind}_gamma_shape"),
                    pl.when(value.is_null()).then(source).otherwise(pl.lit("override")),
                )
    return rates


def _matched(context: Context, table: str, column: str, given: Mapping[str, Given]) -> dict[str, Given]:
    known = spellings(context, column) if given else {}
    tell_unknown(context, "unknown_rate_name", given, known, table=table)
    return {known[name_key(typed)]: rates for typed, rates in given.items() if name_key(typed) in known}
