"""A frame as aligned text. No figure is ever cut short to fit, and users' text is never read as markup."""

import math
import re
import shutil
import textwrap
from collections.abc import Container
from datetime import datetime
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import polars as pl

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_UNDEFINED = "-"


def printable(text: str, keep: str = "") -> str:
    """Control characters in a file must not steer the terminal."""
    if text.isprintable():
        return text
    return _CONTROL.sub(lambda match: match[0] if match[0] in keep else " ", text)


def text_table(frame: "pl.DataFrame", mixed: Container[str] = (), rounded: Container[str] = ()) -> str:
    """Each row of a `mixed` column has its own decimals. A `rounded` one keeps to its three digits."""
    if frame.is_empty():
        return "(no rows)"
    columns = {
        column.name: _each_alone(column)
        if column.name in mixed
        else _cells(column, 3 if column.name in rounded else 4)
        for column in frame.iter_columns()
        if column.name != "note"
    }
    footnotes: dict[str, int] = {}
    if "note" in frame.columns and any(frame["note"]):
        marks = [
            f"[{footnotes.setdefault(note, len(footnotes) + 1)}]" if note else "" for note in frame["note"]
        ]
        columns["note"] = marks
    widths = {name: max(len(name), *map(len, cells)) for name, cells in columns.items()}
    terminal = shutil.get_terminal_size((120, 24)).columns
    if frame.height == 1 and sum(widths.values()) + 2 * len(widths) > terminal:
        name_width = max(map(len, columns))
        lines = [f"{name:<{name_width}}  {cells[0]}" for name, cells in columns.items()]
    else:
        numeric = {name for name, dtype in frame.schema.items() if dtype.is_numeric()}
        aligned = [
            _padded([printable(name), "-" * widths[name], *cells], widths[name], to_right=name in numeric)
            for name, cells in columns.items()
        ]
        lines = ["  ".join(row).rstrip() for row in zip(*aligned, strict=True)]
    for note, number in footnotes.items():
        lines.append(textwrap.fill(f"[{number}] {printable(note)}", terminal, subsequent_indent="    "))
    return "\n".join(lines)


def _padded(cells: list[str], width: int, *, to_right: bool) -> list[str]:
    pad = str.rjust if to_right else str.ljust
    return [pad(cell, width) for cell in cells]


def _cells(column: "pl.Series", digits: int = 4) -> list[str]:
    values = column.to_list()
    if column.dtype.is_integer():
        return [_UNDEFINED if value is None else str(value) for value in values]
    if not column.dtype.is_float():
        return [_text(value) for value in values]
    finite = [value for value in values if value is not None and math.isfinite(value)]
    largest = max(map(abs, finite), default=0)
    decimals = 0 if all(value == round(value) for value in finite) else _decimals(largest, digits)
    return [
        _UNDEFINED if value is None or not math.isfinite(value) else _number(value, decimals)
        for value in values
    ]


def _each_alone(column: "pl.Series") -> list[str]:
    return [_cells(column.slice(row, 1))[0] for row in range(len(column))]


def _decimals(largest: float, digits: int) -> int:
    """So many significant digits for a column's largest value."""
    return min(max(digits - 1 - math.floor(math.log10(largest)), 0), 7)


def _number(value: float, decimals: int) -> str:
    if 0 < abs(value) < 1 and abs(value) < 10.0 ** (2 - decimals):
        return f"{value:#.3g}"
    # Nearly 1 is not 1: an availability shows the digits in which it falls short.
    if 0.999 < value < 1 and decimals >= 3:
        decimals = min(2 - math.floor(math.log10(1 - value)), 15)
    return f"{value:,.{decimals}f}"


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime):
        return value.strftime("%Y-%m-%d %H:%M")
    return _UNDEFINED if value is None else printable(str(value))
