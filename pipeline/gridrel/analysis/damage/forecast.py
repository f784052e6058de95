"""Next year's damage with its spread, now or as it looked at each month's end."""

from collections.abc import Sequence
from typing import Any

import polars as pl
from polars import col

from gridrel.analysis.core.columns import GROUP_KEYS
from gridrel.analysis.core.context import Context, by_content, cached_each
from gridrel.analysis.core.scope import narrowed
from gridrel.analysis.damage.gaps import NOT_PRICED, notify_gaps, unpriced_parts
from gridrel.analysis.damage.ledger import damage_selection
from gridrel.analysis.damage.questions import DamageQuestion
from gridrel.analysis.damage.sums import damage_sums
from gridrel.analysis.damage.year_ahead import expected_losses
from gridrel.analysis.forecast.as_of import AsOf, as_of_end, month_ends
from gridrel.analysis.forecast.assets import HAS_LOSSES, HAS_RATES, assets_ahead, event_lengths
from gridrel.analysis.forecast.groups import filters_of, grouped
from gridrel.calculators.damage.parts import all_gaps
from gridrel.calculators.damage.totals import following_year
from gridrel.calculators.forecast.lengths import ENOUGH_EVENTS, ClassLengths
from gridrel.calculators.forecast.loss_sources import year_figures
from gridrel.estimation.expected_failures import is_surprising
from gridrel.model.messages import Message, encode
from gridrel.model.selection import Selection
from gridrel.model.zones import add_months


def damage_forecast(context: Context, asked: DamageQuestion) -> pl.DataFrame:
    """The year after the period's end. All history before it is used, whatever its start."""
    selection = damage_selection(context, asked)
    moment = as_of_end(context, selection)
    table = _forecasts(context, selection, [moment], asked.by or "fleet")
    return table.sort("expected_cost", "expected_mwh", descending=True, nulls_last=True, maintain_order=True)


def damage_trend(context: Context, asked: DamageQuestion) -> pl.DataFrame:
    """The forecast at each month's end, beside the twelve months that followed where they are complete."""
    selection = damage_selection(context, asked)
    forecasts = _forecasts(context, selection, month_ends(context, selection), "fleet")
    past = damage_sums(context, selection, "fleet", True).filter(is_partial=False)
    outcomes = past.select(
        col("month").dt.offset_by("-1mo"),
        outcome_mwh=following_year("lost_mwh"),
        outcome_cost=following_year("total_cost"),
    )
    return forecasts.join(outcomes, on="month", how="left", maintain_order="left")


def _forecasts(context: Context, selection: Selection, moments: Sequence[AsOf], by: str) -> pl.DataFrame:
    table = pl.concat(_of_groups(context, moments, filters_of(context, selection), by))
    notify_gaps(context, all_gaps(table))
    if moments[0].month < add_months(context.observed.first_day, 11):
        context.notify(Message("short_history"))
    return table


@cached_each
def _of_groups(context: Context, moments: Sequence[AsOf], filters: Selection, by: str) -> list[pl.DataFrame]:
    tables = []
    for moment, assets, losses in zip(
        moments, assets_ahead(context, moments, 12), expected_losses(context, moments, 12), strict=True
    ):
        lengths = event_lengths(context, moment, 12)
        table = _year_ahead(context, narrowed(assets, filters), narrowed(losses, filters), lengths, by)
        tables.append(table.with_columns(month=moment.month))
    return tables


@by_content
def _year_ahead(assets: pl.DataFrame, losses: pl.DataFrame, lengths: ClassLengths, by: str) -> pl.DataFrame:
    keys = GROUP_KEYS[by]
    figures = (f"{name}_{unit}" for unit in ("mwh", "cost") for name in ("expected", "p50", "p90", "cvar"))
    schema: dict[str, Any] = {"assets": pl.Int64, "gaps": pl.Int64}
    schema |= dict.fromkeys((*keys, "note"), pl.String)
    schema |= dict.fromkeys(("expected_failures", *figures), pl.Float64)
    of_group = grouped(losses, keys)
    rows = [
        dict(zip(keys, group, strict=True)) | _forecast(members, of_group.get(group, losses.clear()), lengths)
        for group, members in grouped(assets, keys).items()
    ]
    return pl.DataFrame(rows, schema)


def _forecast(assets: pl.DataFrame, losses: pl.DataFrame, lengths: ClassLengths) -> dict[str, Any]:
    gaps, rated = all_gaps(losses), assets.filter(HAS_LOSSES)
    row: dict[str, Any] = {"assets": assets.height, "gaps": gaps}
    if assets["expected_failures"].count():
        row["expected_failures"] = assets["expected_failures"].sum()
    is_priced = not gaps or losses["once_cost"].sum() or losses["time_cost"].sum()
    for unit, is_known in (("mwh", rated["capacity_mw"].count()), ("cost", rated.height and is_priced)):
        if is_known:
            figures = year_figures(losses, lengths, in_energy=unit == "mwh")
            row |= {f"{name}_{unit}": value for name, value in figures.items()}
    notes = [NOT_PRICED if gaps and "expected_cost" not in row else unpriced_parts(gaps)]
    if unrated := assets.height - assets.filter(HAS_RATES).height:
        notes.append(Message("unrated_assets", count=unrated))
    if thin := losses.filter(col("seen") < ENOUGH_EVENTS, kind="failure")["asset_class"].n_unique():
        notes.append(Message("spread_assumed", enough=ENOUGH_EVENTS, count=thin))
    if is_surprising(*rated.select(pl.sum("recent_failures", "expected_failures")).row(0)):
        notes.append(Message("rates_rising"))
    return row | {"note": encode(*notes)}
