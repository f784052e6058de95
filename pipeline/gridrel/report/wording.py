"""Pieces of the report's sentences."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from babel.lists import format_list

from gridrel.model import formats
from gridrel.model.language import _, current_language

_LONGEST_NAME = 60


def listed(items: Iterable[str]) -> str:
    """a, b and c."""
    return format_list(list(items), locale={"en": "en_GB"}.get(current_language(), current_language()))


def shortened(text: str, length: int = _LONGEST_NAME) -> str:
    """A cause may be a whole paragraph in the log."""
    return text if len(text) <= length else text[: length - 1] + "…"


def horizon(months: int) -> str:
    return _("within a month") if months == 1 else _("within {months} months").format(months=months)


def share_with_interval(row: Mapping[str, Any], column: str) -> str:
    """97.3% (96.1%–98.2%), with only the decimals that the interval earns."""
    share, low, high = row[column], row.get(f"{column}_low"), row.get(f"{column}_high")
    if low is None or high is None or high - low < 1e-9:
        return formats.percent(share)
    decimals = min(max(-math.floor(math.log10((high - low) * 100)), 1), 6)
    middle, lower, upper = (_share(figure, decimals) for figure in (share, low, high))
    return f"{middle} ({lower}–{upper})".replace("–>", " – >")


def _share(share: float | None, decimals: int) -> str:
    """What is nearly certain must not round to certain."""
    step = 10**-decimals / 100
    if share is not None and 0 < share < step:
        return f"<{formats.number(step * 100, decimals)}%"
    if share is not None and 1 - step < share < 1:
        return f">{formats.number(100 - step * 100, decimals)}%"
    return formats.percent(share, decimals)
