"""Numbers and dates as the reader's language writes them, with only the digits they have earned."""

import math
from datetime import date, datetime
from functools import cache
from typing import TypeGuard

from gridrel.model.language import _, current_language

MISSING = "–"
MILLION = 1e6
LEAST_IN_GWH = 10_000

# British English puts the day first and counts 24 hours, as control rooms do.
_LOCALES = {"en": "en_GB", "uk": "uk_UA"}
_SMALLEST_PLAIN = 1e-4
_RAREST_PERCENT = 1e-5  # as a ratio: below it a share is "1 in 120,000", and this near to 1 it is "≈100%"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def separators() -> str:
    """The decimal mark followed by the thousands mark, as Plotly wants them."""
    return _separators(_locale())


@cache
def _separators(locale: str) -> str:
    from babel import numbers

    return numbers.get_decimal_symbol(locale) + numbers.get_group_symbol(locale)


def number(value: float | None, decimals: int = 0, *, signed: bool = False) -> str:
    """A fixed count of decimals: 12,225 or 12 225. What rounds to zero carries no sign."""
    if not _is_defined(value):
        return MISSING
    digits = f"{abs(value):,.{decimals}f}"
    sign = "" if not digits.strip("0.,") else "−" if value < 0 else "+" if signed else ""
    return sign + digits.translate(str.maketrans(".,", separators()))


def trimmed(value: float) -> str:
    """A number as it was given, with no trailing zeros: 1,250.5."""
    return number(value, 6).rstrip("0").rstrip(separators()[0])


def significant(value: float | None, digits: int = 3) -> str:
    """An estimate cut to its leading digits: 1,290 or 0.000776 or 2.10×10⁻⁹."""
    if not _is_defined(value):
        return MISSING
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if abs(value) < _SMALLEST_PLAIN:
        return f"{number(float(mantissa), digits - 1)}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    return number(float(f"{mantissa}e{exponent}"), max(digits - 1 - int(exponent), 0))


def amount(value: float | None, digits: int = 3) -> str:
    """A measured total (hours, MW, MWh, money): whole units, with decimals only while it is small."""
    if not _is_defined(value):
        return MISSING
    if abs(value) >= 10 ** (digits - 1) or value == round(value):
        return number(value)
    return number(value, 1) if abs(value) >= 1 else significant(value, 2)


def compact(value: float | None, *, signed: bool = False) -> str:
    """A large amount for a headline: 45,300 or 1.23 m or 1,23 млн."""
    if not _is_defined(value):
        return MISSING
    plus = "+" if signed and value > 0 else ""
    for size, pattern in ((1e9, _("{number} bn")), (MILLION, _("{number} million"))):
        if abs(value) >= size * 0.9995:
            return plus + pattern.format(number=significant(value / size))
    return plus + amount(value)


def energy(mwh: float | None, *, signed: bool = False, beside: float = 0) -> str:
    """For a sentence: 850 MWh or 56.8 GWh. It is in GWh too if the amount `beside` it is."""
    if not _is_defined(mwh):
        return MISSING
    pattern, value = (
        (_("{number} GWh"), mwh / 1000) if max(abs(mwh), beside) >= LEAST_IN_GWH else (_("{number} MWh"), mwh)
    )
    return pattern.format(number=compact(value, signed=signed)).replace(" ", "\N{NO-BREAK SPACE}")


def percent(ratio: float | None, decimals: int = 1, *, signed: bool = False) -> str:
    """A ratio from 0 to 1. It gains decimals rather than pass for exactly 0% or 100%."""
    if not _is_defined(ratio):
        return MISSING
    gap = min(abs(ratio), abs(1 - ratio)) * 100
    if not signed and (extreme := _extreme_share(ratio)):
        return extreme
    if not signed and 1e-9 < gap < 10**-decimals:
        decimals = 1 - math.floor(math.log10(gap))
    return number(ratio * 100, decimals, signed=signed) + "%"


def _extreme_share(ratio: float) -> str | None:
    """A row of zeros or of nines cannot be read."""
    if 0 < ratio < _RAREST_PERCENT:
        return _("1 in {number}", number=compact(float(f"{1 / ratio:.1e}"))) if ratio > 1e-11 else "≈0%"
    return "≈100%" if 0 < 1 - ratio < _RAREST_PERCENT else None


def points(difference: float | None, decimals: int = 1) -> str:
    """A difference of two ratios, in percentage points: +1.2 pp."""
    if not _is_defined(difference):
        return MISSING
    return _("{number} pp", number=number(difference * 100, decimals, signed=True))


def money(value: float | None, currency: str | None = None) -> str:
    return f"{compact(value)} {currency}" if currency and _is_defined(value) else compact(value)


def month(text: str | None, *, short: bool = False) -> str:
    """ "2024-03" as March 2024, or Mar 2024."""
    if not text:
        return MISSING
    return _date_as(date.fromisoformat(f"{text}-01"), "LLL y" if short else "LLLL y")


def day(value: date | None) -> str:
    if value is None:
        return MISSING
    return _date_as(value, "d MMM y" if current_language() == "en" else "dd.MM.y")


def day_in_notice(value: date) -> str:
    """English notices also go to the command line, where a day is written as --from takes it."""
    return value.isoformat() if current_language() == "en" else day(value)


def moment(value: datetime | None) -> str:
    """A time as it stands: convert it to the workspace's zone first."""
    return MISSING if value is None else f"{day(value.date())} {value:%H:%M}"


def _date_as(value: date, pattern: str) -> str:
    from babel import dates

    return dates.format_date(value, pattern, _locale())


def _locale() -> str:
    return _LOCALES[current_language()]


def _is_defined(value: float | None) -> TypeGuard[float]:
    return value is not None and math.isfinite(value)


def interval(
    value: float | None, low: float | None, high: float, *, is_share: bool = False, is_brief: bool = False
) -> tuple[str, str]:
    """An estimate and its interval, "1,290" and "870–2,010": rounded to the second digit of its width."""
    width = (high - (low or 0)) * (100 if is_share else 1)
    decimals = 1 - math.floor(math.log10(width)) if 0 < width < math.inf else 0

    def written(figure: float | None) -> str:
        if not _is_defined(figure):
            return MISSING
        if is_share:
            # As in `percent`, what is nearly 100% keeps the digits in which it falls short.
            wanted = decimals if (value or 0) > 0.999 else decimals - 1
            return _bounded_percent(figure, min(max(wanted, 1), 4))
        if isinstance(figure, int):
            return number(figure)
        if is_brief and abs(figure) >= MILLION:
            return compact(figure)
        # A wide interval must not round a small figure away to zero.
        if abs(figure) < max(10.0 ** (1 - decimals), _SMALLEST_PLAIN):
            return significant(figure, 2)
        return number(round(figure, decimals), max(decimals, 0))

    if low is None:
        return written(value), f"≤ {written(high)}"
    ends = written(low), written(high)
    if ends[0] == ends[1]:
        return written(value), ""
    return written(value), (" – " if any(mark in "".join(ends) for mark in "<>−≈× ") else "–").join(ends)


def _bounded_percent(ratio: float, decimals: int) -> str:
    """What is nearly certain must not round to certain."""
    step = 10**-decimals
    if extreme := _extreme_share(ratio):
        return extreme
    if 0 < ratio * 100 < step:
        return f"<{number(step, decimals)}%"
    if 100 - step < ratio * 100 < 100:
        return f">{number(100 - step, decimals)}%"
    return f"{number(ratio * 100, decimals)}%"
