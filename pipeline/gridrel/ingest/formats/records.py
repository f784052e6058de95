"""Formats that name their own columns: Parquet and JSON."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any

import polars as pl

from gridrel.ingest.formats.delimited import BLOCK_BYTES, text_blocks
from gridrel.ingest.formats.encodings import TextDecoder
from gridrel.ingest.formats.grid import BATCH_ROWS, Grid, check_width, damaged, head_of, join_cells, list_rows
from gridrel.model.batch import CELL_SEPARATOR
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message
from gridrel.model.settings.input import InputSettings

# Numbers stay as they were written, so that an id keeps its digits.
_JSON = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)


def parquet_grid(file: str, source: Path | bytes, settings: InputSettings) -> Grid:
    def read(offset: int, count: int) -> pl.DataFrame:
        try:
            table = (
                pl.scan_parquet(source, glob=False, hive_partitioning=False).slice(offset, count).collect()
            )
            check_width(table.width, file, settings)
            return pl.DataFrame([_as_text(column) for column in table])
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
            raise damaged(file, error) from error

    def parts() -> Iterator[pl.DataFrame]:
        offset = 0
        while (table := read(offset, BATCH_ROWS)).height:
            yield join_cells(table, offset + 1)
            offset += table.height

    first = read(0, 100)
    head = [(0, tuple(first.columns)), *head_of(join_cells(first))]
    return Grid(file, "Parquet", head, parts, has_own_header=True)


def _as_text(column: pl.Series) -> pl.Series:
    dtype = column.dtype
    if isinstance(dtype, pl.Datetime):
        return column.dt.to_string("%Y-%m-%d %H:%M:%S%.f" + ("%:z" if dtype.time_zone else ""))
    if isinstance(dtype, pl.Duration):
        return column.dt.total_seconds().cast(pl.String) + " s"
    if dtype.is_float():  # pandas makes floats of whole numbers, ids among them, when one is missing
        return column.cast(pl.String).str.strip_suffix(".0")
    if dtype.is_nested() or dtype in (pl.Binary, pl.Object):
        return pl.Series(column.name, [None] * len(column), dtype=pl.String)
    return column.cast(pl.String).str.replace_all(CELL_SEPARATOR, " ", literal=True)


def json_grid(file: str, reopen: Callable[[], IO[bytes]], is_array: bool, settings: InputSettings) -> Grid:
    """JSON Lines, or one array of objects. A line that is no object becomes a row of one cell."""
    notices: list[Message] = []
    decoder = TextDecoder(file, settings.encoding, notices)
    names: dict[str, None] = {}
    parts: list[pl.DataFrame] = []

    def cells(record: Any, line: str) -> list[str]:
        if not isinstance(record, dict):
            return [line]
        if not record.keys() <= names.keys():
            names.update(dict.fromkeys(record))
            check_width(len(names), file, settings)
        return [_json_text(record.get(name)) for name in names]

    try:
        with reopen() as stream:
            if is_array:
                records = _JSON.decode("".join(decoder.blocks(stream, BLOCK_BYTES)))
                parts.append(list_rows((n, cells(item, str(item))) for n, item in enumerate(records, 1)))
            else:
                first_row = 1
                for text in text_blocks(decoder, stream, BLOCK_BYTES, file, settings):
                    lines = enumerate(text.removesuffix("\n").split("\n"), first_row)
                    parts.append(list_rows((n, cells(_json_line(line), line)) for n, line in lines))
                    first_row += text.count("\n")
        "".join(names).encode()  # half of a surrogate pair is valid JSON, but not text
    except GridrelError:
        raise
    except (ValueError, RecursionError) as error:
        raise damaged(file, error) from error
    head = [(0, tuple(names)), *head_of(parts[0])]
    return Grid(file, "JSON", head, lambda: parts, has_own_header=True, notices=notices)


def _json_line(line: str) -> Any:
    try:
        return _JSON.decode(line)
    except (ValueError, RecursionError):
        return None


def _json_text(value: Any) -> str:
    if value is None:
        return ""
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return text if text.isascii() else text.encode(errors="replace").decode()
