"""The observed period: from the settings, else what the sources cover, else inferred from the events.

Logs carry outages begun years before and planned to end in 2099, so their plain extent would
spread the failures over far too many hours.
"""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

from polars import col

from gridrel.model.settings.workspace import Settings
from gridrel.model.strays import own_months
from gridrel.model.zones import add_months, midnight_utc, to_local, wall_clock
from gridrel.warehouse.store import Store


@dataclass(frozen=True)
class Observed:
    start_utc: datetime
    end_utc: datetime
    # settings, sources, inferred, planned (inferred; its last month has only planned work) or none
    basis: str


@dataclass(frozen=True)
class OwnSpan:
    """The months that are the logs' own. An event that ends before them or starts after them is a stray."""

    from_utc: datetime = datetime(1, 2, 1)
    to_utc: datetime = datetime(9999, 1, 1)
    first_start_utc: datetime = datetime(1, 2, 1)  # the first month in which more than strays begin


def find_own_span(store: Store, zone: str) -> OwnSpan:
    moments = store.query("core/event_days")
    moments = moments.with_columns(day=wall_clock(moments["moment"], zone).dt.date())
    if moments.is_empty():
        return OwnSpan()
    first_start, after = own_months(moments.filter(edge="start_utc"))
    ends = moments.filter(edge="end_utc").with_columns(col("day").clip(None, after - timedelta(days=1)))
    first_end, _after = own_months(ends)
    return OwnSpan(*(midnight_utc(month, zone) for month in (first_end, after, first_start)))


def find_observed(store: Store, settings: Settings, own: OwnSpan) -> Observed:
    zone = settings.timezone
    start = midnight_utc(settings.observed_from, zone) if settings.observed_from else None
    end = midnight_utc(settings.observed_to + timedelta(days=1), zone) if settings.observed_to else None
    if start and end:
        return Observed(start, end, "settings")

    extent = store.one("core/extent", own_from_utc=own.from_utc, own_to_utc=own.to_utc)
    candidates = [(extent["covers_from_utc"], extent["covers_to_utc"])] if extent["covers_from_utc"] else []
    basis = "sources"
    if extent["last_start_utc"]:
        first, last, basis = _inferred(store, extent, own, zone)
        candidates.append((first, last))
    if not candidates:
        return Observed(datetime(2000, 1, 1), datetime(2000, 1, 1), "none")
    start = start or min(first for first, _last in candidates)
    end = end or min(max(last for _first, last in candidates), extent["known_to_utc"])
    return Observed(min(start, end), end, basis)


def _inferred(
    store: Store, extent: dict[str, Any], own: OwnSpan, zone: str
) -> tuple[datetime, datetime, str]:
    """Whole months, from the one in which the first event ends to the one with the last start."""

    def month_of(moment: datetime) -> date:
        return to_local(moment, zone).date().replace(day=1)

    def start_of(month: date, shift: int = 0) -> datetime:
        return midnight_utc(add_months(month, shift), zone)

    last = month_of(extent["last_start_utc"])
    ends_on_plans = extent["last_unplanned_utc"] is not None and month_of(extent["last_unplanned_utc"]) < last
    if ends_on_plans and start_of(last, 1) >= extent["known_to_utc"]:
        # Last month's export, with its plans for the month that is now running.
        last = add_months(last, -1)
        ends_on_plans = month_of(extent["last_unplanned_utc"]) < last
    first = min(month_of(extent["first_end_utc"] or extent["first_start_utc"]), last)
    starts = store.one(
        "core/starts_around",
        month_before_utc=start_of(first, -1),
        month_utc=start_of(first),
        month_after_utc=start_of(first, 1),
    )
    is_busy_before = 0 < starts["in_month_before"] >= starts["in_month"] / 10
    is_busy_before &= start_of(first, -1) >= own.first_start_utc
    basis = "planned" if ends_on_plans else "inferred"
    return start_of(first, -1 if is_busy_before else 0), start_of(last, 1), basis
