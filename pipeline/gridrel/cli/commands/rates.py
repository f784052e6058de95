from enum import StrEnum
from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame

_KEYS = ("asset_id", "asset_class", "plant", "component", "cause")
_BRIEF = {
    None: (
        *_KEYS, "failures", "exposure_h", "failure_rate_per_h", "failure_rate_per_h_low",
        "failure_rate_per_h_high", "mtbf_h", "repair_rate_per_h", "mttr_h", "mttr_h_low", "mttr_h_high",
    ),
    "used": (*_KEYS, "failures", "failure_rate_per_h", "source", "repair_rate_per_h", "repair_source"),
    "history": (
        *_KEYS, "refit", "observed_to", "failures", "failure_rate_per_h", "failure_rate_change",
        "repair_rate_per_h", "repair_rate_change", "uptime_model", "repair_model",
    ),
}  # fmt: skip


class Grouping(StrEnum):
    asset_class = "class"
    asset = "asset"
    plant = "plant"
    component = "component"
    cause = "cause"


def rates(
    by: Annotated[
        Grouping, typer.Option(help="What a row stands for, within a class.")
    ] = Grouping.asset_class,
    start: options.FromOption = None,
    end: options.ToOption = None,
    classes: options.ClassOption = None,
    plants: options.PlantOption = None,
    assets: options.AssetOption = None,
    show: options.ShowOption = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Failure and repair rates, with 95% intervals.

    \b
    --show bad_actors  assets that fail more than their class explains
    --show partial     forced deratings by depth
    --show used        the rates that the calculators take, and their sources
    --show history     the parameters that each refresh stored

    \b
    gridrel rates --by class --from 2023
    gridrel rates --by asset --show used --format csv
    """
    frame = open_workspace(workspace).rates(
        by=by.value, start=start, end=end, classes=classes, plants=plants, assets=assets, show=show
    )
    print_frame(frame, output_format, brief=_BRIEF.get(show))
