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
    by: Annotated[
        Grouping | None, typer.Option(help="What a row stands for: an asset, or in a forecast the fleet.")
    ] = None,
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
    show: options.ShowOption = None,
    event_id: Annotated[
        str | None, typer.Option(metavar="ID", help="Show the working of this event of the log.")
    ] = None,
    event_key: Annotated[
        int | None, typer.Option(metavar="N", help="The same, by the key that --by event lists.")
    ] = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """What forced outages and deratings cost, at the prices in gridrel.toml.

    \b
    --show working     one event's formulas, inputs and source row
    --show partial     coefficients of partial failure, efficiency, delivery against contracts
    --show subsystems  each component's readiness, and the unit's
    --show forecast    next year's damage: expected, P50, P90 and CVaR
    --show trend       that forecast as it stood at each month's end

    \b
    gridrel damage --show forecast --by plant
    gridrel damage --by cause --from 2024
    gridrel damage --by fleet --monthly --format csv
    """
    frame = open_workspace(workspace).damage(
        by=by.value if by else None,
        monthly=monthly,
        types=types,
        start=start,
        end=end,
        classes=classes,
        plants=plants,
        assets=assets,
        show=show,
        event_id=event_id,
        event_key=event_key,
    )
    brief = (frame.columns[0], *_BRIEF) if "total_cost" in frame else None
    print_frame(frame, output_format, brief=brief)
