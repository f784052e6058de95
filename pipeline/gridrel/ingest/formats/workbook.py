"""Excel and OpenDocument workbooks: a grid for each sheet."""

import re

import fastexcel
import polars as pl

from gridrel.ingest.formats.extents import check_extent
from gridrel.ingest.formats.grid import Grid, check_width, damaged, head_of, join_cells, location
from gridrel.ingest.formats.merges import Merge, merges_by_sheet
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message
from gridrel.model.settings.input import InputSettings

_ERROR_CELLS = {"Div0": "#DIV/0!", "NA": "#N/A", "Name": "#NAME?", "Num": "#NUM!", "Ref": "#REF!"}


def workbook_grids(
    file: str, content: bytes, format_name: str, settings: InputSettings, known_sheets: set[str]
) -> list[Grid]:
    check_extent(file, content, format_name)
    if format_name == "xls" and "EncryptedPackage".encode("utf-16-le") in content:
        raise GridrelError(Message("password", file=file))
    try:
        book = fastexcel.read_excel(content)
        published = [name for name in book.sheet_names if name in known_sheets]
        # A published report is written by a program, which merges nothing in its table.
        merges = {} if published else merges_by_sheet(content, format_name)
        return [
            _sheet_grid(file, book, name, format_name, settings, merges.get(name, []))
            for name in published or book.sheet_names
        ]
    except (GridrelError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the library's Rust is not an Exception
        raise damaged(file, error) from error


def _sheet_grid(
    file: str,
    book: fastexcel.ExcelReader,
    name: str,
    format_name: str,
    settings: InputSettings,
    merges: list[Merge],
) -> Grid:
    sheet = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
    check_width(sheet.width, location(file, name), settings)
    rows = join_cells(_cells(sheet) if sheet.width else pl.DataFrame())
    if merges and sheet.width:  # the library leaves out empty columns on the left
        left = sheet.available_columns()[0].absolute_index
        merges = [merge._replace(place=merge.place - left) for merge in merges]
    is_hidden = sheet.visible != "visible"
    return Grid(file, format_name, head_of(rows), lambda: [rows], name, is_hidden=is_hidden, merges=merges)


def _cells(sheet: fastexcel.ExcelSheet) -> pl.DataFrame:
    """The sheet as text. A failed formula stays visible: an empty loss would mean a full outage."""
    batch, errors = sheet.to_arrow_with_errors()
    cells = pl.DataFrame(batch)
    failed: dict[int, dict[int, str]] = {}
    for error in errors.errors if errors else ():
        row, column = error.offset_position
        if name := re.search(r"Error\((\w+)\)", error.detail):
            failed.setdefault(column, {})[row] = _ERROR_CELLS.get(name[1], "#VALUE!")
    for column, texts in failed.items():
        cells = cells.with_columns(cells.to_series(column).scatter(list(texts), list(texts.values())))
    return cells
