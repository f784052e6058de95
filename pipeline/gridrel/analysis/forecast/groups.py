"""The failures and lost energy to expect of a group of assets, with intervals of what will be seen."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import polars as pl
from polars import col

from gridrel.analysis.core.columns import GROUP_KEYS
from gridrel.analysis.core.context import Context, by_content, cached_each
from gridrel.analysis.core.scope import narrowed
from gridrel.analysis.forecast.as_of import AsOf
from gridrel.analysis.forecast.assets import HAS_LOSSES, assets_ahead, event_lengths, events_ahead
from gridrel.analysis.rates.counts import counts_as_known
from gridrel.calculators.forecast.lengths import ClassLengths
from gridrel.calculators.forecast.loss_sources import loss_range
from gridrel.estimation.expected_failures import PREDICTION_LEVEL, count_forecast, group_failures
from gridrel.estimation.rates import estimate_columns
from gridrel.model.selection import Selection
from gridrel.model.tables import ENDS

_WHOLE = {"fleet": pl.lit(True)}


def filters_of(context: Context, selection: Selection) -> Selection:
    """The selection without its dates, so that a cached forecast serves every period."""
    return replace(selection, start_utc=context.observed.start_utc, end_utc=context.observed.end_utc)


def grouped(frame: pl.DataFrame, keys: Sequence[str]) -> dict[tuple[Any, ...], pl.DataFrame]:
    if keys:
        return frame.partition_by(keys, as_dict=True)
    return {(): frame} if frame.height else {}


@cached_each
def failures_ahead(
    context: Context, moments: Sequence[AsOf], filters: Selection, by: str, months: int
) -> list[pl.DataFrame]:
    """`claimed_coverage` is the chance that the interval holds: whole counts cannot make it exactly 90%."""
    keys, tables = GROUP_KEYS[by] or tuple(_WHOLE), []
    history = narrowed(counts_as_known(context, moments[0].history), filters).with_columns(**_WHOLE)
    for moment, assets in zip(moments, assets_ahead(context, moments, months), strict=True):
        groups = group_failures(narrowed(assets, filters).with_columns(**_WHOLE), keys).sort(
            keys, nulls_last=True
        )
        past = history.filter(pl.max_horizontal("month", "known_from") <= moment.month)
        law = count_forecast(groups, past, keys, months)
        low, high = law.interval(PREDICTION_LEVEL)
        tables.append(
            groups.with_columns(
                estimate_columns("expected_failures", groups["expected_failures"], low, high),
                claimed_coverage=law.cdf(high) - law.cdf(low - 1),
                month=moment.month,
            )
        )
    return tables


@cached_each
def energy_ahead(
    context: Context, moments: Sequence[AsOf], filters: Selection, by: str, months: int
) -> list[pl.DataFrame]:
    """Of the groups that have an asset with a capacity and with rates."""
    tables = []
    for moment, assets, events in zip(
        moments, assets_ahead(context, moments, months), events_ahead(context, moments, months), strict=True
    ):
        rated = narrowed(assets, filters).filter(HAS_LOSSES, col("capacity_mw").is_not_null())
        lengths = event_lengths(context, moment, months)
        ranges = _energy_ranges(context, rated, narrowed(events, filters), lengths, GROUP_KEYS[by])
        tables.append(ranges.with_columns(month=moment.month))
    return tables


@by_content
def _energy_ranges(
    assets: pl.DataFrame, events: pl.DataFrame, lengths: ClassLengths, keys: Sequence[str]
) -> pl.DataFrame:
    schema = dict.fromkeys(keys, pl.String()) | {f"expected_forced_mwh{end}": pl.Float64() for end in ENDS}
    of_group = grouped(events, keys)
    rows = [
        (*group, *loss_range(of_group.get(group, events.clear()), lengths, PREDICTION_LEVEL, in_energy=True))
        for group in grouped(assets, keys)
    ]
    return pl.DataFrame(rows, schema, orient="row")
