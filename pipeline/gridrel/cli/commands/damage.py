from enum import StrEnum
from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame

_BRIEF = (
    "event_key", "asset_id", "start", "component", "cause", "month", "failures", "lost_mwh",
    "undersupply_cost", "fuel_cost", "repair_cost", "start_cost", "total_cost", "currency",
)  # fmt: skip


class Grouping(StrEnum):
    event = "event"
    asset = "asset"
    component = "component"
    cause = "cause"
    asset_class = "class"
    plant = "plant"
    fleet = "fleet"


def damage(
    by: Annotated[Grouping, typer.Option(help="What a row stands for.")] = Grouping.asset,
    monthly: options.MonthlyOption = False,
    types: Annotated[
        list[str] | None,
        typer.Option(
            "--type", metavar="TYPE", help="forced (the default), maintenance, planned or unstated; repeats."
        ),
    ] = None,
    start: options.FromOption = None,
    end: options.ToOption = None,
    classes: options.ClassOption = None,
    plants: options.PlantOption = None,
    assets: options.AssetOption = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """What forced outages and deratings cost, at the prices in gridrel.toml.

    \b
    gridrel damage --by cause --from 2024
    gridrel damage --by fleet --monthly --format csv
    """
    frame = open_workspace(workspace).damage(
        by=by.value,
        monthly=monthly,
        types=types,
        start=start,
        end=end,
        classes=classes,
        plants=plants,
        assets=assets,
    )
    print_frame(frame, output_format, brief=(frame.columns[0], *_BRIEF))
