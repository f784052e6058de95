"""Pieces of the report's sentences."""

import re
from collections.abc import Iterable, Sequence
from os.path import commonprefix

from babel.lists import format_list

from gridrel.model.language import _, current_language

_LONGEST_NAME = 60


def enumerated(items: Iterable[str]) -> str:
    """a, b and c."""
    return format_list(list(items), locale={"en": "en_GB"}.get(current_language(), current_language()))


def shortened(text: str, length: int = _LONGEST_NAME) -> str:
    """A cause may be a whole paragraph in the log."""
    return text if len(text) <= length else text[: length - 1] + "…"


def told_apart(names: Sequence[str]) -> list[str]:
    """Shortened, and without a long beginning that all share, as a regulator's causes do."""
    shared = re.sub(r"\w*$", "", commonprefix(names))  # noqa: RUF071 (these are not paths)
    is_cut = len(names) > 1 and len(shared) > _LONGEST_NAME / 3 and shared not in names
    return [shortened(f"…{name.removeprefix(shared)}" if is_cut else name) for name in names]


def steps_meaning() -> str:
    return _(
        "Undersupply is the lost energy that was needed, and that other units did not make up. Outage beyond "
        "the reserve is the part that the reserve would not cover at the peak. Load is shed only if the "
        "demand is high at that hour."
    )


def horizon(months: int) -> str:
    return _("within a month") if months == 1 else _("within {months} months", months=months)


def risk_meaning(clock: str, months: int) -> str:
    sentence = (
        _("An asset's risk is the chance that its life ends {horizon}, times what a failure would cost.")
        if clock == "life"
        else _(
            "An asset's risk is its expected loss {horizon}: from failures, deratings and outages under way."
        )
    )
    return sentence.format(horizon=horizon(months))
