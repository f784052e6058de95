"""λ and μ as the log shows them."""

from dataclasses import replace

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached
from gridrel.analysis.core.scope import selected
from gridrel.analysis.core.table import note_of
from gridrel.analysis.exposure.hours import asset_hours
from gridrel.analysis.rates.counts import ORIGINS, RATE_KEYS, asset_counts
from gridrel.analysis.rates.questions import RatesQuestion
from gridrel.calculators.availability.indices import are_failures_known
from gridrel.estimation.deratings import observed_bands
from gridrel.estimation.observed_rates import group_rates, origin_rates
from gridrel.model.selection import Selection

# A mean of fewer long-tailed repairs than this has often not met the tail yet.
_FEW_REPAIRS = 30


@cached
def observed_rates(context: Context, selection: Selection, by: str) -> pl.DataFrame:
    keys, counts = RATE_KEYS[by], asset_counts(context, selection)
    if by in ORIGINS:
        failures = context.query("statistics/failures_by_origin", selection, origin=by)
        table = origin_rates(counts, failures.rename({"origin": by}), keys)
    elif (alone := counts.filter(pl.len().over(keys) == 1)["asset_id"]).is_empty():
        table = group_rates(counts, keys)
    else:
        lone = selection if alone.len() == counts.height else replace(selection, assets=tuple(alone))
        table = group_rates(counts, keys, asset_counts(context, lone, monthly=True))
    table = _without_unknown_rates(table, counts, [key for key in keys if key not in ORIGINS])
    has_hours, is_widened = col("exposure_h") > 0, col("repair_dispersion") > 1
    note = note_of(
        failures_unknown=col("failures").is_null(),
        no_service=~has_hours,
        no_failures=(col("failures") == 0) & has_hours,
        no_repairs=(col("repairs") == 0) & (col("forced_h") > 0),
        overdispersed=col("dispersion") > 1,
        repairs_not_exponential=is_widened,
        few_repairs=is_widened & (col("repairs") < _FEW_REPAIRS),
    )
    return table.with_columns(note)


def _without_unknown_rates(table: pl.DataFrame, counts: pl.DataFrame, keys: list[str]) -> pl.DataFrame:
    groups = counts.group_by(keys).agg(
        pl.sum("failures", "unstated_h", "unsized_h"), col("is_uncountable").all()
    )
    known = groups.select(*keys, is_known=are_failures_known())
    unknowable = col(
        "^(failures|repairs|exposure_h|forced_h|(failure_rate_per_h|failures_per_100_km_year|mtbf_h).*)$"
    )
    return (
        table.join(known, on=keys, how="left", nulls_equal=True, maintain_order="left")
        .with_columns(pl.when("is_known").then(unknowable))
        .drop("is_known")
    )


def derated_hours(context: Context, selection: Selection) -> pl.DataFrame:
    return context.query(
        "statistics/derated_hours", selection, edges=context.settings.statistics.derating_band_edges
    )


def partial_rates(context: Context, asked: RatesQuestion) -> pl.DataFrame:
    selection, edges = selected(context, asked), context.settings.statistics.derating_band_edges
    return observed_bands(
        asset_hours(context, selection), derated_hours(context, selection), RATE_KEYS[asked.by], edges
    )
