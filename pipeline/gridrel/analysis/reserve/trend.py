"""The risk month by month, each from the data known at that month's end."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, by_content, cached_each, split_by_month
from gridrel.analysis.core.scope import selected
from gridrel.analysis.core.table import frame_of
from gridrel.analysis.reserve.assumptions import gap_notice, member_notices
from gridrel.analysis.reserve.inputs import checked_demand, demand_rows, reserve_settings
from gridrel.analysis.reserve.logged_fleet import LoggedFleet
from gridrel.analysis.reserve.questions import ReserveQuestion
from gridrel.analysis.reserve.study import assumed_reserve
from gridrel.calculators.reserve.assessment import Assessment
from gridrel.calculators.reserve.by_time import month_figures
from gridrel.calculators.reserve.demand import PROFILES, Demand, net_peak_mw
from gridrel.calculators.reserve.grid import choose_step_mw, quick_step_mw
from gridrel.calculators.reserve.supply import Supply
from gridrel.calculators.reserve.supply_gap import supply_gap
from gridrel.calculators.reserve.uncertainty import Figures
from gridrel.calculators.reserve.unit_states import standing_fleet
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message, encode
from gridrel.model.selection import day_span
from gridrel.model.zones import wall_clock

# A rougher simulation of interruptible consumers than the answer's, since there are many months.
_CELLS_A_MONTH = 1e6
_BASES = {"rule_of_thumb": "trend_reserve_assumed", "demand": "trend_reserve_from_demand"}


def reserve_trend(context: Context, asked: ReserveQuestion) -> pl.DataFrame:
    """The period picks the rows; each month is fitted on everything from the start of observation."""
    selection, asked = selected(context, asked), replace(asked, start=None)
    demand = demand_rows(context, asked)
    profiles = tuple(name for name in PROFILES if demand is not None and demand[f"{name}_mw"].count())
    history = replace(selection, start_utc=context.observed.start_utc)
    log = LoggedFleet(history, reserve_settings(context, asked).unit_model, profiles)
    log.states(context)  # for its notices, which are those of the last month
    members = log.members(context, selection.months[-1])
    context.notify(*member_notices(members))
    peak_mw = None if demand is None else _peak_until(demand, context, selection.months[-1])
    capacity_mw = members.select(
        (col("capacity_mw") * (col("counted_as") == "unit") + col("credit_mw")).sum()
    ).item()
    if gap := None if peak_mw is None else supply_gap(members, capacity_mw, peak_mw):
        context.notify(gap_notice(gap))
    if asked.end and day_span(asked.end)[1].day == 1:
        # A whole month's row is the same in whatever period it is asked for.
        log = replace(log, selection=replace(history, end_utc=context.observed.end_utc))
        asked = replace(asked, end=None)
    table = pl.concat(
        _months(context, selection.months, log, asked, with_demand=peak_mw is not None and not gap),
        how="diagonal_relaxed",
    )
    last = table.row(-1, named=True)
    if basis := _BASES.get(last.get("reserve_basis", "")):
        context.notify(Message(basis, mw=round(last["reserve_mw"], 1)))
    return table


@cached_each
def _months(
    context: Context, months: Sequence[date], log: LoggedFleet, asked: ReserveQuestion, *, with_demand: bool
) -> list[pl.DataFrame]:
    """The last month decides whether the demand is the basis of them all."""
    with context.collect_notices():
        states = split_by_month(log.states_by(context, months), months)
        demand = demand_rows(context, asked) if with_demand else None
    found = zip(months, states, split_by_month(log.hourly(context), months), strict=True)
    return [
        frame_of([{"month": month} | _month(context, log, asked, month, own, hours, demand)])
        for month, own, hours in found
    ]


def _month(
    context: Context,
    log: LoggedFleet,
    asked: ReserveQuestion,
    month: date,
    states: pl.DataFrame,
    hours: pl.DataFrame,
    demand: pl.DataFrame | None,
) -> Figures:
    if not len(fleet := standing_fleet(states)):
        return {"units": 0, "note": encode(Message("no_unit_then"))}
    settings, evidence = reserve_settings(context, asked), log.evidence(context, month)
    step_mw = quick_step_mw(fleet, choose_step_mw(fleet, settings.grid_mw))
    supply = Supply(fleet, step_mw, float(log.members(context, month)["credit_mw"].sum()))
    peak_mw = None if demand is None else _peak_until(demand, context, month)
    if demand is not None and peak_mw is None and settings.reserve_mw is None:
        return {
            "units": len(fleet),
            "capacity_mw": supply.capacity_mw,
            "note": encode(Message("no_demand_yet")),
        }
    reserve_mw, basis = assumed_reserve(asked, settings, supply, peak_mw)
    row = {
        "units": len(fleet),
        "capacity_mw": supply.capacity_mw,
        "reserve_mw": reserve_mw,
        "reserve_basis": basis,
    }
    if evidence is None and not fleet.mean_out_mw:
        return row | {"note": encode(Message("no_outage_yet"))}

    notes, own_demand = [Message("part_month")] if month in log.selection.part_months else [], None
    if demand is not None and (rows := demand.filter(_month_of(demand, context) == month)).height:
        try:
            own_demand = checked_demand(context, asked, rows)
        except GridrelError as error:
            notes.append(error.message)  # a fault in one month's demand costs only that month its figures
    if own_demand and len(own_demand) < hours.height:
        notes.append(Message("part_demand"))
    assessment = Assessment(supply, None, settings.utilisation, settings.interruptible, cells=_CELLS_A_MONTH)
    factors = evidence.rate_factors() if evidence else ()
    figures = _figures(context, assessment, reserve_mw, hours["out_mw"], own_demand, pl.Series(factors))
    return row | figures.row(0, named=True) | {"note": encode(*notes)}


@by_content
def _figures(
    assessment: Assessment, reserve_mw: float, out_mw: pl.Series, demand: Demand | None, factors: pl.Series
) -> pl.DataFrame:
    return frame_of([month_figures(assessment, reserve_mw, out_mw.to_numpy(), demand, factors.to_list())])


def _month_of(demand: pl.DataFrame, context: Context) -> pl.Series:
    return wall_clock(demand["time"], context.settings.timezone).dt.date().dt.month_start()


def _peak_until(demand: pl.DataFrame, context: Context, month: date) -> float | None:
    """Demand with no times counts in every month."""
    return net_peak_mw(demand.filter((_month_of(demand, context) <= month).fill_null(True)))
