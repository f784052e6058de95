"""Which time and which assets a question is about."""

import re
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from typing import Self

from gridrel.model.errors import UsageError
from gridrel.model.zones import add_months, midnight_utc, to_local

Moment = str | int | date


@dataclass(frozen=True)
class Period:
    """[start_utc, end_utc) as naive UTC, with the zone in which its days and months are counted."""

    start_utc: datetime
    end_utc: datetime
    timezone: str

    @property
    def first_day(self) -> date:
        return to_local(self.start_utc, self.timezone).date()

    @property
    def last_day(self) -> date:
        return to_local(self.end_utc - timedelta(microseconds=1), self.timezone).date()

    @property
    def months(self) -> list[date]:
        """The first day of each month that the period touches."""
        first, last = self.first_day, self.last_day
        count = (last.year - first.year) * 12 + last.month - first.month + 1
        return [add_months(first, step) for step in range(count)] if self.start_utc < self.end_utc else []

    @property
    def whole_months(self) -> list[date]:
        return [
            month
            for month in self.months
            if midnight_utc(month, self.timezone) >= self.start_utc
            and midnight_utc(add_months(month, 1), self.timezone) <= self.end_utc
        ]

    @property
    def part_months(self) -> list[date]:
        return sorted(set(self.months) - set(self.whole_months))

    @property
    def last_complete_month(self) -> date:
        """Or the last month, when none is complete."""
        return (self.whole_months or self.months)[-1]

    def between(self, first: date | None, after_last: date | None) -> Self:
        """The part of the period from the start of one local day to the start of another."""
        start_utc = max(self.start_utc, midnight_utc(first, self.timezone)) if first else self.start_utc
        end_utc = min(self.end_utc, midnight_utc(after_last, self.timezone)) if after_last else self.end_utc
        return replace(self, start_utc=start_utc, end_utc=end_utc)

    def until_end_of(self, month: date) -> Self:
        return self.between(None, add_months(month, 1))


@dataclass(frozen=True)
class Selection(Period):
    """A part of the observed period, and filters on assets; an empty filter lets all through."""

    classes: tuple[str, ...] = ()
    plants: tuple[str, ...] = ()
    assets: tuple[str, ...] = ()

    @property
    def is_filtered(self) -> bool:
        return bool(self.classes or self.plants or self.assets)

    @property
    def whole_fleet(self) -> Self:
        return replace(self, classes=(), plants=(), assets=())


def day_span(moment: Moment) -> tuple[date, date]:
    """The first day of a year, month or day, and the day after its last."""
    text = moment.strftime("%Y-%m-%d") if isinstance(moment, date) else str(moment).strip()
    match = re.fullmatch(r"((?:19|20|21)\d\d)(?:-(\d\d?)(?:-(\d\d?))?)?", text)
    try:
        if match is None:
            raise ValueError(text)
        year, month, day = match.groups()
        first = date(int(year), int(month or 1), int(day or 1))
    except ValueError as error:
        raise UsageError(
            f"'{text}' is not a year, month or day. Write it as 2024, 2024-03 or 2024-03-15."
        ) from error
    return first, first + timedelta(days=1) if day else add_months(first, 1 if month else 12)


def name_key(name: str) -> str:
    """A name as it is compared: letter case and outer spaces do not count."""
    return name.strip().casefold()
