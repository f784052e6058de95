"""Refuses a sheet with a cell far from the rest.

The library lays a sheet out as a full rectangle, and the process aborts if that does not fit in memory.
What a sheet states of its own extent is not trusted.
"""

import io
import re
import zipfile
from collections.abc import Iterator

from gridrel.ingest.formats.merges import column_number, xml_blocks
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message

MOST_CELLS = 60_000_000
# Without a column past Z or a row past 999,999, a sheet is small enough.
_FAR_REFERENCE = re.compile(rb"""r=["'](?:[A-Za-z]{2,}\d|[A-Za-z]?\d{7})""")
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]{1,7})(\d{1,10})["'][^>]*(?<!/)>""")
_ODS_TAG = re.compile(rb"<\w+:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^>]*)>")
_ODS_REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d{1,12})""")


def check_extent(file: str, content: bytes, format_name: str) -> None:
    if format_name == "xls":
        return  # it cannot pass 65,536 rows by 256 columns
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for rows, columns in _ods_extents(archive) if format_name == "ods" else _xlsx_extents(archive):
            if rows * columns > MOST_CELLS:
                raise GridrelError(
                    Message("sheet_too_large", file=file, rows=rows, columns=columns, limit=MOST_CELLS)
                )


def _xlsx_extents(archive: zipfile.ZipFile) -> Iterator[tuple[int, int]]:
    for name in archive.namelist():
        if not re.search(r"sheet.*\.xml$", name, re.IGNORECASE):
            continue
        with archive.open(name) as sheet:
            if not any(map(_FAR_REFERENCE.search, xml_blocks(sheet))):
                continue
        rows = columns = 0
        with archive.open(name) as sheet:
            for found in map(_FILLED_CELL.findall, xml_blocks(sheet)):
                columns = max(
                    [columns, *(column_number(each.upper()) for each in {pair[0] for pair in found})]
                )
                rows = max([rows, *map(int, {pair[1] for pair in found})])
        yield rows, columns


def _ods_extents(archive: zipfile.ZipFile) -> Iterator[tuple[int, int]]:
    """The extent so far, at each cell with a value. Equal rows or cells are written once, with a count."""
    row = column = columns = 0
    with archive.open("content.xml") as document:
        for block in xml_blocks(document):
            for tag, attributes in _ODS_TAG.findall(block):
                count = int(repeats[1]) if (repeats := _ODS_REPEATS.search(attributes)) else 1
                if tag == b"table":
                    row = columns = 0
                elif tag == b"table-row":
                    row, column = row + count, 0
                else:
                    column += count
                    if b"value" in attributes:
                        columns = max(columns, column)
                        yield row, columns
