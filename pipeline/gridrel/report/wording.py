"""Pieces of the report's sentences."""

from collections.abc import Iterable

from babel.lists import format_list

from gridrel.model.language import _, current_language

_LONGEST_NAME = 60


def enumerated(items: Iterable[str]) -> str:
    """a, b and c."""
    return format_list(list(items), locale={"en": "en_GB"}.get(current_language(), current_language()))


def shortened(text: str, length: int = _LONGEST_NAME) -> str:
    """A cause may be a whole paragraph in the log."""
    return text if len(text) <= length else text[: length - 1] + "…"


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
