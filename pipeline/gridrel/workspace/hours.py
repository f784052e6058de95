"""Hours and counts per asset: the one source of exposure for availability, rates and reserve."""

from datetime import date

import polars as pl

from gridrel.model.selection import Selection
from gridrel.workspace.context import Context

# Up to this many of the fleet's months are read from the warehouse sooner than from the kept table.
_FEW_MONTHS = 24


def asset_hours(workspace: Context, selection: Selection, *, monthly: bool = False) -> pl.DataFrame:
    """A row for each selected asset that existed in the period, or for each of its months (a date).

    Reported service hours and starts replace the timeline's; a month that the selection cuts takes its
    share of them. The derated columns are equivalent hours, and `forced_derated_reserve_h` the part in
    reserve. `repairs` are those completed in the period. `unsized_h` is time derated by an unknown share.
    """
    months, observed = selection.months, workspace.observed
    cut_ends = {months[0]} if selection.start_utc > observed.start_utc else set()
    cut_ends |= {months[-1]} if selection.end_utc < observed.end_utc else set()
    part_months = sorted(cut_ends - set(selection.whole_months))
    is_filtered = bool(selection.classes or selection.plants or selection.assets)
    if monthly and len(months) > _FEW_MONTHS and not (part_months or is_filtered):
        fleet = Selection(observed.start_utc, observed.end_utc, observed.timezone)
        kept = workspace.kept("monthly-hours", None, lambda: _read(workspace, fleet, [], monthly=True))
        return kept.filter(pl.col("month").is_between(months[0], months[-1]))
    return _read(workspace, selection, part_months, monthly=monthly)


def _read(
    workspace: Context, selection: Selection, part_months: list[date], *, monthly: bool
) -> pl.DataFrame:
    months = selection.months
    filters = {name: list(getattr(selection, name)) for name in ("classes", "plants", "assets")}
    with workspace.reading() as store:
        if part_months:
            bounds = {"start_utc": selection.start_utc, "end_utc": selection.end_utc}
            store.run("queries/hours/part_months", part_months=part_months, **bounds, **filters)
            store.run("marts/window_hours")
        store.run("queries/hours/part_hours" if part_months else "queries/hours/no_part_months")
        hours = workspace.query(
            "hours/hours",
            selection,
            monthly=monthly,
            first_month=months[0],
            last_month=months[-1],
            part_months=part_months,
            are_failed_starts_logged=workspace.build.facts["failed_starts"] > 0,
        )
    return hours if monthly else hours.drop("month")
