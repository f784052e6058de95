"""How often does equipment fail, and how fast is it repaired?"""

import polars as pl

from gridrel.model.errors import UsageError, check_choice
from gridrel.model.language import _
from gridrel.model.selection import Moment, Selection
from gridrel.workspace.context import Context, Names
from gridrel.workspace.statistics.bad_actors import bad_actors
from gridrel.workspace.statistics.counts import narrowed
from gridrel.workspace.statistics.deratings import partial_rates
from gridrel.workspace.statistics.fitted import fitted_rates, shrunk_assets, with_intervals
from gridrel.workspace.statistics.observed_rates import GROUP_KEYS, observed_rates

_GROUPINGS = {
    "bad_actors": ("class", "asset"),
    "partial": ("class", "asset", "plant"),
    "used": ("class", "asset", "component"),
    "history": ("class", "asset"),
}


def rates(
    workspace: Context,
    *,
    by: str = "class",
    start: Moment | None = None,
    end: Moment | None = None,
    classes: Names = (),
    plants: Names = (),
    assets: Names = (),
    show: str | None = None,
) -> pl.DataFrame:
    """Failure and repair rates with 95% intervals, by class, asset, plant, component or cause.

    `show` picks a detail table: "bad_actors", "partial" (deratings by depth), "used" (the rates that
    the calculators take, and their sources) or "history" (what each refresh stored).
    """
    if show is not None:
        check_choice("show", show, _GROUPINGS)
    check_choice("by", by, _GROUPINGS[show] if show else GROUP_KEYS)
    selection = workspace.select(start, end, classes, plants, assets)
    if show in ("used", "history") and by != "asset" and (selection.plants or selection.assets):
        raise UsageError(_("These rates are of whole classes. Filter by class, or ask for them by asset."))
    if show == "bad_actors":
        return narrowed(bad_actors(workspace, selection), selection)
    if show == "partial":
        return partial_rates(workspace, selection, GROUP_KEYS[by])
    if show == "used":
        used = fitted_rates(workspace, by, before=selection.end_utc, since=selection.start_utc)
        return narrowed(with_intervals(used), selection).drop("capacity_mw", strict=False)
    if show == "history":
        return _history(workspace, selection, by)
    table = observed_rates(workspace, selection, by)
    return _with_shrunk(workspace, selection, table) if by == "asset" else table


def _with_shrunk(workspace: Context, selection: Selection, table: pl.DataFrame) -> pl.DataFrame:
    shrunk = with_intervals(shrunk_assets(workspace, selection))
    shrunk = shrunk.select("asset_id", pl.col("^(failure|repair)_rate_per_h.*$").name.prefix("shrunk_"))
    table = table.drop("assets").join(shrunk, on="asset_id", how="left", maintain_order="left")
    return table.select(pl.exclude("note"), "note")


def _history(workspace: Context, selection: Selection, by: str) -> pl.DataFrame:
    stored = workspace.query("statistics/history", selection, by_asset=by == "asset")
    if stored.is_empty():
        workspace.notify(_("No parameters are stored yet. Each `gridrel refresh` stores them."))
    key = "asset_id" if by == "asset" else "asset_class"
    changes = {
        f"{kind}_rate_change": (pl.col(f"{kind}_rate_per_h") / pl.col(f"{kind}_rate_per_h").shift() - 1).over(
            key
        )
        for kind in ("failure", "repair")
    }
    unused = "^(uptime|repair|life)_(model|shape|scale).*$" if by == "asset" else "asset_id"
    return stored.select(pl.exclude(unused), **changes)
