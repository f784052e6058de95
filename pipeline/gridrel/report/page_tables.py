"""A table's cells as the page words them."""

from dataclasses import dataclass
from typing import Any

from gridrel.charts import labels
from gridrel.model import formats
from gridrel.model.language import _
from gridrel.report.document import Table
from gridrel.report.wording import share_with_interval, shortened

_LONGEST_CELL = 240
_LONGEST_UNBROKEN = 14
_LONGEST_WORD = 24
_WIDEST_AMOUNT = 1e9


@dataclass(frozen=True)
class _Cell:
    text: str
    style: str  # a class of report.css


def headers(table: Table, currency: str | None) -> list[_Cell]:
    return [_cell(table, name, table.header(name, currency)) for name in table.columns]


def rows(table: Table, currency: str | None) -> list[list[_Cell]]:
    shown = table.frame.slice(0, table.top).iter_rows(named=True)
    return [
        [
            _cell(table, name, text, table.emphasis.get((number, name), ""))
            for name, text in _texts(table, row, currency).items()
        ]
        for number, row in enumerate(shown)
    ]


def _texts(table: Table, row: dict[str, Any], currency: str | None) -> dict[str, str]:
    texts = {name: _text(table, name, row, currency) for name in table.columns}
    amounts = {name: row[name] for name in table.columns if isinstance(row[name], float)}
    # Nine sums of hryvnias, side by side, are wider than the paper.
    if table.groups and max(map(abs, amounts.values()), default=0) >= _WIDEST_AMOUNT:
        texts |= {name: formats.number(amount / 1e6, 1) for name, amount in amounts.items()}
        texts["figure"] = _("{name} (millions)").format(name=texts["figure"])
    return texts


def _cell(table: Table, column: str, text: str, emphasis: str = "") -> _Cell:
    """Numbers, dates and short names stay on one line; only a very long word may be broken."""
    dtype = table.frame.schema[column]
    if dtype.is_numeric():
        style = "number"
    elif dtype.is_temporal() or len(text) <= _LONGEST_UNBROKEN:
        style = "brief"
    else:
        style = "long" if any(len(word) > _LONGEST_WORD for word in text.split()) else "words"
    return _Cell(text, f"{style} {emphasis}".strip())


def _text(table: Table, column: str, row: dict[str, Any], currency: str | None) -> str:
    if column == "figure":
        return labels.label(row[column], currency)
    kind = labels.describe(column).kind
    if kind == "percent":
        return share_with_interval(row, column)
    low, high = row.get(f"{column}_low"), row.get(f"{column}_high")
    if isinstance(high, int):
        return f"{formats.amount(row[column])} ({formats.number(low)}–{formats.number(high)})"
    if high is not None:
        return formats.estimate(row[column], low, high)
    text = labels.cell(table.format_of(column, row), row[column])
    return shortened(text, _LONGEST_CELL)


def remainder(table: Table) -> str:
    if table.top is None or table.frame.height <= table.top:
        return ""
    return _("The first {shown} of {rows} rows. The workbook has them all.").format(
        shown=formats.number(table.top), rows=formats.number(table.frame.height)
    )
