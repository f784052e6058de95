"""What outages cost."""

import polars as pl

from gridrel.model.columns import OUTAGE_TYPES
from gridrel.model.errors import check_choice
from gridrel.model.selection import Moment
from gridrel.workspace.context import Context, Names
from gridrel.workspace.damage.ledger import FORCED
from gridrel.workspace.damage.sums import GROUP_KEYS, damage_sums


def damage(
    workspace: Context,
    *,
    by: str = "asset",
    monthly: bool = False,
    types: Names = FORCED,
    start: Moment | None = None,
    end: Moment | None = None,
    classes: Names = (),
    plants: Names = (),
    assets: Names = (),
) -> pl.DataFrame:
    """Lost energy and each part of damage. Money that is not priced is null."""
    check_choice("by", by, GROUP_KEYS)
    chosen_types = tuple(sorted({types} if isinstance(types, str) else set(types or FORCED)))
    for name in chosen_types:
        check_choice("type", name, OUTAGE_TYPES)
    selection = workspace.select(start, end, classes, plants, assets)
    return workspace.kept(
        "damage",
        (selection, by, monthly, chosen_types),
        lambda: damage_sums(workspace, selection, by, monthly, chosen_types),
    )
