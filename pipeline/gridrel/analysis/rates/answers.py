"""The rows of the tables of `rates`."""

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached
from gridrel.analysis.core.scope import narrowed, selected
from gridrel.analysis.rates.counts import asset_counts
from gridrel.analysis.rates.fitted import fitted_rates, shrunk_assets
from gridrel.analysis.rates.observed import observed_rates
from gridrel.analysis.rates.questions import RatesQuestion
from gridrel.analysis.rates.spells import TIME_UNITS, spells_of
from gridrel.estimation.bad_actors import rank_assets
from gridrel.estimation.fitted_rates import with_rate_intervals
from gridrel.estimation.group_fits import chosen_curves
from gridrel.estimation.observed_rates import rate_changes
from gridrel.model.errors import UsageError
from gridrel.model.messages import Message
from gridrel.model.selection import Selection


def rates_by_group(context: Context, asked: RatesQuestion) -> pl.DataFrame:
    selection = selected(context, asked)
    table = observed_rates(context, selection, asked.by)
    if asked.by != "asset":
        return table
    shrunk = with_rate_intervals(shrunk_assets(context, selection.whole_fleet))
    shrunk = shrunk.select("asset_id", col("^(failure|repair)_rate_per_h.*$").name.prefix("shrunk_"))
    return table.drop("assets").join(shrunk, on="asset_id", how="left", maintain_order="left")


def ranked_assets(context: Context, selection: Selection) -> pl.DataFrame:
    """Ranked in the whole fleet: a filter must not change an asset's verdict."""
    return narrowed(_ranking(context, selection.whole_fleet), selection)


@cached
def _ranking(context: Context, fleet: Selection) -> pl.DataFrame:
    return rank_assets(
        asset_counts(context, fleet, monthly=True), with_rate_intervals(shrunk_assets(context, fleet))
    )


def used_rates(context: Context, asked: RatesQuestion) -> pl.DataFrame:
    selection = _whole_classes(context, asked)
    return narrowed(with_rate_intervals(fitted_rates(context, selection, asked.by)), selection)


def rate_history(context: Context, asked: RatesQuestion) -> pl.DataFrame:
    by_asset = asked.by == "asset"
    stored = context.query("statistics/history", _whole_classes(context, asked), by_asset=by_asset)
    if stored.is_empty():
        context.notify(Message("no_refits"))
    unused = "^(uptime|repair|life)_(model|shape|scale).*$" if by_asset else "asset_id"
    return rate_changes(stored.select(pl.exclude(unused)), "asset_id" if by_asset else "asset_class")


def current_parameters(context: Context) -> pl.DataFrame:
    """What a refresh adds to that history: each class's rates and chosen curves, and each asset's rates."""
    fleet = context.observed
    stored = (
        "^asset_(id|class)$",
        "failures",
        "exposure_h",
        "repairs",
        "forced_h",
        "source",
        "repair_source",
    )
    rates = "^(failure|repair)_rate_per_h.*$"
    classes, assets = (
        with_rate_intervals(fitted_rates(context, fleet, by)).select(*stored, rates)
        for by in ("class", "asset")
    )
    for clock, unit in TIME_UNITS.items():
        chosen = chosen_curves(
            spells_of(context, fleet, clock).rows, context.settings.statistics.min_failures
        )
        names = {"model": f"{clock}_model", "shape": f"{clock}_shape", "scale": f"{clock}_scale_{unit}"}
        if chosen.height:
            classes = classes.join(
                chosen.select("asset_class", *names).rename(names), on="asset_class", how="left"
            )
    return pl.concat([classes, assets], how="diagonal_relaxed")


def _whole_classes(context: Context, asked: RatesQuestion) -> Selection:
    if asked.by != "asset" and (asked.plants or asked.assets):
        raise UsageError(Message("whole_classes"))
    return selected(context, asked)
