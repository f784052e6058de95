"""Each asset's expected losses in the year after a month's end, from only what was known by then.

They are of the whole fleet: classes share their statistics, and plants their emission limits.
"""

from collections.abc import Sequence

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached, cached_each, split_by_month
from gridrel.analysis.core.scope import fleet_assets
from gridrel.analysis.damage.ledger import fleet_price_book, slices
from gridrel.analysis.forecast.as_of import AsOf
from gridrel.analysis.forecast.assets import assets_ahead
from gridrel.analysis.rates.fitted import bands_at_month_ends
from gridrel.calculators.damage.loss_sources import ClassLengths, class_lengths
from gridrel.calculators.damage.year_ahead import expected_year, priced_year, with_dispatch
from gridrel.model.messages import Message

HAS_RATES = col("failure_rate_per_h").is_not_null() & (col("repair_rate_per_h") > 0).fill_null(False)
# Months are priced together, as many as keep to this many rows.
_ASSET_MONTHS_AT_ONCE = 60_000


@cached_each
def expected_losses(context: Context, moments: Sequence[AsOf]) -> list[pl.DataFrame]:
    """For each moment, a priced row for each asset and kind: failure or derating."""
    context.progress(Message("forecasting"))
    book, experience = fleet_price_book(context), _experience(context)
    energies = col("lost_mwh", "scheduled_lost_mwh", "undelivered_mwh", "market_mwh", "market_value")
    energy = slices(context, context.observed).group_by("asset_class", "month").agg(energies.sum())
    months = [moment.month for moment in moments]
    ahead, bands = assets_ahead(context, moments, 12), bands_at_month_ends(context, months, context.observed)
    size, losses = max(_ASSET_MONTHS_AT_ONCE // fleet_assets(context).height, 1), []
    for batch in (slice(first, first + size) for first in range(0, len(moments), size)):
        years = pl.DataFrame({"as_of": months[batch], "year": [moment.next_day for moment in moments[batch]]})
        rated = (
            pl.concat(ahead[batch])
            .filter(HAS_RATES)
            .join(years, left_on="month", right_on="as_of", maintain_order="left")
        )
        expected = expected_year(rated, pl.concat(bands[batch]), _known_by(years, experience))
        priced = priced_year(with_dispatch(expected, _known_by(years, energy)), book, context.settings.costs)
        losses += split_by_month(priced, months[batch])
    return losses


def event_lengths(context: Context, moment: AsOf) -> ClassLengths:
    return class_lengths(_experience(context).filter(col("month") <= moment.month))


@cached
def _experience(context: Context) -> pl.DataFrame:
    return context.query("damage/experience")


def _known_by(years: pl.DataFrame, monthly: pl.DataFrame) -> pl.DataFrame:
    """The monthly rows once for each year ahead, without those that were still to come."""
    return years.join(monthly, how="cross", maintain_order="left_right").filter(col("month") <= col("as_of"))
