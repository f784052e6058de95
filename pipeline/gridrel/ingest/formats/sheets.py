"""What the readers of xlsx, xls and ods have in common."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import IO
from xml.parsers import expat

import polars as pl

from gridrel.ingest.formats.grid import Merge, list_rows
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message

MOST_CELLS = 60_000_000


@dataclass(frozen=True)
class Sheet:
    """Its rows run from row 1 with no gap. Empty columns on the left are left out."""

    name: str
    rows: pl.DataFrame
    width: int
    is_hidden: bool
    merges: Sequence[Merge]
    epoch: datetime  # the day that its serial dates count from


def sheet_of(
    name: str, rows: Sequence[list[str]], is_hidden: bool, merges: Sequence[Merge], epoch: datetime
) -> Sheet:
    filled = [[place for place, cell in enumerate(row) if cell] for row in rows]
    left = min((places[0] for places in filled if places), default=0)
    right = max((places[-1] + 1 for places in filled if places), default=0)
    padded = (row[left:right] + [""] * (right - max(len(row), left)) for row in rows)
    return Sheet(
        name, list_rows(enumerate(padded, 1)), right - left, is_hidden, moved_left(merges, left), epoch
    )


def moved_left(merges: Sequence[Merge], columns: int) -> list[Merge]:
    down = (merge for merge in sorted(merges) if merge.last_row > merge.first_row)
    return [merge._replace(place=merge.place - columns) for merge in down]


def check_extent(file: str, rows: int, columns: int) -> None:
    """A sheet is laid out as a full rectangle, so one cell far from the rest could fill the memory."""
    if rows * columns > MOST_CELLS:
        raise GridrelError(
            Message("sheet_too_large", file=file, rows=rows, columns=columns, limit=MOST_CELLS)
        )


def xml_parser() -> expat.XMLParserType:
    def refuse(*_declaration: object) -> None:
        raise ValueError("DOCTYPE")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler, parser.buffer_text = refuse, True
    return parser


def walk_xml(document: IO[bytes], visit: Callable[[str, dict[str, str]], None]) -> None:
    """Visit each element with its attributes, all without their namespaces."""
    parser = xml_parser()
    parser.StartElementHandler = lambda name, values: visit(
        name.rpartition(":")[2], {key.rpartition(":")[2]: value for key, value in values.items()}
    )
    parser.ParseFile(document)
