from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame


def sql(
    query: Annotated[str, typer.Argument(help="One SELECT, in DuckDB's SQL.")],
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Query the warehouse, read-only.

    \b
    gridrel sql "select cause, count(*) from core.events group by cause"
    """
    print_frame(open_workspace(workspace).sql(query), output_format)
