"""Time zones: the warehouse holds UTC, people think in local days and months."""

from datetime import UTC, date, datetime, time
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
    """The same for a column."""
    return times_utc.dt.replace_time_zone("UTC").dt.convert_time_zone(zone)


def add_months(day: date, months: int) -> date:
    """The first day of the month that is `months` after the day's own."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, 1)
