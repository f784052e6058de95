"""The outlook at any moment, from only what was known by then. It is always of the whole fleet."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached, cached_each, remembered
from gridrel.analysis.core.scope import fleet_assets
from gridrel.analysis.forecast.as_of import AsOf
from gridrel.analysis.forecast.history import ages_and_curves, seen_assets
from gridrel.analysis.rates.counts import unseen_assets
from gridrel.analysis.rates.fitted import bands_at_month_ends
from gridrel.estimation.chances import age_can_tell, with_wear
from gridrel.estimation.durations import class_durations
from gridrel.estimation.newcomers import with_newcomers
from gridrel.estimation.outlook import Outlook
from gridrel.model.years import HOURS_PER_YEAR


def outlooks(
    context: Context, moments: Sequence[AsOf], horizons_h: Sequence[float] | None = None
) -> Iterator[Outlook]:
    """The moments must share one history. Wear is averaged over each one's horizon, or else over a year."""
    all_seen = seen_assets(context, moments)
    horizons_h = horizons_h or [HOURS_PER_YEAR] * len(moments)
    curves = _wear_curves(context, moments, horizons_h, all_seen)
    # All the months are read together, which is quicker than each for itself below.
    bands_at_month_ends(context, [moment.month for moment in moments], moments[0].history)
    for query in ("stated", "under_way"):
        _known_at(context, [moment.end_utc for moment in moments], query)
    for moment, horizon_h in zip(moments, horizons_h, strict=True):
        unworn = _unworn(context, moment)
        assets = (
            with_wear(unworn.assets, curves[moment], horizon_h)
            if moment in curves
            else unworn.assets.with_columns(is_worn=False)
        )
        yield replace(unworn, assets=assets.with_columns(month=moment.month))


@remembered
def _unworn(context: Context, moment: AsOf) -> Outlook:
    [seen] = seen_assets(context, [moment])
    [bands] = bands_at_month_ends(context, [moment.month], moment.history)
    stated, running = (_known_at(context, [moment.end_utc], query)[0] for query in ("stated", "under_way"))
    standing = fleet_assets(context, moment.end_utc).filter(
        (col("retired") > moment.next_day).fill_null(True),
        ~col("asset_id").is_in(unseen_assets(context, moment.end_utc).implode()),
    )
    assets, bands = with_newcomers(
        standing.select("asset_id", "asset_class", "plant", "capacity_mw"), seen, bands
    )
    is_standing = col("asset_id").is_in(assets["asset_id"].implode())
    return Outlook(
        assets,
        bands,
        stated.filter(is_standing),
        running.filter(is_standing, ~col("is_stated")),
        dict(sorted(class_durations(experience(context, moment), running).items())),
    )


def outlook_at(context: Context, moment: AsOf, horizon_h: float = HOURS_PER_YEAR) -> Outlook:
    return next(outlooks(context, [moment], [horizon_h]))


def stated_without(context: Context, moment: AsOf, event_keys: tuple[int, ...]) -> pl.DataFrame:
    """The outlook's stated stretches, as if the log did not have these events."""
    return _known_at(context, [moment.end_utc], "stated", event_keys)[0]


def experience(context: Context, moment: AsOf) -> pl.DataFrame:
    """Each class's finished events, in bins of length."""
    return _experience(context, moment.history.end_utc).filter(col("month") <= moment.month)


@cached
def _experience(context: Context, end_utc: datetime) -> pl.DataFrame:
    return context.query("forecast/experience", end_utc=end_utc)


@cached_each
def _known_at(
    context: Context, ends: Sequence[datetime], query: str, left_out: tuple[int, ...] = ()
) -> list[pl.DataFrame]:
    data_end_utc = context.observed.end_utc
    rows = context.query(f"forecast/{query}", ends=list(ends), data_end_utc=data_end_utc, left_out=left_out)
    parts = rows.partition_by("as_of", as_dict=True)
    return [parts.get((end,), rows.clear()) for end in ends]


def _wear_curves(
    context: Context, moments: Sequence[AsOf], horizons_h: Sequence[float], seen: Sequence[pl.DataFrame]
) -> dict[AsOf, pl.DataFrame]:
    wanted = [
        moment
        for moment, horizon_h, assets in zip(moments, horizons_h, seen, strict=True)
        if assets.filter(age_can_tell(horizon_h)).height
    ]
    found = ages_and_curves(context, wanted, "uptime", only_wearing=True) if wanted else []
    return dict(zip(wanted, found, strict=True))
