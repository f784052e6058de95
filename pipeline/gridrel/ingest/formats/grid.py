"""The one shape that every format is read into: numbered rows of text cells."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

import polars as pl

from gridrel.ingest.formats.cell_formats import EPOCH_1900
from gridrel.model.batch import CELL_SEPARATOR
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message
from gridrel.model.settings.input import InputSettings

HEAD_ROWS = 100  # the header is looked for among this many rows
BATCH_ROWS = 1_000_000
FILLED = rf"[^\s{CELL_SEPARATOR}]"
ROWS_SCHEMA = {"row_number": pl.Int64, "cells": pl.String}


class Merge(NamedTuple):
    """Cells merged down over several rows."""

    place: int  # its first column, from 0
    first_row: int
    last_row: int


@dataclass
class Grid:
    """A text file, a sheet or a document, before anything is known of its meaning."""

    file: str
    format: str
    head: list[tuple[int, tuple[str, ...]]]  # the first rows, with their numbers
    parts: Callable[[], Iterable[pl.DataFrame]]  # all rows, in ROWS_SCHEMA
    sheet: str | None = None
    records: str | None = None  # the path of its list in a JSON document; "" for the outermost
    has_own_header: bool = False  # the format names its columns: they are head[0], numbered 0
    separator: str | None = None  # of a text file; other formats store numbers as numbers
    is_hidden: bool = False
    notices: list[Message] = field(default_factory=list)
    limits: list[Message] = field(default_factory=list)  # every answer repeats them
    unfinished: list[int] = field(default_factory=list)  # once read: its last line, if no line end follows
    epoch: datetime = EPOCH_1900  # of a date that stands as a plain number
    merges: Sequence[Merge] = ()  # of a sheet, which comes in one part

    @property
    def location(self) -> Message:
        return location(self.file, self.sheet)


def location(file: str, sheet: str | None = None, row_number: int | None = None) -> Message:
    """'march.xlsx, sheet Log, row 41', as errors begin."""
    parts: list[str | Message] = [file]
    if sheet is not None:
        parts.append(Message("sheet", name=sheet))
    if row_number is not None:
        parts.append(Message("row", number=row_number))
    return Message("location", parts=parts)


def quoted(texts: Sequence[str], most: int = 12) -> str:
    shown = [f"'{' '.join(text.split())[:40]}'" for text in texts[:most]]
    return ", ".join(shown + ["…"] * (len(texts) > most))


def join_cells(columns: pl.DataFrame, first_row: int = 1) -> pl.DataFrame:
    """Rows from a frame of text columns."""
    if not columns.width:
        return pl.DataFrame(schema=ROWS_SCHEMA)
    return columns.select(
        row_number=pl.int_range(first_row, first_row + columns.height, dtype=pl.Int64),
        cells=pl.concat_str(pl.all().fill_null(""), separator=CELL_SEPARATOR),
    )


def list_rows(rows: Iterable[tuple[int, Sequence[str]]]) -> pl.DataFrame:
    joined = [
        (number, CELL_SEPARATOR.join(cell.replace(CELL_SEPARATOR, " ") for cell in cells))
        for number, cells in rows
    ]
    return pl.DataFrame(joined, schema=ROWS_SCHEMA, orient="row")


def head_of(rows: pl.DataFrame) -> list[tuple[int, tuple[str, ...]]]:
    texts = rows["cells"].head(HEAD_ROWS).to_list()
    if not any(map(str.strip, texts)):
        rows = rows.filter(pl.col("cells").str.contains(FILLED))
        texts = rows["cells"].head(HEAD_ROWS).to_list()
    numbers = rows["row_number"].head(HEAD_ROWS).to_list()
    return [(number, tuple(text.split(CELL_SEPARATOR))) for number, text in zip(numbers, texts, strict=True)]


def rows_below(grid: Grid, header_row: int) -> list[tuple[str, ...]]:
    """Of the first rows."""
    return [cells for number, cells in grid.head if number > header_row]


def checked_parts(grid: Grid, settings: InputSettings) -> Iterator[pl.DataFrame]:
    """The grid's rows, refused at the first cell that is too long."""
    limit = settings.max_cell_characters
    for part in grid.parts():
        if part.estimated_size() > limit and part["cells"].str.len_bytes().max() > limit:  # type: ignore[operator]
            for number, cells in part.filter(pl.col("cells").str.len_bytes() > limit).iter_rows():
                if max(map(len, cells.split(CELL_SEPARATOR))) > limit:
                    raise cell_too_long(location(grid.file, grid.sheet, number), settings)
        yield part


def cell_too_long(where: str | Message, settings: InputSettings) -> GridrelError:
    return GridrelError(Message("cell_too_long", place=where, limit=settings.max_cell_characters))


def check_width(width: int, where: str | Message, settings: InputSettings) -> None:
    if width > settings.max_columns:
        raise GridrelError(Message("too_many_columns", place=where, count=width, limit=settings.max_columns))


def damaged(file: str, cause: object) -> GridrelError:
    first_line = str(cause).strip().partition("\n")[0][:200]
    return GridrelError(Message("damaged_file", file=file, cause=first_line))
