"""Parquet, which names its own columns."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl

from gridrel.ingest.formats.grid import BATCH_ROWS, Grid, check_width, damaged, head_of, join_cells
from gridrel.model.batch import CELL_SEPARATOR
from gridrel.model.settings.input import InputSettings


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
