"""The observed period: from the settings, else what the sources cover, else inferred from the events.

Logs carry outages begun years before and planned to end in 2099, so their plain extent would
spread the failures over far too many hours.
"""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

from gridrel.model.settings.workspace import Settings
from gridrel.model.zones import add_months, midnight_utc, to_local
from gridrel.warehouse.store import Store


@dataclass(frozen=True)
class Observed:
    start_utc: datetime
    end_utc: datetime
    basis: str  # settings, sources, inferred or none
    expires_utc: datetime | None  # when the passing of days alone would change it


def find_observed(store: Store, settings: Settings, now_utc: datetime) -> Observed:
    zone = settings.timezone
    tomorrow = midnight_utc(to_local(now_utc, zone).date() + timedelta(days=1), zone)
    start = midnight_utc(settings.observed_from, zone) if settings.observed_from else None
    end = midnight_utc(settings.observed_to + timedelta(days=1), zone) if settings.observed_to else None
    if start and end:
        return Observed(start, end, "settings", None)

    extent = store.one("core/extent", tomorrow_utc=tomorrow)
    candidates = [(extent["covers_from_utc"], extent["covers_to_utc"])] if extent["covers_from_utc"] else []
    expires = extent["next_start_utc"]
    if extent["last_start_utc"]:
        candidates.append(_inferred(store, extent, zone))
    if not candidates:
        return Observed(tomorrow, tomorrow, "none", expires)
    start = start or min(first for first, _last in candidates)
    if end is None:
        end = max(last for _first, last in candidates)
        if end > tomorrow:
            end = expires = tomorrow
    return Observed(min(start, end), end, "inferred" if extent["last_start_utc"] else "sources", expires)


def _inferred(store: Store, extent: dict[str, Any], zone: str) -> tuple[datetime, datetime]:
    """Whole months, from the one in which the first event ends to the one with the last start."""

    def month_of(moment: datetime) -> date:
        return to_local(moment, zone).date().replace(day=1)

    def start_of(month: date, shift: int = 0) -> datetime:
        return midnight_utc(add_months(month, shift), zone)

    last = month_of(extent["last_start_utc"])
    first = month_of(min(extent["first_end_utc"] or extent["first_start_utc"], extent["last_start_utc"]))
    starts = store.one(
        "core/starts_around",
        month_before_utc=start_of(first, -1),
        month_utc=start_of(first),
        month_after_utc=start_of(first, 1),
    )
    is_busy_before = 0 < starts["in_month_before"] >= starts["in_month"] / 10
    return start_of(first, -1 if is_busy_before else 0), start_of(last, 1)
