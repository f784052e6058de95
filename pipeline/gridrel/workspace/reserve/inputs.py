"""A table of units, and the demand: from a file, or as loaded."""

from dataclasses import replace
from pathlib import Path

import polars as pl

from gridrel.calculators.reserve.demand import Demand, demand_from_table
from gridrel.calculators.reserve.fleet import Fleet
from gridrel.calculators.reserve.unit_table import fleet_from_table, rows_at_odds
from gridrel.ingest.read import read_table
from gridrel.model.language import _
from gridrel.model.selection import Moment, Selection, day_span
from gridrel.model.zones import midnight_utc
from gridrel.workspace.context import Context
from gridrel.workspace.reserve.request import Request
from gridrel.workspace.reserve.wording import listed


def read_units(workspace: Context, path: Path) -> Fleet:
    table = _read(workspace, path, "units")
    fleet = fleet_from_table(table, path.name)
    if at_odds := table.filter(rows_at_odds(table))["row_number"].cast(pl.String).to_list():
        workspace.notify(
            _(
                "{file}, rows {rows}: forced_outage_rate disagrees with mttf_h and mttr_h, and is the one "
                "used."
            ).format(file=path.name, rows=listed(at_odds))
        )
    return fleet


def find_demand(workspace: Context, request: Request, selection: Selection | None) -> Demand | None:
    table, source = demand_rows(workspace, request, selection)
    if table is None:
        return None
    demand = demand_from_table(table, source, workspace.settings.timezone)
    return replace(demand, uncertainty=request.over(workspace.settings.reserve).load_uncertainty)


def demand_rows(
    workspace: Context, request: Request, selection: Selection | None
) -> tuple[pl.DataFrame | None, str]:
    """The request's file, whole; or else the loaded demand in the period asked for. Also its name."""
    if request.demand is not None:
        return _read(workspace, request.demand, "demand"), request.demand.name
    if selection is None:
        return None, ""

    def bound(moment: Moment | None, side: int) -> object:
        return midnight_utc(day_span(moment)[side], selection.timezone) if moment else None

    rows = workspace.query("reserve/demand", from_utc=bound(request.start, 0), to_utc=bound(request.end, 1))
    if rows.is_empty():
        return None, ""
    if selection.classes or selection.plants or selection.assets:
        workspace.notify(
            _("The loaded demand is the whole fleet's, so it is not held against a part of the fleet.")
        )
        return None, ""
    return rows, _("The loaded demand")


def _read(workspace: Context, path: Path, kind: str) -> pl.DataFrame:
    settings = workspace.settings
    return read_table(
        path, kind, timezone=settings.timezone, settings=settings.input, notify=workspace.notify
    )
