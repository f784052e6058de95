"""The settings of a question about reserve, a table of units, and the demand."""

from dataclasses import replace
from pathlib import Path

import polars as pl

from gridrel.analysis.core.context import Context
from gridrel.analysis.core.question import FILTERS
from gridrel.analysis.reserve.questions import ReserveQuestion
from gridrel.calculators.reserve.demand import Demand, demand_from_table
from gridrel.calculators.reserve.fleet import Fleet
from gridrel.calculators.reserve.unit_table import fleet_from_table, rows_at_odds
from gridrel.ingest.read import read_table
from gridrel.model.messages import Message, listed
from gridrel.model.selection import day_span
from gridrel.model.settings.reserve import ReserveSettings
from gridrel.model.zones import midnight_utc


def reserve_settings(context: Context, asked: ReserveQuestion) -> ReserveSettings:
    """The settings, with whatever the question says in their place."""
    return context.settings.reserve.model_copy(update=asked.stated(ReserveSettings.model_fields))


def read_units(context: Context, path: Path) -> Fleet:
    table = _read(context, path, "units")
    fleet = fleet_from_table(table, path.name)
    if at_odds := table.filter(rows_at_odds(table))["row_number"].to_list():
        context.notify(Message("rates_at_odds", file=path.name, rows=listed(at_odds)))
    return fleet


def demand_rows(context: Context, asked: ReserveQuestion) -> pl.DataFrame | None:
    """The question's file, whole; or else the loaded demand in the period asked for."""
    if asked.demand or asked.units:
        return _read(context, asked.demand, "demand") if asked.demand else None
    first, after_last = (
        midnight_utc(day_span(moment)[side], context.settings.timezone) if moment else None
        for side, moment in enumerate((asked.start, asked.end))
    )
    rows = context.query("reserve/demand", from_utc=first, to_utc=after_last)
    if rows.height and asked.given(*FILTERS):
        context.notify(Message("demand_of_fleet"))
        return None
    return rows if rows.height else None


def checked_demand(context: Context, asked: ReserveQuestion, rows: pl.DataFrame) -> Demand:
    demand = demand_from_table(
        rows, asked.demand.name if asked.demand else "The loaded demand", context.settings.timezone
    )
    return replace(demand, uncertainty=reserve_settings(context, asked).load_uncertainty)


def _read(context: Context, path: Path, kind: str) -> pl.DataFrame:
    zone, reading = context.settings.timezone, context.settings.input
    return read_table(context.input_file(path), kind, timezone=zone, settings=reading, notify=context.notify)
