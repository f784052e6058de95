"""Past damage by event, asset, cause or group, and the indicators that are summed from the same ledger."""

import polars as pl
from polars import col

from gridrel.analysis.core.columns import GROUP_KEYS
from gridrel.analysis.core.context import Context, cached, remembered
from gridrel.analysis.core.scope import fleet_assets, narrowed, selected
from gridrel.analysis.core.table import note_of
from gridrel.analysis.damage.gaps import with_gap_notes
from gridrel.analysis.damage.ledger import damage_selection, fleet_price_book, ledger, slices
from gridrel.analysis.damage.questions import FORCED, DamageQuestion
from gridrel.analysis.exposure.hours import asset_hours, capacity_hours, per_asset
from gridrel.calculators.damage.partial_failures import (
    SUBSYSTEM_EFFICIENCIES,
    partial_indicators,
    planned_output,
    subsystem_readiness,
    unit_efficiencies,
)
from gridrel.calculators.damage.price_book import has_prices
from gridrel.calculators.damage.slices import price_windows
from gridrel.calculators.damage.totals import (
    COST_COLUMNS,
    ENERGY_COLUMNS,
    SUMMED_COLUMNS,
    sum_slices,
    with_totals,
)
from gridrel.model.errors import MissingDataError
from gridrel.model.messages import Message
from gridrel.model.selection import Selection

_KEYS = GROUP_KEYS | {
    "event": ("event_key", "asset_id", "cause", "component"),
    "component": ("component",),
    "cause": ("cause",),
}
_COUNTS = ("events", "scheduled_lost_mwh", "market_mwh")


def past_damage(context: Context, asked: DamageQuestion) -> pl.DataFrame:
    selection = damage_selection(context, asked)
    table = damage_sums(
        context, selection, asked.by or "asset", asked.monthly, tuple(asked.types), asked.limit
    )
    if asked.by != "event":
        return table
    details = context.query("damage/event_details", damage_events=table.select("event_key").unique())
    return table.join(details, on="event_key", how="left", maintain_order="left")


@cached
def damage_sums(
    context: Context,
    selection: Selection,
    by: str,
    monthly: bool,
    types: tuple[str, ...] = FORCED,
    limit: int | None = None,
) -> pl.DataFrame:
    keys = [*_KEYS[by], *["month"] * monthly]
    sums = sum_slices(_priced(context, selection, types).lazy(), keys, col(_COUNTS).sum()).collect()
    if keys and by in GROUP_KEYS:
        quiet = _groups(context, selection, keys).join(sums, on=keys, how="anti", nulls_equal=True)
        zeros = (pl.lit(0, dtype).alias(name) for name, dtype in sums.schema.items() if name not in keys)
        sums = pl.concat([sums, quiet.with_columns(zeros)], how="diagonal")
    _notify_coverage(context, sums)
    totals = with_totals(sums.lazy())
    if not has_prices(context.settings.costs):
        # With no prices at all, a 0 would read as "this cost nothing".
        totals = totals.with_columns(col(COST_COLUMNS).replace(0, None))
    if _are_failures_unknown(context) and "unstated" not in types:
        totals = totals.with_columns(col("failures", *ENERGY_COLUMNS, *COST_COLUMNS).replace(0, None))
    order = {"month": False} if monthly else {}
    order |= {"total_cost": True, "lost_mwh": True} | dict.fromkeys(_KEYS[by], False)
    table = (
        totals.sort(list(order), descending=list(order.values()), nulls_last=True).slice(0, limit).collect()
    )
    if monthly:
        table = table.with_columns(is_partial=col("month").is_in(selection.part_months))
    return with_gap_notes(context, table)


@remembered
def _priced(context: Context, selection: Selection, types: tuple[str, ...]) -> pl.DataFrame:
    """A page sums the same slices in several ways, and pricing them takes longer than any sum."""
    keys = dict.fromkeys(key for own in _KEYS.values() for key in own)
    return ledger(context, selection, types).select(*keys, "month", *_COUNTS, *SUMMED_COLUMNS).collect()


def _groups(context: Context, selection: Selection, keys: list[str]) -> pl.DataFrame:
    """Each group that had an asset in the period, or with `month` among the keys, in each month."""
    lives = narrowed(fleet_assets(context), selection).select(
        *(key for key in keys if key != "month"), "observed_from_utc", "observed_to_utc"
    )
    first = pl.max_horizontal("observed_from_utc", "window_from_utc")
    last = pl.min_horizontal("observed_to_utc", "window_to_utc")
    windows = price_windows(selection, [])
    if "month" not in keys:
        windows = windows.select(pl.min("window_from_utc"), pl.max("window_to_utc"))
    return lives.unique().join(windows, how="cross").filter(first < last).select(keys).unique()


def _are_failures_unknown(context: Context) -> bool:
    """No outage is called forced, and any of those without a type may have been."""
    facts = context.build.facts
    return bool(facts["unstated_events"]) and not facts["forced_events"]


def _notify_coverage(context: Context, sums: pl.DataFrame) -> None:
    """Say so when a schedule or market prices decide only a part of the answer."""
    for code, part, whole in (
        ("schedule_coverage", "scheduled_lost_mwh", "lost_mwh"),
        ("market_coverage", "market_mwh", "undelivered_mwh"),
    ):
        covered, total = sums.select(pl.sum(part, whole)).row(0)
        if 0 < covered < total * 0.9995:
            context.notify(Message(code, percent=max(int(100 * covered / total), 1)))


def partial_failures(context: Context, selection: Selection, by: str, monthly: bool) -> pl.DataFrame:
    book = fleet_price_book(context)
    hours = capacity_hours(context, selection, monthly=True).filter(
        col("capacity_mw").is_not_null(), unsized_h=0
    )
    if _are_failures_unknown(context):
        raise MissingDataError(Message("failures_unknown"))
    units = per_asset(context, hours.with_columns(planned=planned_output()))
    if units.is_empty():
        raise MissingDataError(Message("no_units_to_derate"))
    priced = book.attach(units.with_columns(period=book.period_at(col("month"))).lazy())
    keys = [*_KEYS[by], *["month"] * monthly]
    table = partial_indicators(priced, ledger(context, selection), keys).collect()
    if not (table["fuel_coefficient"].count() and table["normal_efficiency"].count()):
        context.notify(Message("no_fuel_rates"))
    if not table["contract_mwh"].count():
        context.notify(Message("no_contracts"))
    if by == "component":
        order = [*["month"] * monthly, -col("forced_derated_mwh"), "component"]
        return table.sort(order, nulls_last=True)
    return table.sort(keys, nulls_last=True) if keys else table


def efficiencies(context: Context, asked: DamageQuestion) -> pl.DataFrame:
    """By the settings of the period's last day."""
    selection, book = selected(context, asked), fleet_price_book(context)
    units = narrowed(fleet_assets(context), selection).drop_nulls("capacity_mw")
    dated = units.select("asset_id", "asset_class", "plant", day=selection.last_day)
    table = unit_efficiencies(book.attach(dated.with_columns(period=book.period_at(col("day"))).lazy()))
    is_stated = pl.any_horizontal(col(SUBSYSTEM_EFFICIENCIES).is_not_null())
    notes = note_of(chain_incomplete=col("chain_efficiency").is_null(), chain_at_odds=col("is_at_odds"))
    if (stated := table.filter(is_stated).with_columns(notes).collect()).is_empty():
        raise MissingDataError(Message("no_efficiencies"))
    return stated.sort("asset_id")


def subsystems(context: Context, asked: DamageQuestion) -> pl.DataFrame:
    selection = damage_selection(context, asked)
    outages = (
        slices(context, selection)
        .filter(col("outage_h") > 0)
        .group_by("asset_id", "component")
        .agg(col("failures").sum(), forced_h=col("outage_h").sum())
        .join(asset_hours(context, selection).select("asset_id", "service_h"), on="asset_id")
    )
    return subsystem_readiness(outages).sort("asset_id", "readiness", "component")
