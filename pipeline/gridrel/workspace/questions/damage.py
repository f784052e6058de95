"""What do outages cost?"""

import polars as pl

from gridrel.model.columns import OUTAGE_TYPES
from gridrel.model.errors import UsageError, check_choice
from gridrel.model.language import _
from gridrel.model.selection import Moment, Selection
from gridrel.workspace.context import Context, Names
from gridrel.workspace.damage.ledger import FORCED
from gridrel.workspace.damage.partial import partial_failures, subsystems
from gridrel.workspace.damage.sums import GROUP_KEYS, GROUPS_OF_ASSETS, damage_sums
from gridrel.workspace.damage.working import event_working

# The groupings of each table; the first is its default.
_GROUPINGS: dict[str | None, tuple[str, ...]] = {
    None: tuple(dict.fromkeys(("asset", *GROUP_KEYS))),
    "working": ("event",),
    "partial": GROUPS_OF_ASSETS,
    "subsystems": ("component",),
    "forecast": GROUPS_OF_ASSETS[::-1],
    "trend": ("fleet",),
}


def damage(
    workspace: Context,
    *,
    by: str | None = None,
    monthly: bool = False,
    types: Names = FORCED,
    start: Moment | None = None,
    end: Moment | None = None,
    classes: Names = (),
    plants: Names = (),
    assets: Names = (),
    limit: int | None = None,
    show: str | None = None,
    event_id: str | None = None,
    event_key: int | None = None,
) -> pl.DataFrame:
    """Lost energy and each part of damage, by event, asset, component, cause, class, plant or fleet.

    Money that is not priced is null. `show` is "working" (of one event), "partial", "subsystems",
    "forecast" (next year) or "trend" (the forecast at each month's end).
    """
    named_events = (event_id is not None) + (event_key is not None)
    show = show or ("working" if named_events else None)
    if show is not None:
        check_choice("show", show, filter(None, _GROUPINGS))
    if named_events != (show == "working"):
        raise UsageError("The working is of one event: give --event-id or --event, and no other --show.")
    grouping = by or _GROUPINGS[show][0]
    check_choice("by", grouping, _GROUPINGS[show])
    chosen_types = tuple(sorted({types} if isinstance(types, str) else set(types or FORCED)))
    for name in chosen_types:
        check_choice("type", name, FORCED if show else OUTAGE_TYPES)
    if monthly and show in ("subsystems", "forecast"):
        raise UsageError(f"--show {show} has no monthly form. --show trend gives the forecast by month.")
    if limit is not None and (limit < 1 or monthly or show):
        raise UsageError("limit keeps the costliest rows: give 1 or more, without --monthly or --show.")

    selection = workspace.select(start, end, classes, plants, assets)
    if workspace.build.facts["unstated_events"] and "unstated" not in chosen_types:
        workspace.notify(_("Outages of unstated type are left out of damage, which counts forced ones."))
    if show == "working":
        return event_working(workspace, selection, event_id, event_key)
    key = (selection, show, grouping, monthly, chosen_types, limit)
    return workspace.kept("damage", key, lambda: _table(workspace, *key))


def _table(
    workspace: Context,
    selection: Selection,
    show: str | None,
    by: str,
    monthly: bool,
    types: tuple[str, ...],
    limit: int | None,
) -> pl.DataFrame:
    if show is None:
        return damage_sums(workspace, selection, by, monthly, types, limit)
    if show == "partial":
        return partial_failures(workspace, selection, by, monthly)
    if show == "subsystems":
        return subsystems(workspace, selection)
    # Imported on use: past damage does not wait for the statistics' libraries.
    from gridrel.workspace.damage.forecast import damage_forecast, damage_trend

    return (
        damage_trend(workspace, selection) if show == "trend" else damage_forecast(workspace, selection, by)
    )
