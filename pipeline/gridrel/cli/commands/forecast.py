from enum import StrEnum
from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame

_BRIEF = (
    "asset_id", "asset_class", "age_h", "age_years", "failure_chance", "failure_chance_low",
    "failure_chance_high", "basis", "own_rate_chance", "expected_failures",
)  # fmt: skip


class Grouping(StrEnum):
    asset_class = "class"
    asset = "asset"


class Clock(StrEnum):
    uptime = "uptime"
    life = "life"


def forecast(
    months: Annotated[int, typer.Option(metavar="N", help="How many months ahead.")] = 12,
    by: Annotated[
        Grouping, typer.Option(help="Expected failures of a class, or an asset's chance.")
    ] = Grouping.asset_class,
    clock: Annotated[
        Clock, typer.Option(help="By asset: the next failure, or the end of life.")
    ] = Clock.uptime,
    end: options.ToOption = None,
    classes: options.ClassOption = None,
    plants: options.PlantOption = None,
    assets: options.AssetOption = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Failures to expect, with 90% intervals.

    \b
    gridrel forecast --months 3
    gridrel forecast --by asset --clock life --months 60
    """
    frame = open_workspace(workspace).forecast(
        months=months, by=by.value, clock=clock.value, end=end, classes=classes, plants=plants, assets=assets
    )
    print_frame(frame, output_format, brief=None if by is Grouping.asset_class else _BRIEF)
