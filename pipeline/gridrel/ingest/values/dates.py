"""One date, or one time of day, from its text."""

import re
from datetime import date, datetime
from functools import lru_cache

from gridrel.ingest.vocabulary import month_number

_WEEKDAY = r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\W+"
_YEAR_WORD = r"(\s*(р|г|року|года|рік|год)\.?)?(\s(at|о|об|в))?$"
_ORDINAL = r"(?<=\d)(st|nd|rd|th)\b"
_CLOCK = re.compile(
    r"(\d{1,2})(?:[:.-]([0-5]\d)(?:[:.-]([0-5]\d(?:[.,]\d+)?))?)?\s*(?:([ap])\.?m\.?)?"
    r"\s*([a-z]{1,4})?\s*(?:([+-])([01]?\d)(?::?([0-5]\d))?)?",
    re.ASCII,
)
# ERCOT's "DST" marks the repeated autumn hour, which the order of the rows already tells.
_ZONE_HOURS: dict[str | None, int | None] = {
    **{None: None, "dst": None, "z": 0, "utc": 0, "gmt": 0, "cet": 1, "cest": 2, "eet": 2, "eest": 3},
    **{"msk": 3, "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7},
}


@lru_cache(maxsize=50_000)
def read_date(text: str, order: str, column: str, is_day_needed: bool) -> datetime | None:
    """Midnight of the date, or the moment of a run of digits such as 202403040830."""
    text = re.sub(f"{_WEEKDAY}|{_YEAR_WORD}|{_ORDINAL}", "", text.lower())
    if len(text) > 40 or re.search(r"[^\w\s.,/«»\"'-]", text):
        return None
    numbers = re.findall(r"[0-9]+", text)
    names = re.findall(r"[^\W0-9]+", text)
    try:
        if compact := re.fullmatch(
            r"([0-9]{4})([0-9]{2})([0-9]{2})t?([0-9]{2})?([0-9]{2})?([0-9]{2})?", text
        ):
            year, month, day, hour, minute, second = (int(part or 0) for part in compact.groups())
            midnight = datetime(year, month, day)
            if (hour, minute, second) == (24, 0, 0):
                return datetime.fromordinal(midnight.toordinal() + 1)
            return midnight.replace(hour=hour, minute=minute, second=second)
        if names:
            parts = _with_month_name(numbers, names, is_day_needed)
        elif len(numbers) == 3:
            parts = _in_order(numbers, "ymd" if len(numbers[0]) == 4 else order)
        else:
            parts = None if is_day_needed else _without_day(text, numbers, column)
        if parts is None or len(parts[0]) not in (2, 4) or len(parts[1]) > 2 or len(parts[2]) > 2:
            return None
        return datetime(_full_year(parts[0], column), int(parts[1]), int(parts[2]))
    except ValueError:
        return None


def _in_order(numbers: list[str], order: str) -> tuple[str, str, str]:
    if order == "ymd" and len(numbers[2]) == 4:
        order = "dmy"
    return numbers[order.index("y")], numbers[order.index("m")], numbers[order.index("d")]


def _with_month_name(
    numbers: list[str], names: list[str], is_day_needed: bool
) -> tuple[str, str, str] | None:
    month = month_number(names[0]) if len(names) == 1 else None
    if month and len(numbers) == 2:
        year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
        return year, str(month), day
    return (numbers[0], str(month), "1") if month and len(numbers) == 1 and not is_day_needed else None


def _without_day(text: str, numbers: list[str], column: str) -> tuple[str, str, str] | None:
    if len(numbers) == 2:
        year, month = sorted(numbers, key=len, reverse=True)
        # A spreadsheet turns 2024.10 into 2024.1, so that one says nothing.
        return (year, month, "1") if len(year) == 4 and text != f"{year}.1" else None
    if re.fullmatch("[0-9]{6}", text):
        return text[:4], text[4:], "1"
    return (text, "1", "1") if re.fullmatch("[0-9]{4}", text) and column != "month" else None


def _full_year(digits: str, column: str) -> int:
    if len(digits) == 4:
        return int(digits)
    latest = date.today().year + (10 if column == "commissioned" else 40)
    return latest - (latest - int(digits)) % 100


def read_clock(text: str) -> tuple[float, int | None] | None:
    """Seconds since midnight, up to 24:00, and the offset from UTC in minutes if one is given."""
    found = _CLOCK.fullmatch(" ".join(text.lower().split()))
    if not found or found[5] not in _ZONE_HOURS or (found[6] and not found[2]):
        return None
    hour = int(found[1])
    if found[4]:
        if hour > 12 and found[4] == "a":
            return None
        hour = hour % 12 + (12 if found[4] == "p" else 0) if hour < 24 else 25
    seconds = hour * 3600 + int(found[2] or 0) * 60 + float((found[3] or "0").replace(",", "."))
    named = _ZONE_HOURS[found[5]]
    offset = None if named is None else named * 60
    if found[6]:
        offset = (int(found[7]) * 60 + int(found[8] or 0)) * (-1 if found[6] == "-" else 1)
    return (seconds, offset) if seconds <= 86_400 and abs(offset or 0) <= 14 * 60 else None
