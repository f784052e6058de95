from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame


class ExportFormat(StrEnum):
    parquet = "parquet"
    csv = "csv"
    json = "json"


def export(
    folder: Annotated[Path, typer.Argument(help="Where to write a file a table.")],
    output_format: Annotated[
        ExportFormat,
        typer.Option("--format", help="The files' format; json writes Parquet and lists the files as JSON."),
    ] = ExportFormat.parquet,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Write the warehouse's tables as Parquet or CSV.

    \b
    gridrel export lakehouse
    gridrel export tables --format csv
    """
    file_format = "csv" if output_format is ExportFormat.csv else "parquet"
    listing = options.Format.json if output_format is ExportFormat.json else options.Format.table
    print_frame(open_workspace(workspace).export(folder, file_format=file_format), listing)
