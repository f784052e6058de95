"""A table's cells as text, the same on the page and in Word."""

from dataclasses import dataclass

from gridrel.model import formats
from gridrel.model.answer import Answer, Row
from gridrel.model.language import _
from gridrel.model.reading_units import for_reading
from gridrel.report.document import Table
from gridrel.report.wording import shortened

_LONGEST_CELL = 240
_LONGEST_UNBROKEN = 14
_LONGEST_WORD = 24
_WIDEST_AMOUNT = 1e9


@dataclass(frozen=True)
class Cell:
    text: str
    style: str  # a class of report.css


def headers(table: Table) -> list[Cell]:
    shown = _shown(table)
    return [_cell(table, name, table.headers.get(name) or shown.title(name)) for name in table.columns]


def cells(table: Table) -> list[list[Cell]]:
    return [
        [
            _cell(table, name, text, table.emphasis.get((number, name), ""))
            for name, text in _texts(table, row).items()
        ]
        for number, row in enumerate(_shown(table).rows())
    ]


def _shown(table: Table) -> Answer:
    return for_reading(table.answer.head(table.top or len(table.answer)), table.columns)


def _texts(table: Table, row: Row) -> dict[str, str]:
    texts = {name: shortened(row.text(name), _LONGEST_CELL) for name in table.columns}
    amounts = {name: row[name] for name in table.columns if isinstance(row[name], float)}
    # Nine sums of hryvnias, side by side, are wider than the paper.
    if table.groups and max(map(abs, amounts.values()), default=0) >= _WIDEST_AMOUNT:
        texts |= {name: formats.number(amount / formats.MILLION, 1) for name, amount in amounts.items()}
        texts["figure"] = _("{name} (millions)", name=texts["figure"])
    return texts


def _cell(table: Table, column: str, text: str, emphasis: str = "") -> Cell:
    """Numbers, dates and short names stay on one line; only a very long word may be broken."""
    dtype = table.answer[column].dtype
    if dtype.is_numeric():
        style = "number"
    elif dtype.is_temporal() or len(text) <= _LONGEST_UNBROKEN:
        style = "brief"
    else:
        style = "long" if any(len(word) > _LONGEST_WORD for word in text.split()) else "words"
    return Cell(text, f"{style} {emphasis}".strip())


def remainder(table: Table) -> str:
    if table.top is None or len(table.answer) <= table.top:
        return ""
    return _(
        "The first {shown} of {rows} rows. The workbook has them all.",
        shown=formats.number(table.top),
        rows=formats.number(len(table.answer)),
    )
