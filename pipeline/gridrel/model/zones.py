"""Time zones: the warehouse holds UTC, people think in local days and months.

The rules are always those of Python's zoneinfo. polars and DuckDB carry copies that may be older or newer.
"""

from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from typing import TYPE_CHECKING, TypeVar
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from gridrel.model.errors import UsageError, suggestion

if TYPE_CHECKING:
    import polars as pl

Times = TypeVar("Times", "pl.Expr", "pl.Series")


def check_zone(name: str) -> str:
    """Return the name, or raise ValueError naming the nearest real zone."""
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError) as error:
        raise ValueError(f"'{name}' is not a time zone.{suggestion(name, available_timezones())}") from error
    return name


def zone_argument(name: str | None) -> str | None:
    """A zone that a caller gave, if any; an unknown one is bad usage."""
    try:
        return check_zone(name) if name else None
    except ValueError as error:
        raise UsageError(str(error)) from error


def midnight_utc(day: date, zone: str) -> datetime:
    """The start of a local day, as the naive UTC time that the warehouse stores."""
    return datetime.combine(day, time(), ZoneInfo(zone)).astimezone(UTC).replace(tzinfo=None)


def to_local(moment_utc: datetime, zone: str) -> datetime:
    return moment_utc.replace(tzinfo=UTC).astimezone(ZoneInfo(zone))


def in_zone(times_utc: Times, zone: str) -> Times:
    """The same for a column. Take its days and hours from `wall_clock`, not from polars."""
    return times_utc.dt.replace_time_zone("UTC").dt.convert_time_zone(zone)


def wall_clock(times: "pl.Series", zone: str | None = None) -> "pl.Series":
    """What the local clock shows. The times are naive UTC, or carry their own zone."""
    import polars as pl

    zone = zone or getattr(times.dtype, "time_zone", None) or "UTC"
    utc = times.cast(pl.Datetime("us", "UTC")).dt.replace_time_zone(None)
    if zone == "UTC" or not utc.count():
        return utc
    years = utc.dt.year().drop_nulls().unique().sort()
    starts, offsets = zip(*(step for year in years for step in offset_steps(zone, year)), strict=True)
    place = pl.Series(starts).search_sorted(utc.fill_null(starts[0]), "right") - 1
    return utc + pl.Series(offsets).gather(place)


def with_wall_clocks(frame: "pl.DataFrame") -> "pl.DataFrame":
    """For a library that would show the frame's local times by rules of its own."""
    return frame.with_columns(wall_clock(each) for each in frame if getattr(each.dtype, "time_zone", None))


@cache
def offset_steps(zone: str, year: int) -> tuple[tuple[datetime, timedelta], ...]:
    """The offset from UTC at the year's start, and at each change in it, with the moment in UTC."""

    def offset(moment: datetime) -> timedelta:
        inside = min(max(moment, datetime(1, 2, 1)), datetime(9999, 12, 1))
        return to_local(inside, zone).utcoffset() or timedelta()

    first, last = datetime(year, 1, 1), datetime(year, 12, 31, 23, 59, 59)
    steps, before = [(first, offset(first))], first
    while before < last:
        after = before + min(timedelta(days=6), last - before)  # no offset has held for less than a week
        if offset(after) != steps[-1][1]:
            while (seconds := (after - before).total_seconds()) > 1:
                middle = before + timedelta(seconds=seconds // 2)
                before, after = (middle, after) if offset(middle) == steps[-1][1] else (before, middle)
            steps.append((after, offset(after)))
        before = after
    return tuple(steps)


def add_months(day: date, months: int) -> date:
    """The first day of the month that is `months` after the day's own."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, 1)
