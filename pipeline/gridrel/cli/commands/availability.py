from enum import StrEnum
from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame

_BRIEF = (
    "asset_id", "asset_class", "plant", "month", "assets", "capacity_mw", "failures", "forced_h", "lost_mwh",
    "af", "eaf", "forced_outage_rate", "efor", "eford",
)  # fmt: skip


class Grouping(StrEnum):
    asset = "asset"
    asset_class = "class"
    plant = "plant"
    fleet = "fleet"


def availability(
    by: Annotated[Grouping, typer.Option(help="What a row stands for.")] = Grouping.asset,
    monthly: options.MonthlyOption = False,
    start: options.FromOption = None,
    end: options.ToOption = None,
    classes: options.ClassOption = None,
    plants: options.PlantOption = None,
    assets: options.AssetOption = None,
    show: options.ShowOption = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Hours, lost energy and the indices of IEEE 762.

    \b
    --show partial   the partial-failure coefficient and delivery reliability

    \b
    gridrel availability --by class --from 2024-01 --to 2024-06
    gridrel availability --by fleet --monthly --format csv
    """
    frame = open_workspace(workspace).availability(
        by=by.value,
        monthly=monthly,
        start=start,
        end=end,
        classes=classes,
        plants=plants,
        assets=assets,
        show=show,
    )
    print_frame(frame, output_format, brief=None if show else _BRIEF)
