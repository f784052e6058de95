"""How available was the fleet?"""

import polars as pl

from gridrel.calculators.availability.indices import group_indices
from gridrel.model.errors import check_choice
from gridrel.model.language import _
from gridrel.model.selection import Moment, Selection
from gridrel.workspace.context import Context, Names
from gridrel.workspace.hours import asset_hours

_KEYS = {
    "asset": ["asset_id", "asset_class", "plant"],
    "class": ["asset_class"],
    "plant": ["plant"],
    "fleet": [],
}


def availability(
    workspace: Context,
    *,
    by: str = "asset",
    monthly: bool = False,
    start: Moment | None = None,
    end: Moment | None = None,
    classes: Names = (),
    plants: Names = (),
    assets: Names = (),
    show: str | None = None,
) -> pl.DataFrame:
    """Hours, failures, lost energy and the indices of IEEE 762, by asset, class, plant or fleet.

    `show="partial"` gives the partial-failure coefficient and delivery reliability.
    """
    check_choice("by", by, _KEYS)
    if show is not None:
        check_choice("show", show, ("partial",))
        from gridrel.workspace.damage.partial import partial_failures

        return partial_failures(workspace, workspace.select(start, end, classes, plants, assets), by, monthly)
    selection = workspace.select(start, end, classes, plants, assets)
    keys = [*_KEYS[by], "month"] if monthly else _KEYS[by]
    return workspace.kept("availability", (keys, selection), lambda: _table(workspace, selection, keys))


def _table(workspace: Context, selection: Selection, keys: list[str]) -> pl.DataFrame:
    is_monthly = "month" in keys
    table = group_indices(asset_hours(workspace, selection, monthly=is_monthly), keys)
    caveats = [
        (
            pl.col("is_unsized"),
            _("Deratings are in MW but capacity is unknown: load a register with capacity_mw."),
        ),
        (pl.col("is_unstated"), _("Some outages are of unstated type, so forced outage rates are unknown.")),
        (
            pl.col("capacity_mw").is_not_null() & (pl.col("assets_without_mw") > 0),
            _("Indices are of the assets with MW; hours and failures count all assets."),
        ),
    ]
    if is_monthly:
        part_months = sorted(set(selection.months) - set(selection.whole_months))
        caveats.append((pl.col("month").is_in(part_months), _("Part of a month.")))
    note = pl.concat_str(
        [pl.when(applies).then(pl.lit(text)) for applies, text in caveats], separator=" ", ignore_nulls=True
    )
    table = table.with_columns(note=note.replace("", None)).drop("is_unsized", "is_unstated")
    return table.with_columns(pl.col("month").dt.strftime("%Y-%m")) if is_monthly else table
