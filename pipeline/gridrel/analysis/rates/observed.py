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
    has_hours, is_widened = col("exposure_h") > 0, col("repair_dispersion") > 1
    note = note_of(
        no_service=~has_hours,
        no_failures=(col("failures") == 0) & has_hours,
        no_repairs=(col("repairs") == 0) & (col("forced_h") > 0),
        overdispersed=col("dispersion") > 1,
        repairs_not_exponential=is_widened,
        few_repairs=is_widened & (col("repairs") < _FEW_REPAIRS),
    )
    return table.with_columns(note)


def derated_hours(context: Context, selection: Selection) -> pl.DataFrame:
    return context.query(
        "statistics/derated_hours", selection, edges=context.settings.statistics.derating_band_edges
    )


def partial_rates(context: Context, asked: RatesQuestion) -> pl.DataFrame:
    selection, edges = selected(context, asked), context.settings.statistics.derating_band_edges
    return observed_bands(
        asset_hours(context, selection), derated_hours(context, selection), RATE_KEYS[asked.by], edges
    )
