"""A text file that was still being copied ends in the middle of a row."""

import polars as pl

from gridrel.ingest.cells import Cells
from gridrel.ingest.verdicts import Verdicts
from gridrel.model.batch import CELL_SEPARATOR

_ROWS_COMPARED = 20
_SHAPE = str.maketrans("123456789", "0" * 9)


def check_last_rows(cells: Cells, verdicts: Verdicts, unfinished: dict[int, int]) -> None:
    """Many whole files also lack the last line end, so the row must differ from those above it as well."""
    rows, places = cells.rows, cells.layout.match.places
    cut, doubted = [], []
    for source, number in unfinished.items():
        tail = rows.with_row_index().filter(source=source).tail(_ROWS_COMPARED + 1)
        if tail.height < 2 or tail["row_number"][-1] > number:
            continue
        *above, last = (text.split(CELL_SEPARATOR) for text in tail["cells"])
        place = len(last) - 1
        if any(len(row) <= place for row in above):
            continue
        shapes = {row[place].strip().translate(_SHAPE) for row in above} - {""}
        shape = last[place].strip().translate(_SHAPE)
        is_time = any(place in places.get(name, ()) for name in ("start", "end", "time"))
        is_part_of_time = (
            is_time and shape and shape not in shapes and any(each.startswith(shape) for each in shapes)
        )
        if is_part_of_time or all(len(row) > len(last) for row in above):
            cut.append(tail["index"][-1])
        elif not shape and all(row[place].strip() for row in above) and place in places.get("end", ()):
            doubted.append(tail["index"][-1])
    if cut or doubted:
        index = pl.int_range(rows.height, eager=True)
        verdicts.reject(index.is_in(cut), "cut_short")
        verdicts.doubt(index.is_in(doubted), "may_be_cut_short")
