"""Each asset's hours and counts from the start of a period to the end of each of its months."""

from collections.abc import Sequence
from datetime import date
from functools import partial

import polars as pl

from gridrel.model.selection import Selection
from gridrel.workspace.context import Context
from gridrel.workspace.hours import asset_hours
from gridrel.workspace.kept_parts import kept_by_year
from gridrel.workspace.statistics.counts import narrowed, whole_fleet

_SUMMED = ("period_h", "service_h", "reserve_h", "forced_h", "failures", "attempted_starts", "actual_starts")


def hours_to_date(workspace: Context, selection: Selection, months: Sequence[date]) -> pl.DataFrame:
    """A row for each month and each asset seen by then. A retired asset stays at its last totals."""
    fleet = whole_fleet(workspace)
    ends_with_month = selection.end_utc == fleet.end_utc or selection.months[-1] in selection.whole_months
    if selection.start_utc == fleet.start_utc and ends_with_month:
        totals = kept_by_year(workspace, "hours-to-date", None, months, partial(_totals, workspace, fleet))
        return narrowed(totals, selection)
    return _totals(workspace, selection, months)


def _totals(workspace: Context, selection: Selection, months: Sequence[date]) -> pl.DataFrame:
    hours = asset_hours(workspace, selection, monthly=True).select(
        "asset_id", "asset_class", "plant", "capacity_mw", "month", pl.col(_SUMMED).cum_sum().over("asset_id")
    )
    return (
        pl.DataFrame({"month": months}, schema={"month": pl.Date})
        .join(hours.select("asset_id").unique(maintain_order=True), how="cross", maintain_order="left_right")
        .join_asof(hours, on="month", by="asset_id", check_sortedness=False)
        .filter(pl.col("period_h") > 0)
    )
