"""What a headline figure is held against: its target, and its peers."""

import calendar
from typing import Any

import polars as pl

from gridrel.model.selection import Period, Selection
from gridrel.model.settings.targets import Targets
from gridrel.workspace.context import Context

HIGHER_IS_BETTER = ("af", "eaf")


def targets_for(workspace: Context, selection: Selection) -> Targets:
    """The fleet's targets with no filter, a plant's or a class's when it alone is chosen, else none."""
    settings = workspace.settings.targets
    chosen = selection.plants + selection.classes
    if selection.assets or len(chosen) > 1:
        return Targets()
    if not chosen:
        return settings
    named = settings.plant if selection.plants else settings.asset_class
    return next(
        (targets for name, targets in named.items() if name.casefold() == chosen[0].casefold()), Targets()
    )


def target_of(figure: str, targets: Targets, period: Period) -> float | None:
    if figure in Targets.model_fields:
        return getattr(targets, figure)
    yearly = getattr(targets, f"{figure}_per_year")
    days = (period.last_day - period.first_day).days + 1
    years = 1.0 if len(period.whole_months) == 12 else days / (365 + calendar.isleap(period.last_day.year))
    return None if yearly is None else yearly * years


def peer_of(workspace: Context, selection: Selection, targets: Targets) -> dict[str, Any]:
    """The loaded peer figures for the fleet, or for the one class chosen."""
    if selection.assets or selection.plants or len(selection.classes) > 1:
        return {}
    asset_class = pl.col("asset_class").str.to_lowercase()
    peers = workspace.query("peers").filter(
        asset_class == selection.classes[0].lower() if selection.classes else asset_class.is_null()
    )
    if targets.peer_group:
        peers = peers.filter(pl.col("peer_group").str.to_lowercase() == targets.peer_group.lower())
    return peers.row(0, named=True) if peers.height else {}
