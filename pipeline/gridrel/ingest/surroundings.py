"""Values that a table gives once for all its rows: in its title, or in the name of its file or sheet."""

import re
from collections.abc import Callable
from dataclasses import replace

from gridrel.ingest.fields import Fields
from gridrel.ingest.formats.grid import Grid
from gridrel.ingest.layout import Layout
from gridrel.ingest.options import ReadOptions
from gridrel.ingest.profiles import named_profile, workspace_profiles
from gridrel.ingest.values.conventions import UndecidedError
from gridrel.model.batch import CELL_SEPARATOR
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message

_ROWS_SEARCHED = 10_000


def title_lines(grid: Grid, header_row: int) -> list[str]:
    """Cells are parted by tabs."""
    rows = (cells for number, cells in grid.head if number < header_row)
    return ["\t".join(" ".join(cell.split()) for cell in cells).strip() for cells in rows]


def with_surroundings(grid: Grid, layout: Layout) -> Layout:
    """The layout with those values among its profile's defaults."""
    profile, found = layout.profile, {}
    for section, patterns, texts in (
        (
            "from_title",
            profile.from_title,
            title_lines(grid, layout.header_row) if profile.from_title else [],
        ),
        ("from_file_name", profile.from_file_name, _names(grid.file)),
        ("from_sheet_name", profile.from_sheet_name, [grid.sheet or ""]),
    ):
        for column, pattern in patterns.items():
            values = (_value(pattern, text, is_anywhere=section == "from_title") for text in texts)
            if not (value := next(filter(None, values), None)):
                raise GridrelError(
                    Message("pattern_not_found", place=grid.location, pattern=pattern, section=section)
                )
            found[column] = value
    if not found:
        return layout
    return replace(layout, profile=profile.model_copy(update={"defaults": profile.defaults | found}))


def names_give_values(options: ReadOptions) -> Callable[[str], bool]:
    """Tells whether a profile in use could take a value from a file's name."""
    in_use = (
        [named_profile(options.profile, options)[1]]
        if options.profile
        else workspace_profiles(options).values()
    )
    patterns = [pattern for profile in in_use for pattern in profile.from_file_name.values()]
    return lambda name: any(_value(pattern, text) for pattern in patterns for text in _names(name))


def _names(file: str) -> list[str]:
    name = file.rpartition("/")[2]
    return [name.rpartition(".")[0], name]


def _value(pattern: str, text: str, *, is_anywhere: bool = False) -> str | None:
    """{} stands for the value, and * for anything. In a title, the words may begin anywhere in a line."""
    before, after = (
        ".*".join(r"\s*".join(map(re.escape, piece.split(" "))) for piece in part.split("*"))
        for part in pattern.split("{}")
    )
    in_cell = before + r"([^\t]+?)" + (after or r"(?:$|\t)")
    whole = in_cell if is_anywhere else f"^{before}(.+?){after}$"
    found = re.search(whole, text[:500], re.IGNORECASE)
    return found[1].strip() if found else None


def refuse_second_title(fields: Fields) -> None:
    """The rows below it would go to the first title's asset."""
    for pattern in fields.layout.profile.from_title.values():
        rejected = fields.cells.rows["cells"].filter(~fields.verdicts.is_accepted)
        for text in rejected.head(_ROWS_SEARCHED) if pattern.split("{}")[0].strip("* ") else ():
            if _value(pattern, text.replace(CELL_SEPARATOR, "\t"), is_anywhere=True):
                raise UndecidedError(Message("second_header"), text)
