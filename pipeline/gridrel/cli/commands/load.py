from pathlib import Path
from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame


def load(
    paths: Annotated[list[Path], typer.Argument(help="Files, folders or zips.")],
    profile: Annotated[
        str | None, typer.Option(metavar="NAME|FILE", help="How the source's columns map.")
    ] = None,
    tz: Annotated[
        str | None, typer.Option(metavar="ZONE", help="The zone of the files' local times.")
    ] = None,
    kind: Annotated[str | None, typer.Option(metavar="NAME", help="events, assets, demand, ...")] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show how it would be read; store nothing.")
    ] = False,
    strict: options.StrictOption = False,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Load outage logs, registers and other field data.

    \b
    gridrel load outages.xlsx assets.csv --tz Europe/Kyiv
    gridrel load journal.csv --dry-run
    """
    frame = open_workspace(workspace).load(
        *paths, profile=profile, tz=tz, kind=kind, dry_run=dry_run, strict=strict
    )
    print_frame(frame, output_format)
