"""xlsx and xlsb. fastexcel reads numbers, dates and text quickly, but it sees no merges and few formats.

So the cells that it would misread are first written out as text, in a copy of the workbook in memory.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import datetime
from typing import IO

import fastexcel
import polars as pl

from gridrel.ingest.formats.cell_formats import (
    BUILT_IN,
    EPOCH_1900,
    EPOCH_1904,
    NOT_CALCULATED,
    CellFormat,
    cell_text,
    read_format,
)
from gridrel.ingest.formats.grid import Merge, join_cells
from gridrel.ingest.formats.sheets import Sheet, check_extent, moved_left, walk_xml

_BLOCK_BYTES = 8_000_000
_MERGE = re.compile(rb"""mergeCell\s[^>]*?ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})["']""")
# Without a column past Z or a row past 999,999, a sheet is small enough.
_FAR_REFERENCE = re.compile(rb"""r=["'](?:[A-Za-z]{2,}\d|[A-Za-z]?\d{7})""")
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]{1,7})(\d{1,10})["'][^>]*(?<!/)>""")
_FORMULA_OR_ERROR = (b"</f>", b":f>", b't="e"', b"t='e'")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^>]*)?(?:/>|>([^<]*)<)")
_RESULT_BUT_ZERO = re.compile(rb"[/:]f>\s*<(?:\w+:)?v>(?!0?<)")


def xlsx_sheets(file: str, content: bytes, known_sheets: set[str]) -> list[Sheet]:
    merges: dict[str, list[Merge]] = {}
    epoch = EPOCH_1900
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/workbook.xml" in map(str.lower, archive.namelist()):
            workbook, restated = _Workbook(archive, known_sheets), {}
            for name, member in workbook.sheets.items():
                merges[name], is_plain = workbook.scan(file, member)
                if not is_plain:
                    restated[member] = workbook.restated(archive.read(member))
            epoch = workbook.epoch
            content = _copy(archive, restated) if restated else content
    book = fastexcel.read_excel(content)
    # Only a sheet that has been scanned is safe to lay out.
    return [_sheet(book, name, merges.get(name, []), epoch) for name in merges or book.sheet_names]


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile, known_sheets: set[str]) -> None:
        self._archive, self._members = archive, {name.lower(): name for name in archive.namelist()}
        elements = self._elements("workbook.xml")
        targets = {
            link["Id"]: "xl/" + link["Target"].lower().lstrip("/").removeprefix("xl/")
            for tag, link in self._elements("_rels/workbook.xml.rels")
            if tag == "Relationship"
        }
        self.sheets = {
            sheet["name"]: self._members[targets[sheet["id"]]]
            for tag, sheet in elements
            if tag == "sheet" and targets.get(sheet.get("id", "")) in self._members
        }
        published = {name: member for name, member in self.sheets.items() if name in known_sheets}
        self.sheets = published or self.sheets
        switched_on = {key for _tag, values in elements for key in values if values[key] in ("1", "true")}
        self.epoch = EPOCH_1904 if "date1904" in switched_on else EPOCH_1900
        self._is_never_calculated = "fullCalcOnLoad" in switched_on
        # The table of a published report holds only text, plain numbers and whole times.
        self._formats = {} if published else self._unusual_formats()
        self._styled = rb"""s=["'](?:%b)["']""" % (b"|".join(self._formats) or b"none")

    def scan(self, file: str, member: str) -> tuple[list[Merge], bool]:
        """A sheet's merges, and whether all its cells can be read as they are."""
        merges, is_plain, is_far = set(), True, False
        with self._archive.open(member) as sheet:
            for block in _blocks(sheet):
                merges.update(_MERGE.findall(block))
                is_far = is_far or bool(_FAR_REFERENCE.search(block))
                is_plain &= not any(mark in block for mark in _FORMULA_OR_ERROR)
                is_plain = is_plain and not (self._formats and re.search(self._styled, block))
        if is_far:
            with self._archive.open(member) as sheet:
                check_extent(file, *_extent(sheet))
        return [Merge(_column(letters) - 1, int(top), int(end)) for letters, top, end in merges], is_plain

    def restated(self, sheet: bytes) -> bytes:
        # A program that cannot calculate writes 0 for every result, and asks Excel to calculate on opening.
        has_no_results = self._is_never_calculated and not _RESULT_BUT_ZERO.search(sheet)

        def restate(cell: re.Match[bytes]) -> bytes:
            prefix, attributes, body = cell.groups()
            text = self._text(dict(re.findall(rb"""(\w+)=["']([^"']*)""", attributes)), body, has_no_results)
            if text is None:
                return cell[0]
            place = b"".join(re.findall(rb"""\sr=["'][^"']*["']""", attributes))
            return b'<%bc%b t="str"><%bv>%b</%bv></%bc>' % (prefix, place, prefix, text, prefix, prefix)

        is_unusual = rb"""[^>]*\s(?:%b|t=["']e["'])|[^>]*>\s*<\1f\b""" % self._styled
        return re.sub(rb"(?s)<((?:\w+:)?)c\b(?=%b)([^>]*)(?<!/)>(.*?)</\1c>" % is_unusual, restate, sheet)

    def _text(self, attributes: dict[bytes, bytes], body: bytes, has_no_results: bool) -> bytes | None:
        """None for a cell that can stay as it is."""
        kind, found = attributes.get(b"t", b"n"), _VALUE.search(body)
        value = (found[1] or b"") if found else b""
        if re.match(rb"\s*<(\w+:)?f\b", body) and kind != b"inlineStr":
            is_empty_text = kind == b"str" and found is not None and not has_no_results
            if (not value and not is_empty_text) or (value == b"0" and has_no_results):
                return NOT_CALCULATED.encode()
        if kind == b"e":
            return value or b"#VALUE!"
        if kind == b"n" and value and (shown_as := self._formats.get(attributes.get(b"s", b""))):
            return re.sub("[<&]", " ", cell_text(float(value), shown_as, self.epoch)).encode()
        return None

    def _unusual_formats(self) -> dict[bytes, CellFormat]:
        """By the number of the style."""
        codes, formats, section = dict(BUILT_IN), [], ""
        for tag, values in self._elements("styles.xml"):
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                codes[int(values["numFmtId"])] = values.get("formatCode", "")
            elif (section, tag) == ("cellXfs", "xf"):
                formats.append(read_format(codes.get(int(values.get("numFmtId", 0)), "")))
        usual = (CellFormat(), CellFormat("date"))
        return {b"%d" % number: each for number, each in enumerate(formats) if each not in usual}

    def _elements(self, name: str) -> list[tuple[str, dict[str, str]]]:
        found: list[tuple[str, dict[str, str]]] = []
        if member := self._members.get(f"xl/{name}"):
            with self._archive.open(member) as document:
                walk_xml(document, lambda tag, values: found.append((tag, values)))
        return found


def _copy(archive: zipfile.ZipFile, changed: dict[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, changed.pop(name) if name in changed else archive.read(name))
    return content.getvalue()


def _sheet(book: fastexcel.ExcelReader, name: str, merges: list[Merge], epoch: datetime) -> Sheet:
    sheet = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
    cells, left = pl.DataFrame(), 0
    if sheet.width:
        batch, errors = sheet.to_arrow_with_errors()
        cells, left = pl.DataFrame(batch), sheet.available_columns()[0].absolute_index if merges else 0
        failed: dict[int, list[int]] = {}
        for error in errors.errors if errors else ():  # in xlsb, whose cells cannot be written out
            if "Error(" in error.detail:
                failed.setdefault(error.offset_position[1], []).append(error.offset_position[0])
        cells = cells.with_columns(
            cells.to_series(at).scatter(rows, "#VALUE!") for at, rows in failed.items()
        )
    return Sheet(
        name, join_cells(cells), sheet.width, sheet.visible != "visible", moved_left(merges, left), epoch
    )


def _extent(sheet: IO[bytes]) -> tuple[int, int]:
    """What a sheet states of its own extent is not trusted."""
    rows = columns = 0
    for found in map(_FILLED_CELL.findall, _blocks(sheet)):
        columns = max([columns, *(_column(each.upper()) for each in {pair[0] for pair in found})])
        rows = max([rows, *map(int, {pair[1] for pair in found})])
    return rows, columns


def _column(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))


def _blocks(stream: IO[bytes]) -> Iterator[bytes]:
    """No tag is cut in two."""
    rest = b""
    while block := stream.read(_BLOCK_BYTES):
        whole, bracket, last = (rest + block).rpartition(b">")
        yield whole + bracket
        rest = last[-_BLOCK_BYTES:]
