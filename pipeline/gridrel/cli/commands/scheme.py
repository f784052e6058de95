from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame


def scheme(
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[FILE]...",
            help="TOML or Open-PSA XML files, folders, or names of schemes; by default studies/schemes.",
        ),
    ] = None,
    mission_time_h: Annotated[float, typer.Option(metavar="HOURS", help="Time since start-up.")] = 8760,
    steady: Annotated[bool, typer.Option("--steady", help="The long run instead of a mission time.")] = False,
    top: Annotated[str | None, typer.Option(metavar="NAME", help="Solve this block or gate.")] = None,
    limit: Annotated[int, typer.Option(metavar="N", help="How many cut sets to list.")] = 100,
    element: Annotated[str | None, typer.Option(metavar="NAME", help="What if this element changed?")] = None,
    failure_factor: Annotated[float, typer.Option(metavar="X", help="Multiply its failure rate.")] = 1,
    repair_time_factor: Annotated[float, typer.Option(metavar="X", help="Multiply its repair time.")] = 1,
    show: options.ShowOption = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Availability of a unit or station from its scheme, by four methods.

    \b
    --show compare     a row a scheme, by the method that suits it best
    --show cut_sets    the likeliest minimal cut sets
    --show importance  which elements matter most
    --show power       the chance of each level of deliverable MW
    --show curve       month by month from start-up
    --show blocks      the availability of each block
    --show elements    each element's rates, and where they came from
    --show structure   the parts of each block
    --show tree        the same as a fault tree

    \b
    gridrel scheme power-unit
    gridrel scheme layout-a.toml layout-b.toml --show compare
    gridrel scheme tree.xml basic-events.xml --mission-time-h 720
    gridrel scheme station-320 --element boiler --failure-factor 0.5
    """
    frame = open_workspace(workspace).scheme(
        *files or (),
        mission_time_h=mission_time_h,
        steady=steady,
        top=top,
        limit=limit,
        element=element,
        failure_factor=failure_factor,
        repair_time_factor=repair_time_factor,
        show=show,
    )
    if output_format is options.Format.table:
        # A terminal has room for what says something: one scheme's name and empty columns do not.
        is_one = frame["scheme"].n_unique() == 1 and show != "compare"
        silent = [column.name for column in frame if column.null_count() == frame.height]
        frame = frame.drop(*silent, *(["scheme"] if is_one else []), strict=False) if frame.height else frame
    bounds = [name for name in frame.columns if name.endswith(("_low", "_high"))]
    hidden = [name for name in bounds if not name.startswith(("unavailability", "probability_at_least"))]
    print_frame(frame, output_format, brief=[name for name in frame.columns if name not in hidden])
