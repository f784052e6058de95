"""Pieces of the report's sentences."""

from collections.abc import Iterable, Mapping
from typing import Any

from babel.lists import format_list

from gridrel.charts import formats
from gridrel.model.language import current_language

_LONGEST_NAME = 60


def listed(items: Iterable[str]) -> str:
    """a, b and c."""
    return format_list(list(items), locale={"en": "en_GB"}.get(current_language(), current_language()))


def shortened(text: str, length: int = _LONGEST_NAME) -> str:
    """A cause may be a whole paragraph in the log."""
    return text if len(text) <= length else text[: length - 1] + "…"


def share_with_interval(row: Mapping[str, Any], column: str) -> str:
    """97.3% (96.1%–98.2%)."""
    share, low, high = row[column], row.get(f"{column}_low"), row.get(f"{column}_high")
    if low is None or high is None or low == high:
        return formats.percent(share)
    return f"{formats.percent(share)} ({formats.percent(low)}–{formats.percent(high)})"
