from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame


def summary(
    month: Annotated[
        str | None, typer.Option(metavar="YYYY-MM", help="By default the last complete month.")
    ] = None,
    classes: options.ClassOption = None,
    plants: options.PlantOption = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """A month's headline figures against last month, last year and target.

    \b
    gridrel summary --month 2024-03
    """
    frame = open_workspace(workspace).summary(month=month, classes=classes, plants=plants)
    brief = ("month", "span", "figure", "value", "last_month", "last_year", "target", "is_on_target", "peer")
    print_frame(frame, output_format, brief)
