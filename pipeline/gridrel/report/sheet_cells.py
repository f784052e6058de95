"""Typed and formatted cells. Text is always written as a string, never as a formula or a link."""

import math
from datetime import date, datetime
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from gridrel.model.language import current_language
from gridrel.model.tables import Column, Quantity
from gridrel.report.document import Table

HEADER_ROW = 3
MOST_ROWS = 1_048_576 - HEADER_ROW - 1
_DAY_FORMATS = {"en": "d mmm yyyy", "uk": "dd.mm.yyyy"}
_MONTH_FORMATS = {"en": "mmm yyyy", "uk": "mm.yyyy"}
_FIRST_YEAR = 1900  # Excel has no earlier dates
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "heading": {"bold": True, "font_size": 12, "font_color": "#0072B2"},
    "missed": {"bold": True, "font_color": "#B34700"},
    "total": {"bold": True, "top": 1},
    "note": {"font_color": "#586174"},
    "paragraph": {"text_wrap": True, "valign": "top"},
    "header": {
        "bold": True,
        "text_wrap": True,
        "align": "center",
        "valign": "top",
        "bg_color": "#E3EAF3",
        "bottom": 1,
    },
    # The text format keeps "=1+1" as text even after someone edits the cell.
    "text": {"num_format": "@", "indent": 1},
}


class CellWriter:
    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        self._formats: dict[tuple[str, str], Format] = {}

    def style(self, name: str, emphasis: str = "") -> Format:
        """One of the named styles, or else a number format."""
        if (name, emphasis) not in self._formats:
            properties = _STYLES.get(name, {"num_format": name}) | _STYLES.get(emphasis, {})
            self._formats[name, emphasis] = self._workbook.add_format(properties)
        return self._formats[name, emphasis]

    def write_table(self, sheet: Worksheet, table: Table, headers: list[str]) -> None:
        for column, header in enumerate(headers):
            sheet.write_string(HEADER_ROW, column, header, self.style("header"))
        for number, row in enumerate(table.answer.head(MOST_ROWS).rows()):
            for column, (name, value) in enumerate(row.values.items()):
                emphasis = table.emphasis.get((number, name), "")
                self._write(sheet, HEADER_ROW + 1 + number, column, row.column(name), value, emphasis)

    def _write(
        self, sheet: Worksheet, row: int, column: int, declared: Column, value: Any, emphasis: str = ""
    ) -> None:
        """An undefined value leaves the cell empty."""
        if value is None or (isinstance(value, float) and not math.isfinite(value)):
            return
        style = declared.quantity.style
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif isinstance(value, int | float):
            sheet.write_number(
                row, column, value, self.style(_number_format(declared.quantity, value), emphasis)
            )
        elif isinstance(value, date) and value.year > _FIRST_YEAR:
            pattern = _DAY_FORMATS[current_language()]
            if isinstance(value, datetime):
                value, pattern = value.replace(tzinfo=None), f"{pattern} hh:mm"
            sheet.write_datetime(row, column, value, self.style(pattern))
        elif style == "month":
            sheet.write_datetime(row, column, date.fromisoformat(f"{value}-01"), self.style(month_format()))
        else:
            text = declared.cell(value)
            # Excel shows a long cell in the text format as ####.
            sheet.write_string(row, column, text, self.style("text") if len(text) < 255 else None)


def _number_format(quantity: Quantity, value: float) -> str:
    if quantity.style == "percent":
        return f"0.{'0' * (quantity.digits - 1)}%"
    if abs(value) >= 10 ** (quantity.digits - 1) or value == round(value):
        return "#,##0"
    if abs(value) < 1e-6:
        return "0.00E+00"
    return "0." + "0" * (quantity.digits - 1 - math.floor(math.log10(abs(value))))


def month_format() -> str:
    return _MONTH_FORMATS[current_language()]
