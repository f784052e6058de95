from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame


def loads(
    show: options.ShowOption = None,
    load: Annotated[
        int | None, typer.Option(metavar="N", min=1, max=2**31 - 1, help="Only this load.")
    ] = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """What was loaded, and what each load changed.

    \b
    --show files         each file and sheet
    --show changes       figures of earlier months, before and after each load
    --show restatements  reported figures that today's data no longer give
    """
    print_frame(open_workspace(workspace).loads(show=show, load=load), output_format)
