from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, say


def init(
    tz: Annotated[
        str | None, typer.Option(metavar="ZONE", help="The zone in which months are counted.")
    ] = None,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Start a workspace: settings, and folders for files and reports.

    \b
    gridrel init --tz Europe/Kyiv
    """
    opened = open_workspace(workspace)
    opened.init(tz=tz)
    say(f"Put exports in {opened.path / 'inbox'} and run `gridrel refresh`.")
