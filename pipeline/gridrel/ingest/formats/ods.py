"""OpenDocument spreadsheets. Each cell states its type, and equal rows or cells are written once."""

import io
import re
import zipfile
from datetime import datetime, timedelta

from gridrel.ingest.formats.cell_formats import EPOCH_1900, NOT_CALCULATED, CellFormat, cell_text, with_unit
from gridrel.ingest.formats.grid import Merge
from gridrel.ingest.formats.sheets import Sheet, check_extent, sheet_of, xml_parser
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message

_CELLS = ("table:table-cell", "table:covered-table-cell")
_NOT_THE_VALUE = ("office:annotation", "draw:frame", "draw:custom-shape", "table:shapes")
_SPACES = {"text:s": " ", "text:tab": " ", "text:line-break": "\n", "text:p": "\n"}
_PERIOD = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_TRUTHS = ("TRUE", "FALSE", "ІСТИНА", "ХИБНІСТЬ", "ИСТИНА", "ЛОЖЬ")
_MOST_COLUMNS = 16_384


def ods_sheets(file: str, content: bytes) -> list[Sheet]:
    reader = _Reader(file)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {name.lower(): name for name in archive.namelist()}
        manifest = members.get("meta-inf/manifest.xml")
        if manifest and b"encryption-data" in archive.read(manifest):
            raise GridrelError(Message("password", file=file))
        for name in filter(members.__contains__, ("styles.xml", "content.xml")):
            parser = xml_parser()
            parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
            parser.CharacterDataHandler = reader.characters
            with archive.open(members[name]) as document:
                parser.ParseFile(document)
    return reader.sheets


def _shows_hundredths(shown: str, number: float) -> bool:
    """A format with several parts leaves the cell's type a plain number."""
    digits = re.search(r"\d+([.,]\d+)?", shown)
    value = float(digits[0].replace(",", ".")) if digits else 0
    return abs(value - 100 * abs(number)) < abs(value - abs(number))


class _Reader:
    def __init__(self, file: str) -> None:
        self.sheets: list[Sheet] = []
        self._file, self._epoch, self._ignored = file, EPOCH_1900, 0
        self._style = ""  # the one being defined
        self._literals: dict[str, str] = {}  # of each format of numbers
        self._format_of: dict[str, str] = {}  # by the style of a cell
        self._hidden_styles: set[str] = set()
        self._text: list[str] | None = None
        self._cell: dict[str, str] = {}
        self._row: list[str] = []
        self._begin_sheet({})

    def start(self, tag: str, values: dict[str, str]) -> None:
        self._ignored += tag in _NOT_THE_VALUE
        if self._ignored:
            return
        if tag in _CELLS:
            self._cell, self._text = values, []
        elif tag in _SPACES:
            self.characters(_SPACES[tag])
        elif tag == "table:table-row":
            self._row, self._place = [], 0
            self._row_repeats = int(values.get("table:number-rows-repeated", 1))
        elif tag == "table:table-column":
            count = min(int(values.get("table:number-columns-repeated", 1)), _MOST_COLUMNS)
            room = _MOST_COLUMNS - len(self._column_styles)
            self._column_styles += [values.get("table:default-cell-style-name", "")] * min(count, room)
        elif tag == "table:table":
            self._begin_sheet(values)
        elif tag == "table:null-date":
            self._epoch = datetime.fromisoformat(values.get("table:date-value", "1899-12-30"))
        else:
            self._define_style(tag, values)

    def characters(self, text: str) -> None:
        if self._text is not None and not self._ignored:
            self._text.append(text)

    def end(self, tag: str) -> None:
        if self._ignored:
            self._ignored -= tag in _NOT_THE_VALUE
        elif tag in _CELLS:
            self._end_cell(self._taken_text())
        elif tag == "number:text":
            self._literals[self._style] = self._literals.get(self._style, "") + self._taken_text()
        elif tag == "table:table-row":
            self._height += self._row_repeats
            if self._row:
                check_extent(self._file, self._height, self._width)
                self._rows += [[]] * (self._height - self._row_repeats - len(self._rows))
                self._rows += [self._row] * self._row_repeats
        elif tag == "table:table":
            is_hidden = self._sheet.get("table:style-name") in self._hidden_styles
            self.sheets.append(
                sheet_of(self._sheet.get("table:name", ""), self._rows, is_hidden, self._merges, self._epoch)
            )

    def _begin_sheet(self, values: dict[str, str]) -> None:
        self._sheet = values
        self._rows: list[list[str]] = []
        self._merges: list[Merge] = []
        self._column_styles: list[str] = []
        self._height = self._width = self._place = self._row_repeats = 0

    def _define_style(self, tag: str, values: dict[str, str]) -> None:
        if "style:name" in values:
            self._style = values["style:name"]
            self._format_of[self._style] = values.get("style:data-style-name", "")
        elif tag == "number:text":
            self._text = []
        elif "number:display-factor" in values:  # it shows thousands, so its unit is not the number's
            self._literals[self._style] = "scaled"
        elif values.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def _taken_text(self) -> str:
        text, self._text = "".join(self._text or ()), None
        return text

    def _end_cell(self, shown: str) -> None:
        count = int(self._cell.get("table:number-columns-repeated", 1))
        if (height := int(self._cell.get("table:number-rows-spanned", 1))) > 1:
            self._merges.append(Merge(self._place, self._height + 1, self._height + height))
        if text := self._value(shown):
            self._width = max(self._width, self._place + count)
            check_extent(self._file, self._height + self._row_repeats, self._width)
            self._row += [""] * (self._place - len(self._row)) + [text] * count
        self._place += count

    def _date(self, value: str, shown: str) -> str:
        days = (
            (datetime.fromisoformat(value[:19]) - self._epoch) / timedelta(days=1)
            if value[:3] in ("189", "190")
            else -1
        )
        if 0 <= days < 366 and ":" in shown:  # a length of time, in a format that counts days
            return cell_text(days, CellFormat("clock", "d" if days >= 1 else ""))
        day, _mark, clock = value.partition("T")
        if ":" in shown:
            return f"{day} {clock or '00:00:00'}"
        return f"{day} {clock}" if clock.strip("0:.") else day

    def _value(self, shown: str) -> str:
        cell, has_paragraph, shown = self._cell, bool(shown), shown.strip()
        kind = cell.get("office:value-type")
        if "table:formula" in cell and shown.startswith(("#", "Err:")):
            return shown  # some programs give a failed formula the value 0
        if kind == "date":
            return self._date(cell["office:date-value"], shown)
        if kind == "time" and (period := _PERIOD.fullmatch(cell["office:time-value"])):
            days, hours, minutes, seconds = (float(part or 0) for part in period.groups()[1:])
            length = timedelta(days, seconds, minutes=minutes, hours=hours) / timedelta(days=1)
            return cell_text(-length if period[1] else length, CellFormat("clock"), self._epoch)
        if kind == "boolean" or shown.upper() in _TRUTHS:
            return cell.get("office:boolean-value", shown)
        if cell.get("office:value"):
            style = cell.get("table:style-name") or "".join(
                self._column_styles[self._place : self._place + 1]
            )
            literal = self._literals.get(self._format_of.get(style, ""), "")
            shown_as = with_unit(literal)
            number = float(cell["office:value"])
            is_percent = kind == "percentage" or (shown.endswith("%") and _shows_hundredths(shown, number))
            return cell_text(number, CellFormat("percent") if is_percent else shown_as)
        # A formula that gives empty text has an empty paragraph, which one never calculated lacks.
        if "table:formula" in cell and not has_paragraph and "office:string-value" not in cell:
            return NOT_CALCULATED
        return cell.get("office:string-value") or shown
