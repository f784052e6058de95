"""Excel 97 to 2003 workbooks."""

import io
import struct
from typing import Any

from gridrel.ingest.formats.cell_formats import (
    BUILT_IN,
    EPOCH_1900,
    EPOCH_1904,
    NOT_CALCULATED,
    cell_text,
    read_format,
)
from gridrel.ingest.formats.grid import Merge
from gridrel.ingest.formats.sheets import Sheet, sheet_of
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message

_NUMBER, _DATE, _BOOLEAN, _ERROR = range(2, 6)  # xlrd's types of cell
_FORMULA, _BEGINNING, _WORKSHEET = 0x0006, 0x0809, b"\x10\x00"  # records of the file
_EMPTY_RESULT = b"\x03\x00\x00\x00\x00\x00\xff\xff"


def xls_sheets(file: str, content: bytes, encoding: str | None) -> list[Sheet]:
    import xlrd

    if "EncryptedPackage".encode("utf-16-le") in content:
        raise GridrelError(Message("password", file=file))
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            formatting_info=True,
            ragged_rows=True,
            on_demand=True,
            ignore_workbook_corruption=True,  # accounting programs write a faulty table of sectors
            encoding_override=encoding,
            logfile=io.StringIO(),
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise GridrelError(Message("password", file=file)) from error
        raise
    epoch = EPOCH_1904 if book.datemode else EPOCH_1900
    codes = BUILT_IN | {key: each.format_str for key, each in book.format_map.items() if each.format_str}
    formats = [read_format(codes.get(style.format_key, "")) for style in book.xf_list]
    # Excel and LibreOffice always write a summary, and always calculate.
    has_results = "SummaryInformation".encode("utf-16-le") in content
    uncalculated = set() if has_results else _empty_formulas(book.mem[book.base :][: book.stream_len])

    def text(cell: Any) -> str:
        if cell.ctype in (_NUMBER, _DATE):
            return cell_text(cell.value, formats[cell.xf_index], epoch)
        if cell.ctype == _BOOLEAN:
            return "true" if cell.value else "false"
        return str(
            xlrd.error_text_from_code.get(cell.value, "#VALUE!") if cell.ctype == _ERROR else cell.value
        )

    sheets = []
    for number, sheet in enumerate(book.sheets()):
        rows = [list(map(text, row)) for row in sheet.get_rows()]
        for _number, row, place in (cell for cell in uncalculated if cell[0] == number):
            rows[row][place] = NOT_CALCULATED
        merges = [Merge(left, top + 1, bottom) for top, bottom, left, _right in sheet.merged_cells]
        sheets.append(sheet_of(sheet.name, rows, bool(sheet.visibility), merges, epoch))
    return sheets


def _empty_formulas(records: bytes) -> set[tuple[int, int, int]]:
    """The sheet, row and column of each formula with an empty result."""
    found, sheet, position = set(), -1, 0
    while position + 4 <= len(records):
        code, size = struct.unpack_from("<HH", records, position)
        data = records[position + 4 : position + 4 + size]
        sheet += code == _BEGINNING and data[2:4] == _WORKSHEET
        if code == _FORMULA and data[6:14] == _EMPTY_RESULT:
            row, column = struct.unpack_from("<HH", data)
            found.add((sheet, row, column))
        position += 4 + size
    return found
