"""Local times to UTC, through the hour that spring skips and the one that autumn repeats."""

from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

import polars as pl

from gridrel.ingest.values.times import TIME


def to_utc(local: datetime, zone: str, fold: int = 0) -> datetime:
    return local.replace(tzinfo=ZoneInfo(zone), fold=fold).astimezone(UTC).replace(tzinfo=None)


def runs_backwards(times: pl.Series) -> bool:
    """Whether the newest row stands first, which tells the two turns of a repeated hour apart."""
    return (times.drop_nulls().diff().dt.total_seconds().sign().sum() or 0) < 0


def utc_readings(moments: pl.DataFrame, zone: str) -> pl.DataFrame:
    """`first` reads a time by the offset in force before a change of clocks, `second` by the one after.

    They differ only at a change: in a repeated hour `second` is the later, in a skipped one the earlier.
    """
    local, offset = moments["local"], moments["offset_min"]
    first = second = local
    if zone != "UTC":
        first, second = _both_readings(pl.select(pl.when(offset.is_null()).then(local)).to_series(), zone)
    readings = pl.DataFrame({"first": first, "second": second})
    if offset.null_count() == len(offset):
        return readings
    stated = pl.lit(local) - pl.duration(minutes=pl.lit(offset), time_unit="us")
    return readings.select(first=pl.coalesce(stated, "first"), second=pl.coalesce(stated, "second"))


def _both_readings(local: pl.Series, zone: str) -> tuple[pl.Series, pl.Series]:
    """Look up each day's offset; only the times on a day when it changes are placed one by one."""
    if not local.count():
        return local, local
    day = local.dt.date()
    index = day.to_physical() - day.to_physical().min()
    days = day.drop_nulls().unique()
    offsets = pl.Series([_offset_all_day(each, zone) for each in days.to_list()], dtype=pl.Duration("us"))
    places = days.to_physical() - days.to_physical().min()
    steady = local - offsets.clear(places.max() + 1).scatter(places, offsets).gather(index)  # type: ignore[operator, arg-type]
    changing = (steady.is_null() & local.is_not_null()).arg_true()
    if changing.is_empty():
        return steady, steady
    times = local.gather(changing).to_list()
    first, second = (
        steady.clone().scatter(changing, pl.Series([to_utc(each, zone, fold) for each in times], dtype=TIME))
        for fold in (0, 1)
    )
    return first, second


@lru_cache(maxsize=50_000)
def _offset_all_day(day: date, zone: str) -> timedelta | None:
    rules = ZoneInfo(zone)
    opening = datetime.combine(day, time.min, rules).utcoffset()
    closing = datetime.combine(day, time.max.replace(fold=1), rules).utcoffset()
    return opening if opening == closing else None
