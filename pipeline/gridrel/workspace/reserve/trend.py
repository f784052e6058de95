"""The risk month by month, each from the data known at that month's end."""

from dataclasses import replace
from datetime import date, datetime
from typing import NamedTuple

import numpy as np
import polars as pl
from polars import col

from gridrel.calculators.reserve.assessment import Assessment
from gridrel.calculators.reserve.demand import PROFILES, Demand, demand_from_table
from gridrel.calculators.reserve.fleet import HOURS_PER_YEAR
from gridrel.calculators.reserve.grid import choose_step_mw, quick_step_mw
from gridrel.calculators.reserve.supply import Supply
from gridrel.calculators.reserve.unit_states import standing_fleet
from gridrel.model.errors import GridrelError
from gridrel.model.language import N_, _
from gridrel.model.selection import Selection
from gridrel.workspace.context import Context
from gridrel.workspace.kept_parts import kept_parts
from gridrel.workspace.reserve.frames import Figures, frame_of, with_intervals
from gridrel.workspace.reserve.inputs import demand_rows
from gridrel.workspace.reserve.logged_fleet import LoggedFleet
from gridrel.workspace.reserve.membership import describe_members
from gridrel.workspace.reserve.request import Request
from gridrel.workspace.reserve.study import assumed_reserve, at_factors
from gridrel.workspace.reserve.wording import worded

_FIGURES = ("reliability", "undersupply_mwh", "yearly_undersupply_mwh", "lole_days", "eens_mwh")
_COLUMNS = (
    *("month", "units", "capacity_mw", "reserve_mw", "reserve_basis"),
    *(f"{name}{side}" for name in _FIGURES for side in ("", "_low", "_high")),
    *("observed_undersupply_mwh", "note"),
)
_BASES = {
    "rule_of_thumb": N_(
        "No reserve was given, so the trend assumes a tenth of the capacity, and at "
        "least its largest unit: {mw} MW in its last month. Set reserve_mw under [reserve]."
    ),
    "demand": N_(
        "The trend's reserve is capacity less the highest demand to date: {mw} MW in its last month."
    ),
}


class _MonthKey(NamedTuple):
    """What a month's row rests on, whichever period it is asked for in."""

    month: date
    end_utc: datetime
    members_digest: int
    demand_digest: int


def trend(workspace: Context, request: Request, selection: Selection) -> pl.DataFrame:
    """The period picks the rows; each month is fitted on everything from the start of observation."""
    history = replace(selection, start_utc=workspace.observed.start_utc)
    table, source = demand_rows(workspace, replace(request, start=None), history)
    demand = None if table is None else _with_months(table, selection.timezone)
    profiles = [name for name in PROFILES if demand is not None and demand[f"{name}_mw"].count()]
    log = LoggedFleet(workspace, history, request.over(workspace.settings.reserve), profiles)
    _last_states = log.states  # asked for its notices, which are those of the last month
    describe_members(workspace, log.members_at(selection.end_utc))

    def compute(missing: list[_MonthKey]) -> dict[_MonthKey, pl.DataFrame]:
        with workspace.collect_notices():
            states = log.states_by([key.month for key in missing]).partition_by("month", as_dict=True)
        rows = (_month(log, request, key.month, states.get((key.month,)), demand, source) for key in missing)
        return {key: pl.DataFrame([row]) for key, row in zip(missing, rows, strict=True)}

    asked = (replace(request, start=None, end=None), selection.classes, selection.plants, selection.assets)
    kept = kept_parts(workspace, "reserve-trend", asked, _month_keys(log, selection.months, demand), compute)
    rows: list[Figures] = [dict.fromkeys(_COLUMNS) | row.row(0, named=True) for row in kept]
    if (basis := rows[-1]["reserve_basis"]) in _BASES:
        workspace.notify(_(_BASES[basis]).format(mw=worded(rows[-1]["reserve_mw"])))
    return frame_of(rows)


def _month_keys(log: LoggedFleet, months: list[date], demand: pl.DataFrame | None) -> list[_MonthKey]:
    members = log.members.select("observed_from_utc", digest=log.members.hash_rows())
    hours = None if demand is None else demand.select("month", digest=demand.hash_rows())
    keys = []
    for month in months:
        end_utc = log.month_end_utc(month)
        of_members = members.filter(col("observed_from_utc") < end_utc)["digest"].sum()
        of_demand = 0 if hours is None else _to_date(hours, month)["digest"].sum()
        keys.append(_MonthKey(month, end_utc, int(of_members), int(of_demand)))
    return keys


def _to_date(demand: pl.DataFrame, month: date) -> pl.DataFrame:
    return demand.filter(col("month").is_null() | (col("month") <= month))


def _with_months(table: pl.DataFrame, timezone: str) -> pl.DataFrame:
    local = col("time").dt.replace_time_zone("UTC").dt.convert_time_zone(timezone)
    net_mw = col("load_mw") - pl.sum_horizontal(f"{name}_mw" for name in PROFILES)
    return table.with_columns(month=local.dt.date().dt.month_start(), net_mw=net_mw)


def _month(
    log: LoggedFleet,
    request: Request,
    month: date,
    states: pl.DataFrame | None,
    demand: pl.DataFrame | None,
    source: str,
) -> Figures:
    row: Figures = {"month": f"{month:%Y-%m}"}
    if states is None or not len(fleet := standing_fleet(states)):
        return row | {"units": 0, "note": _("No unit was in service.")}
    settings, evidence = log.settings, log.evidence(month)
    credit_mw = float(log.members_at(log.month_end_utc(month))["credit_mw"].sum())
    capacity_mw = fleet.capacity_mw + credit_mw
    to_date = pl.Series(dtype=pl.Float64)
    if demand is not None:
        to_date = _to_date(demand, month)["net_mw"]
    peak_mw = float(to_date.to_numpy().max()) if len(to_date) else None
    reserve_mw, basis = assumed_reserve(request, settings, fleet, capacity_mw, peak_mw)
    row |= {"units": len(fleet), "capacity_mw": capacity_mw, "reserve_mw": reserve_mw, "reserve_basis": basis}
    if evidence is None and not fleet.mean_out_mw:
        return row | {"note": _("No forced outage had been seen yet.")}
    out_mw = log.hourly.filter(month=month)["out_mw"].to_numpy()
    notes = [] if month in log.selection.whole_months else [_("Part of a month.")]
    hours = None if demand is None else _hours_of(log, demand.filter(month=month), source, notes)
    if hours is not None and len(hours) < len(out_mw):
        notes.append(_("The demand covers only part of the month."))
    step_mw = quick_step_mw(fleet, choose_step_mw(fleet, settings.grid_mw))
    # A contract's yearly hours are shared out over the months.
    share = len(out_mw) / HOURS_PER_YEAR
    monthly = [
        c.model_copy(update={"hours_per_year": c.hours_per_year * share}) for c in settings.interruptible
    ]
    assessment = Assessment(
        Supply(fleet, step_mw, credit_mw), None, settings.utilisation, settings.interruptible
    )

    def figures(each: Assessment) -> Figures:
        indices = replace(each, demand=hours, contracts=monthly).indices() if hours else None
        return {
            "reliability": each.reliability(reserve_mw),
            "undersupply_mwh": each.undersupply_mwh(reserve_mw) * share,
            "yearly_undersupply_mwh": each.undersupply_mwh(reserve_mw),
            "lole_days": indices.lole_days if indices else None,
            "eens_mwh": indices.eens_mwh if indices else None,
        }

    row |= with_intervals(
        figures, assessment, at_factors(assessment, evidence.rate_factors() if evidence else ())
    )
    covered_mw = reserve_mw + assessment.relief(reserve_mw).firm_mw
    observed_mwh = float(np.maximum(out_mw - covered_mw, 0).sum()) * settings.utilisation
    return row | {"observed_undersupply_mwh": observed_mwh, "note": " ".join(notes) or None}


def _hours_of(log: LoggedFleet, rows: pl.DataFrame, source: str, notes: list[str]) -> Demand | None:
    """A fault in one month's demand costs only that month its figures."""
    if rows.is_empty():
        return None
    try:
        demand = demand_from_table(rows, source, log.selection.timezone)
    except GridrelError as error:
        notes.append(str(error))
        return None
    return replace(demand, uncertainty=log.settings.load_uncertainty)
