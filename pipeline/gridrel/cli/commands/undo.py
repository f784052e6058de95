from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame


def undo(
    load: Annotated[int, typer.Argument(max=2**31 - 1, help="Its number, from `gridrel loads`.")],
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Reverse one load; later loads stay.

    \b
    gridrel undo 7
    """
    print_frame(open_workspace(workspace).undo(load), output_format)
