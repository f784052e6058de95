from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame

_LEFT_TO_CSV = (
    "event_id",
    "asset_class",
    "plant",
    "type_code",
    "is_full_outage",
    "cause_code",
    "repair_cost",
)


def events(
    start: options.FromOption = None,
    end: options.ToOption = None,
    classes: options.ClassOption = None,
    plants: options.PlantOption = None,
    assets: options.AssetOption = None,
    types: Annotated[
        list[str] | None, typer.Option("--type", metavar="NAME", help="Only this type; repeats.")
    ] = None,
    search: Annotated[
        str, typer.Option(metavar="TEXT", help="Words in the asset, id, cause or component.")
    ] = "",
    order: Annotated[str | None, typer.Option(metavar="latest|earliest|largest")] = None,
    limit: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=2**62, help="Only the first N.")
    ] = None,
    event: Annotated[int | None, typer.Option(metavar="KEY", min=1, max=2**62, help="One event_key.")] = None,
    show: options.ShowOption = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """The events behind the figures, each with its file and row.

    \b
    --show open      still out at the end of the period
    --show outlook   planned and maintenance work after it
    --show causes    lost energy by cause
    --show timeline  each asset's states
    --show source    the cells of the rows behind --event

    \b
    gridrel events --from 2024-03 --to 2024-03 --type forced --order largest --limit 10
    """
    frame = open_workspace(workspace).events(
        start=start, end=end, classes=classes, plants=plants, assets=assets, types=types,
        search=search, order=order, limit=limit, event=event, show=show,
    )  # fmt: skip
    print_frame(frame, output_format, [name for name in frame.columns if name not in _LEFT_TO_CSV])
