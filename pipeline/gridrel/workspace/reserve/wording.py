"""Numbers and lists inside notices."""

from collections.abc import Collection

from babel.numbers import format_decimal

from gridrel.model.language import current_language

_NAMES_LISTED = 6


def worded(value: float, decimals: int = 1) -> str:
    """With the separators of the reader's language, and no trailing zeros."""
    return format_decimal(value, "#,##0." + "#" * decimals, locale=current_language())


def listed(names: Collection[str]) -> str:
    return ", ".join(list(names)[:_NAMES_LISTED]) + (", …" if len(names) > _NAMES_LISTED else "")
