"""Hand the warehouse's tables to other tools."""

import os
from pathlib import Path

import polars as pl

from gridrel.model.errors import check_choice
from gridrel.warehouse.open_access import export_tables
from gridrel.workspace.context import Context


def export(
    workspace: Context, folder: str | os.PathLike[str], *, file_format: str = "parquet"
) -> pl.DataFrame:
    """Write each table to the folder as Parquet or CSV; a row for each file written."""
    check_choice("file_format", file_format, ("parquet", "csv"))
    with workspace.reading() as store:
        return export_tables(store, Path(folder), file_format)
