"""Local times to UTC, through the hour that spring skips and the one that autumn repeats."""

from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import polars as pl

from gridrel.ingest.values.times import TIME


def to_utc(local: datetime, zone: str, fold: int = 0) -> datetime:
    return local.replace(tzinfo=ZoneInfo(zone), fold=fold).astimezone(UTC).replace(tzinfo=None)


def utc_readings(moments: pl.DataFrame, zone: str) -> pl.DataFrame:
    """`first` reads a time by the offset in force before a change of clocks, `second` by the one after.

    They differ only at a change: in a repeated hour `second` is the later, in a skipped one the earlier.
    """
    local, offset = moments["local"], moments["offset_min"]
    first = second = local
    if zone != "UTC":
        naive = pl.select(pl.when(offset.is_null()).then(local)).to_series()
        try:
            placed = naive.dt.replace_time_zone(zone, ambiguous="null", non_existent="null")
            first = second = placed.dt.convert_time_zone("UTC").dt.replace_time_zone(None)
        except pl.exceptions.ComputeError:  # a zone newer than polars' own list
            first = second = naive.clear(len(naive))
        odd = (first.is_null() & naive.is_not_null()).arg_true()
        if len(odd):
            times = naive.gather(odd).to_list()
            first, second = (
                first.clone().scatter(
                    odd, pl.Series([to_utc(time, zone, fold) for time in times], dtype=TIME)
                )
                for fold in (0, 1)
            )
    readings = pl.DataFrame({"first": first, "second": second})
    if offset.null_count() == len(offset):
        return readings
    stated = pl.lit(local) - pl.duration(minutes=pl.lit(offset), time_unit="us")
    return readings.select(first=pl.coalesce(stated, "first"), second=pl.coalesce(stated, "second"))
