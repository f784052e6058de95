"""Values that a table gives once for all its rows: in its title, or in the name of its file or sheet."""

import re
from dataclasses import replace

from gridrel.ingest.formats.grid import Grid
from gridrel.ingest.layout import Layout
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message


def title_lines(grid: Grid, header_row: int) -> list[str]:
    return [" ".join(" ".join(cells).split()) for number, cells in grid.head if number < header_row]


def with_surroundings(grid: Grid, layout: Layout) -> Layout:
    """The layout with those values among its profile's defaults."""
    profile, found = layout.profile, {}
    name = grid.file.rpartition("/")[2]
    for section, patterns, texts in (
        (
            "from_title",
            profile.from_title,
            title_lines(grid, layout.header_row) if profile.from_title else [],
        ),
        ("from_file_name", profile.from_file_name, [name.rpartition(".")[0], name]),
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


def _value(pattern: str, text: str, *, is_anywhere: bool) -> str | None:
    """{} stands for the value, and * for anything. In a title, the words may begin anywhere in a line."""
    before, after = (
        ".*".join(r"\s*".join(map(re.escape, piece.split(" "))) for piece in part.split("*"))
        for part in pattern.split("{}")
    )
    found = re.search(
        f"{before}(.+?){after}{'' if after else '$'}" if is_anywhere else f"^{before}(.+?){after}$",
        text[:500],
        re.I,
    )
    return found[1].strip() if found else None
