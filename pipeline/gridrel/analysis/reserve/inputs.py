"""The settings of a question about reserve, a table of units, and the demand."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, remembered
from gridrel.analysis.core.question import FILTERS
from gridrel.analysis.reserve.questions import ReserveQuestion
from gridrel.calculators.reserve.demand import Demand, demand_from_table
from gridrel.calculators.reserve.fleet import Fleet
from gridrel.calculators.reserve.maintenance import full_outages, in_hours
from gridrel.calculators.reserve.unit_table import fleet_from_table, rows_at_odds, single_units
from gridrel.ingest.read import read_table
from gridrel.ingest.studies.tables import check_rows
from gridrel.model.errors import GridrelError
from gridrel.model.input_columns import OVERHAUL_COLUMNS, InputColumn
from gridrel.model.messages import Message, listed
from gridrel.model.selection import day_span, name_key
from gridrel.model.settings.reserve import ReserveSettings
from gridrel.model.zones import midnight_utc

_PLAN_COLUMNS = (
    InputColumn("asset_id", "text", "The unit, as `plan` names it", is_required=True),
    InputColumn("first_week", "integer", "The first week of its overhaul, from 1; empty for none"),
    InputColumn("weeks", "integer", "The length of the overhaul"),
)


def reserve_settings(context: Context, asked: ReserveQuestion) -> ReserveSettings:
    """The settings, with whatever the question says in their place."""
    return context.settings.reserve.model_copy(update=asked.stated(ReserveSettings.model_fields))


def read_units(
    context: Context, path: Path, *, as_singles: bool = False, with_overhauls: bool = False
) -> tuple[pl.DataFrame, Fleet]:
    table = _read(context, path, "units", unread=() if with_overhauls else OVERHAUL_COLUMNS)
    fleet = fleet_from_table(table, path.name)
    if at_odds := table.filter(rows_at_odds(table))["row_number"].to_list():
        context.notify(Message("rates_at_odds", file=path.name, rows=listed(at_odds)))
    return single_units(table, fleet) if as_singles else (table, fleet)


def read_plan(context: Context, path: Path, names: pl.Series, demand: Demand) -> pl.DataFrame:
    """The table that `plan` prints, as work laid over the demand."""
    known, weeks = {name_key(name): name for name in names}, len(demand.period_edges(7)) - 1
    rows = read_table(context.input_file(path), _PLAN_COLUMNS, settings=context.settings.input)
    rows = rows.filter(col("first_week").is_not_null() | (col("weeks") > 0))
    if rows.is_empty():
        raise GridrelError(Message("empty_plan", file=path.name))
    rows = rows.with_columns(
        pl.Series("asset_id", [known.get(name_key(name)) for name in rows["asset_id"]], pl.String)
    )
    faults = {
        "the table of units has no such asset_id": col("asset_id").is_null(),
        "first_week is empty": col("first_week").is_null(),
        "weeks is empty": col("weeks").is_null(),
        f"the overhaul is not within the demand's weeks, 1 to {weeks}": (col("first_week") < 1)
        | (col("first_week") + col("weeks") - 1 > weeks),
    }
    check_rows(rows, path.name, faults)
    if demand.years > 1:
        context.notify(Message("plan_of_one_year"))
    return full_outages(in_hours(rows, demand))


def demand_rows(context: Context, asked: ReserveQuestion) -> pl.DataFrame | None:
    """The question's file, whole; or else the loaded demand in the period asked for."""
    if asked.demand or asked.units:
        return _read(context, asked.demand, "demand") if asked.demand else None
    first, after_last = (
        midnight_utc(day_span(moment)[side], context.settings.timezone) if moment else None
        for side, moment in enumerate((asked.start, asked.end))
    )
    rows = _loaded_demand(context, first, after_last)
    if rows.height and asked.given(*FILTERS):
        context.notify(Message("demand_of_fleet"))
        return None
    return rows if rows.height else None


@remembered
def _loaded_demand(context: Context, from_utc: datetime | None, to_utc: datetime | None) -> pl.DataFrame:
    return context.query("reserve/demand", from_utc=from_utc, to_utc=to_utc)


def checked_demand(context: Context, asked: ReserveQuestion, rows: pl.DataFrame) -> Demand:
    demand = demand_from_table(
        rows, asked.demand.name if asked.demand else "The loaded demand", context.settings.timezone
    )
    return replace(demand, uncertainty=reserve_settings(context, asked).load_uncertainty)


def _read(context: Context, path: Path, kind: str, unread: Sequence[InputColumn] = ()) -> pl.DataFrame:
    zone, reading = context.settings.timezone, context.settings.input
    return read_table(
        context.input_file(path), kind, timezone=zone, settings=reading, notify=context.notify, unread=unread
    )
