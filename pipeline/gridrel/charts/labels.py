"""What each column is called, what it means and how its values are written.

Each module `charts/*_labels.py` declares its topic's columns in a dict named LABELS.
"""

import importlib
import pkgutil
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import cache
from typing import Any, Literal

from gridrel import charts
from gridrel.model import formats
from gridrel.model.language import _

# amount: a measured total. estimate: three significant digits. percent: a ratio from 0 to 1.
# sentence: one of our own messages, marked with N_ and translated where it is shown.
# column: the name of a column. figure: a value of the column that its row's `figure` names.
Kind = Literal[
    "text", "sentence", "count", "amount", "estimate", "percent", "money", "month", "column", "figure"
]


@dataclass(frozen=True)
class Label:
    name: str  # with its unit: "Lost energy, MWh"
    kind: Kind = "text"
    explanation: str = ""
    values: Mapping[str, str] = field(default_factory=dict)  # words for a column of codes
    is_forecast: bool = False  # an amount or money that has earned only three digits


def label(column: str, currency: str | None = None) -> str:
    """The column's translated name. `x_low` and `x_high` are named after `x`."""
    found = describe(column)
    name = _(found.name)
    if found.kind == "money" and currency:
        name = f"{name}, {currency}"
    if column not in _declared():
        if column.endswith("_low"):
            return _("{name}: lower bound").format(name=name)
        if column.endswith("_high"):
            return _("{name}: upper bound").format(name=name)
    return name


def explanation(column: str) -> str:
    return _(describe(column).explanation)


def cell(column: str, value: Any) -> str:
    """One value of the column as plain text in the reader's language."""
    found = describe(column)
    if value is None:
        return formats.MISSING
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, datetime):
        return formats.moment(value)
    if isinstance(value, date):
        return formats.day(value)
    if isinstance(value, int | float):
        return formats.significant(value) if found.is_forecast else _number(found.kind, value)
    if found.kind == "month":
        return formats.month(value, short=True)
    if found.kind == "column":
        return label(value)
    if value in found.values:
        return _(found.values[value])
    return _(value) if found.kind == "sentence" else str(value)


def cell_in(row: Mapping[str, Any], column: str) -> str:
    """The same as `cell`, for tables in which each row is about another figure."""
    is_of_figure = describe(column).kind == "figure" and "figure" in row
    return cell(row["figure"] if is_of_figure else column, row[column])


def brief(column: str, value: Any) -> str:
    """The same as `cell`, for a headline: millions are named, not written out."""
    is_size = describe(column).kind in ("amount", "money", "estimate")
    return formats.compact(value) if is_size and abs(value or 0) >= 1e6 else cell(column, value)


def rough(column: str, value: float | None) -> str:
    """An estimate whose interval is wide."""
    return formats.significant(value, 2)


def with_interval(row: Mapping[str, Any], column: str, *, is_brief: bool = False) -> tuple[str, str]:
    """The value, and its interval if the row has one. A wide interval costs an estimate its third digit."""
    value, low, high = row[column], row.get(f"{column}_low"), row.get(f"{column}_high")
    if high is None:
        return brief(column, value) if is_brief else cell_in(row, column), ""
    is_rough = (
        describe(column).kind == "estimate" and value and low is not None and high - low > abs(value) / 5
    )
    write = rough if is_rough else brief if is_brief else cell
    texts = [write(column, figure) for figure in (value, low, high)]
    return texts[0], f"≤ {texts[2]}" if low is None else f"{texts[1]} – {texts[2]}"


def describe(column: str) -> Label:
    declared = _declared()
    if column in declared:
        return declared[column]
    stem = column.removesuffix("_low").removesuffix("_high")
    return replace(declared[stem], explanation="") if stem in declared else Label(stem)


def _number(kind: Kind, value: float) -> str:
    if kind == "percent":
        return formats.percent(value)
    if kind in ("count", "amount", "money"):
        return formats.amount(value)
    return str(value) if kind == "text" and isinstance(value, int) else formats.significant(value)


@cache
def _declared() -> dict[str, Label]:
    topics = (module.name for module in pkgutil.iter_modules(charts.__path__))
    labels: dict[str, Label] = {}
    for topic in sorted(topic for topic in topics if topic.endswith("_labels")):
        labels |= importlib.import_module(f"{charts.__name__}.{topic}").LABELS
    return labels
