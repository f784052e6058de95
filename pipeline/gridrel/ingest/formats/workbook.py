"""Excel and OpenDocument workbooks: a grid for each sheet."""

from gridrel.ingest.formats.grid import Grid, check_width, damaged, head_of, location
from gridrel.ingest.formats.ods import ods_sheets
from gridrel.ingest.formats.sheets import Sheet
from gridrel.ingest.formats.xls import xls_sheets
from gridrel.ingest.formats.xlsx import xlsx_sheets
from gridrel.model.errors import GridrelError
from gridrel.model.settings.input import InputSettings


def workbook_grids(
    file: str, content: bytes, format_name: str, settings: InputSettings, known_sheets: set[str]
) -> list[Grid]:
    try:
        if format_name == "xlsx":
            sheets = xlsx_sheets(file, content, known_sheets)
        elif format_name == "xls":
            sheets = xls_sheets(file, content, settings.encoding)
        else:
            sheets = ods_sheets(file, content)
    except (GridrelError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in a library's Rust is not an Exception
        raise damaged(file, error) from error
    published = [sheet for sheet in sheets if sheet.name in known_sheets]
    return [_grid(file, format_name, sheet, settings) for sheet in published or sheets]


def _grid(file: str, format_name: str, sheet: Sheet, settings: InputSettings) -> Grid:
    check_width(sheet.width, location(file, sheet.name), settings)
    return Grid(
        file,
        format_name,
        head_of(sheet.rows),
        lambda: [sheet.rows],
        sheet.name,
        is_hidden=sheet.is_hidden,
        merges=sheet.merges,
        epoch=sheet.epoch,
    )
