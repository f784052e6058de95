"""A spreadsheet holds 30%, 08:30 and a date all as numbers. The cell's format says which it is."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache

from gridrel.ingest.units import split_unit

NOT_CALCULATED = "#UNCALCULATED!"  # stands for a formula whose result the file does not hold
FAILED_FORMULA = r"^(#\w[\w/ ]*[!?]|(?i:#n/a|#н/д)|#GETTING_DATA|Err:[0-9]+)$"
EPOCH_1900, EPOCH_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)
LONGEST_DAYS = 10_000  # a larger number is a date, whatever its format shows

# The formats that a workbook names only by number.
BUILT_IN = {
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((14, 15, 16, 17, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58), "yyyy"),
    22: "yyyy h",
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 34, 35, 45, 46, 47, 55, 56), "h"),
}
_LITERAL = r'"([^"]*)"|\\(.)'


@dataclass(frozen=True)
class CellFormat:
    kind: str = (
        "number"  # or percent, day, date (with a time), or clock for a time of day and a length of time alike
    )
    unit: str = ""  # that the format writes after a number


@lru_cache(maxsize=1000)
def read_format(code: str) -> CellFormat:
    first = re.match(r'(?:"[^"]*"|\\.|[^;])*', code)[0]  # type: ignore[index]
    symbols = re.sub(rf"{_LITERAL}|[_*].|\[(?![hms]+\])[^\]]*\]|general", "", first.lower())
    if "%" in symbols:
        return CellFormat("percent")
    if "y" in symbols:
        return CellFormat("date" if "h" in symbols else "day")
    if re.search("[dhms]", symbols) and not re.search(r"[#?]|(?<![.,0])0", symbols):
        return CellFormat("clock", "d" if "d" in symbols else "")
    # A comma after the last digit shows thousands, so the unit is not that of the number.
    is_scaled = re.search(r"[0#],(?![0#])", symbols)
    literal = "".join(quoted or escaped for quoted, escaped in re.findall(_LITERAL, first))
    return CellFormat() if is_scaled else with_unit(literal)


def with_unit(literal: str) -> CellFormat:
    rest, unit = split_unit(literal)
    return CellFormat(unit=literal.strip() if unit and not rest else "")


def cell_text(number: float, shown_as: CellFormat, epoch: datetime = EPOCH_1900) -> str:
    """The value in full, in a form that has one meaning."""
    if shown_as.kind == "percent":
        return _digits(100 * number) + "%"
    if shown_as.kind == "number":
        return f"{_digits(number)} {shown_as.unit}" if shown_as.unit else f"{number:.15g}"
    if abs(number) < (LONGEST_DAYS if shown_as.kind == "clock" else 1):
        minutes, seconds = divmod(round(abs(number) * 86_400), 60)
        days, minutes = divmod(minutes, 1440) if shown_as.unit else (None, minutes)
        sign = "-" * (number < 0) + ("" if days is None else f"{days} d ")
        return f"{sign}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    # Excel counts a 29 February 1900 that never was.
    number += epoch == EPOCH_1900 and number < 60
    try:
        moment = epoch + timedelta(milliseconds=round(number * 86_400_000))
    except (OverflowError, ValueError):
        return f"{number:.15g}"
    if shown_as.kind == "day" and not number % 1:
        return moment.date().isoformat()
    return moment.isoformat(" ", "milliseconds" if moment.microsecond else "seconds")


def _digits(number: float) -> str:
    """Never with three decimals, which a reader could take for thousands."""
    text = f"{number:.12g}"
    return text + "0" if re.search(r"\.\d{3}$", text) else text
