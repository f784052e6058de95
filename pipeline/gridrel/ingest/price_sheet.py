"""The Excel template of prices, once someone has filled it in."""

from pathlib import Path
from typing import Any

from gridrel.ingest.formats.containers import open_grids
from gridrel.ingest.formats.grid import Grid, location
from gridrel.model.errors import GridrelError
from gridrel.model.settings.costs import Prices
from gridrel.model.settings.fields import field_at, problems
from gridrel.model.settings.input import InputSettings
from gridrel.model.settings.workspace import Settings
from gridrel.model.toml_edit import KeyPath

# It heads a hidden column of keys, so that the labels may be in any language.
MARK = "gridrel prices"
VALUE_PLACE = 2
PRICE_KEYS = (
    "currency",
    *(key for key in Prices.model_fields if field_at(Settings, ("costs", key)).kind is float),
    "reserve_upkeep_per_mw_year",
)


def read_price_sheet(path: Path, settings: InputSettings) -> dict[KeyPath, Any] | None:
    """The prices that are filled in; None for any other file."""
    with open_grids(path, settings, set()) as grids:
        # Someone may have put a title above it.
        sheet = next((grid for grid in grids if any(cells[:1] == (MARK,) for _row, cells in grid.head)), None)
        return None if sheet is None else _prices(sheet)


def _prices(sheet: Grid) -> dict[KeyPath, Any]:
    prices: dict[KeyPath, Any] = {}
    for number, cells in sheet.head:
        if cells[0] not in PRICE_KEYS or len(cells) <= VALUE_PLACE:
            continue
        field = field_at(Settings, ("costs", cells[0]))
        try:
            value = field.parsed(cells[VALUE_PLACE], decimal_mark=".")
            for _field, problem in problems(Settings, {"costs": {cells[0]: value}}, [field]):
                raise GridrelError(problem)
        except GridrelError as error:
            raise GridrelError(error.message.at(location(sheet.file, sheet.sheet, number))) from error
        if value is not None:
            prices[field.path] = value
    return prices
