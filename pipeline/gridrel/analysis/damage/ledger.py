"""The ledger: every slice of every event, priced. All tables of past damage are sums of it."""

from dataclasses import replace
from datetime import date

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached
from gridrel.analysis.core.scope import fleet_assets, narrowed, selected, tell_unknown
from gridrel.analysis.damage.questions import FORCED, DamageQuestion
from gridrel.analysis.exposure.hours import FEW_MONTHS, cut_months, demand_factors
from gridrel.calculators.damage import emissions
from gridrel.calculators.damage.event_energy import event_energy
from gridrel.calculators.damage.parts import with_costs, with_factors
from gridrel.calculators.damage.price_book import PriceBook, change_days, pollutants, price_book
from gridrel.calculators.damage.slices import DERATED_H, event_slices, price_windows
from gridrel.model.messages import Message
from gridrel.model.selection import Selection, name_key
from gridrel.model.zones import add_months


def damage_selection(context: Context, asked: DamageQuestion) -> Selection:
    selection = selected(context, asked)
    if context.build.facts["unstated_events"] and "unstated" not in asked.types:
        context.notify(Message("damage_of_forced"))
    return selection


def fleet_price_book(context: Context) -> PriceBook:
    costs, assets = context.settings.costs, fleet_assets(context)
    for level, column, tables in (
        ("class", "asset_class", costs.asset_class),
        ("plant", "plant", costs.plant),
        ("asset", "asset_id", costs.asset),
    ):
        known = {name_key(name): name for name in assets[column].drop_nulls()} if tables else {}
        tell_unknown(context, "unknown_price_name", tables, known, level=level)
    return price_book(costs, assets)


def ledger(context: Context, selection: Selection, types: tuple[str, ...] = FORCED) -> pl.LazyFrame:
    per_tonne = _emission_charges(context, types) if pollutants(context.settings.costs) else None
    return with_costs(emissions.with_emission_price(_factors(context, selection, types), per_tonne))


def slices(context: Context, selection: Selection, types: tuple[str, ...] = FORCED) -> pl.DataFrame:
    """With each one's class, plant and capacity. Whole months are taken from the fleet's slices."""
    if cut_months(context, selection):
        rows = _read_slices(context, selection, types)
    elif selection.is_filtered or len(selection.months) <= FEW_MONTHS:
        rows = _few_slices(context, selection, types)
    else:
        rows = _within(context, selection, types)
    assets = fleet_assets(context).select("asset_id", "asset_class", "plant", "capacity_mw")
    rows = rows.join(assets, on="asset_id", maintain_order="left")
    if not context.build.facts["dated_capacities"]:
        return rows
    steps = context.query("damage/capacity_steps").rename({"capacity_mw": "dated_mw"})
    dated = rows.join_asof(steps, on="day", by="asset_id", check_sortedness=False)
    return dated.with_columns(capacity_mw=pl.coalesce("dated_mw", "capacity_mw")).drop("dated_mw")


def _within(context: Context, selection: Selection, types: tuple[str, ...]) -> pl.DataFrame:
    chosen = narrowed(fleet_assets(context), selection)["asset_id"].implode()
    return _read_slices(context, _part_to_read(context.observed, selection), types).filter(
        col("month").is_between(selection.months[0], selection.months[-1]), col("asset_id").is_in(chosen)
    )


def _part_to_read(observed: Selection, asked: Selection) -> Selection:
    """One asset, or the headlines' two years, need not wait for the rest of a long log."""
    months = observed.months
    if len(months) <= 2 * FEW_MONTHS:
        return observed
    if asked.assets:
        return asked
    if asked.months[0] >= months[-FEW_MONTHS]:
        return observed.between(months[-FEW_MONTHS], None)
    return asked.whole_fleet if len(asked.months) <= FEW_MONTHS else observed


# A page asks for several sums of one selection. A small one is read again sooner than the fleet's.
_few_slices = cached(_within)


def _read_slices(context: Context, selection: Selection, types: tuple[str, ...]) -> pl.DataFrame:
    return _sliced(context, selection, types, tuple(change_days(context.settings.costs)))


@cached
def _sliced(
    context: Context, selection: Selection, types: tuple[str, ...], price_days: tuple[date, ...]
) -> pl.DataFrame:
    """It knows only the days on which prices change, so a new price does not read the log again."""
    capacity_days = context.query("damage/capacity_steps")["day"].unique().to_list()
    windows = price_windows(selection, list(price_days), capacity_days)
    # Of whole months, so that the parts of a month add up to it.
    whole = context.observed.between(selection.months[0], add_months(selection.months[-1], 1))
    whole = replace(selection, start_utc=whole.start_utc, end_utc=whole.end_utc)
    factors = demand_factors(context, whole).filter("has_reserve")
    losses = (
        context.query("damage/losses", selection, types=types, damage_windows=windows)
        .join(factors.drop("has_reserve"), on=["asset_id", "month"], how="left", maintain_order="left")
        .with_columns(demand_share=col("demand_factor").fill_null(1))
    )
    energy = event_energy(
        losses,
        context.query("damage/derated_states", selection),
        context.query("damage/schedule", selection),
        context.query("damage/market_prices"),
    )
    return event_slices(energy, context.query("damage/events", selection, types=types), windows)


def _factors(context: Context, selection: Selection, types: tuple[str, ...]) -> pl.LazyFrame:
    rows = slices(context, selection, types).lazy().with_columns(year=col("month").dt.truncate("1y"))
    return with_factors(fleet_price_book(context).attach(rows.with_columns(derated_h=DERATED_H)))


@cached
def _emission_charges(context: Context, types: tuple[str, ...]) -> pl.DataFrame:
    """A plant's limits are for all its units and the whole year, whatever part of them is asked about."""
    costs = context.settings.costs
    return emissions.charge_per_tonne(
        emissions.added_mass(_factors(context, context.observed, types), costs), costs
    )
