"""A length of time written in parts: 39:30, 1 days 02:30:00, 2 год 30 хв, PT2H30M."""

import re
from datetime import date

from gridrel.ingest.units import factor_for, split_unit

_CLOCK = re.compile(r"(?:(.*?)[\s,]*)??(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?", re.ASCII)
_PART = r"(\d{1,9}(?:[.,]\d+)?)\s*([^\W\d]+)\.?[\s,]*"
_ISO = re.compile(r"P(\d+D)?(?:T((?:[\d.]+[HMS])+))?", re.ASCII)
_PARTS_IN_HEADERS = {
    **dict.fromkeys(("dd", "d", "дд"), "d"), **dict.fromkeys(("hh", "h", "чч", "гг", "год", "ч"), "h"),
    **dict.fromkeys(("mm", "min", "мм", "хх", "хв", "мин"), "min"), **dict.fromkeys(("ss", "сс"), "s"),
}  # fmt: skip
_SHORT_UNITS = {"m": "min", "м": "min", "д": "d", "г": "h", "с": "s"}  # beside others, m is not a metre


def read_length(text: str) -> float | None:
    """In hours."""
    if len(text) > 60:
        return None
    if iso := _ISO.fullmatch(text):
        return _sum_of_parts("".join(iso.groups("")))
    if not (clock := _CLOCK.fullmatch(text)):
        return _sum_of_parts(text)
    days_h = _whole_days_h(clock[1]) if clock[1] else 0
    if days_h is None:
        return None
    return days_h + int(clock[2]) + int(clock[3]) / 60 + round(float(clock[4] or 0)) / 3600


def parts_in_header(header: str) -> list[str]:
    """The units that a header gives the parts of its cells, as "(mm:ss)" does."""
    part = f"(?:{'|'.join(_PARTS_IN_HEADERS)})"
    found = re.search(rf"\b{part}(?:[:.]{part})+\b", header.lower())
    return [_PARTS_IN_HEADERS[each] for each in re.split("[:.]", found[0])] if found else []


def spelt_in(text: str, units: list[str]) -> str:
    """The text as it is, unless it has just those parts."""
    if not re.fullmatch(r"[0-9]+([:.,][0-9]{1,2})*", text) or len(parts := re.split("[:.,]", text)) != len(
        units
    ):
        return text
    if ":" not in text:  # as a number, 1.50 has lost its last 0
        parts[-1] = parts[-1].ljust(2, "0")
    if int(parts[-1]) >= 60:
        return text + " ?"
    return " ".join(f"{number} {unit}" for number, unit in zip(parts, units, strict=True))


def _whole_days_h(text: str) -> float | None:
    if re.fullmatch(r"[0-9]+\.", text):  # .NET writes 1.02:30:00
        return 24 * int(text[:-1])
    if not re.fullmatch(r"(1899|1900)-\d\d-\d\d", text):
        return _sum_of_parts(text)
    try:  # a length from Excel, taken for a date by whatever exported it
        day = date.fromisoformat(text)
    except ValueError:
        return None
    return 24 * ((day - date(1899, 12, 31)).days + (day >= date(1900, 3, 1)))  # Excel has a 29 February 1900


def _sum_of_parts(text: str) -> float | None:
    if not re.fullmatch(f"(?:{_PART})+", text):
        return None
    hours = 0.0
    for number, spelling in re.findall(_PART, text.lower()):
        unit = split_unit(_SHORT_UNITS.get(spelling, spelling))[1]
        if not (factor := unit and factor_for("duration_h", unit)):
            return None
        hours += float(number.replace(",", ".")) * factor
    return hours
