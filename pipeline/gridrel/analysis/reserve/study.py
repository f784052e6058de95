"""The fleet, demand and reserve that a question is about."""

from dataclasses import dataclass, replace
from functools import cached_property

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context
from gridrel.analysis.core.scope import selected, spellings, tell_unknown
from gridrel.analysis.exposure.hours import cut_months
from gridrel.analysis.reserve.inputs import checked_demand, demand_rows, read_units, reserve_settings
from gridrel.analysis.reserve.logged_fleet import LoggedFleet
from gridrel.analysis.reserve.questions import ReserveQuestion
from gridrel.calculators.reserve.assessment import Assessment
from gridrel.calculators.reserve.demand import Demand
from gridrel.calculators.reserve.fleet import Fleet
from gridrel.calculators.reserve.grid import choose_step_mw, quick_step_mw
from gridrel.calculators.reserve.maintenance import lay_out
from gridrel.calculators.reserve.roles import VARIABLE_ROLES, classify
from gridrel.calculators.reserve.sizing import rule_of_thumb_mw
from gridrel.calculators.reserve.supply import Supply
from gridrel.calculators.reserve.uncertainty import Evidence
from gridrel.calculators.reserve.unit_states import standing_fleet
from gridrel.calculators.reserve.what_if import moved_reserve_mw, with_units, without
from gridrel.model.errors import GridrelError, MissingDataError, UsageError
from gridrel.model.messages import Message, percentage
from gridrel.model.selection import name_key
from gridrel.model.settings.reserve import ReserveSettings


@dataclass(frozen=True)
class ReserveStudy:
    context: Context
    asked: ReserveQuestion
    settings: ReserveSettings
    log: LoggedFleet | None  # None when the units come from a file
    members: pl.DataFrame
    fleet: Fleet
    demand: Demand | None
    reserve_mw: float = 0
    reserve_basis: str = ""

    @property
    def capacity_mw(self) -> float:
        return self.independent.supply.capacity_mw

    @cached_property
    def independent(self) -> Assessment:
        """With the log's planned outages, in whatever hours of the demand lie ahead."""
        maintenance = None
        if self.log and self.demand:
            plan = self.context.query("reserve/plan", from_utc=self.context.observed.end_utc)
            maintenance = lay_out(plan, self.fleet, self.demand)
        step_mw = choose_step_mw(self.fleet, self.settings.grid_mw)
        credit_mw = float(self.members["credit_mw"].sum())
        supply = Supply(self.fleet, step_mw, credit_mw, maintenance, with_frequency=self.demand is not None)
        return Assessment(supply, self.demand, self.settings.utilisation, self.settings.interruptible)

    @cached_property
    def models(self) -> dict[str, Assessment]:
        models, supply = {"independent": self.independent}, self.independent.supply
        if self.log and (stress := self.log.stress(self.context)):
            supply = replace(supply, step_mw=quick_step_mw(self.fleet, supply.step_mw), stress=stress)
            models["dependent"] = replace(self.independent, supply=supply)
        return models

    @cached_property
    def evidence(self) -> Evidence | None:
        return self.log.evidence(self.context) if self.log else None

    @property
    def rate_factors(self) -> tuple[float, ...]:
        """The two ends of the interval on the outage rates; nothing when they were not fitted."""
        return self.evidence.rate_factors() if self.evidence else ()

    def needs_demand(self) -> Demand:
        if self.demand is None:
            raise MissingDataError(Message("no_demand"))
        return self.demand

    def needs_log(self) -> LoggedFleet:
        if self.log is None:
            raise UsageError("This table is drawn from an outage log, so it cannot be had with --units.")
        return self.log


def open_reserve_study(context: Context, asked: ReserveQuestion) -> ReserveStudy:
    settings, selection = reserve_settings(context, asked), None if asked.units else selected(context, asked)
    rows = demand_rows(context, asked)
    demand = None if rows is None else checked_demand(context, asked, rows)
    profiles = tuple(demand.output_mw) if demand else ()
    log = LoggedFleet(selection, settings.unit_model, profiles) if selection else None
    if log:
        members, fleet = _from_log(context, log)
    else:
        assert asked.units
        fleet = read_units(context, asked.units)
        members = classify(
            unit_rows(fleet).with_columns(col("capacity_mw") * col("count")), settings, profiles
        )
        fleet = fleet.take((members["counted_as"] == "unit").to_numpy())
    if not len(fleet):
        raise MissingDataError(Message("no_unit_in_service"))
    study = ReserveStudy(context, asked, settings, log, members, fleet, demand)
    reserve_mw, basis = assumed_reserve(
        asked, settings, study.independent.supply, demand.peak_mw if demand else None
    )
    if asked.target_lole_days is not None or asked.load_uncertainty:
        study.needs_demand()
    if asked.is_what_if:
        study, reserve_mw = _changed(study, reserve_mw)
    if asked.target_reliability is not None and basis not in ("given", "setting"):
        reserve_mw, basis = study.independent.reserve_for_reliability_mw(asked.target_reliability), "target"
    return replace(study, reserve_mw=reserve_mw, reserve_basis=basis)


def assumed_reserve(
    asked: ReserveQuestion, settings: ReserveSettings, supply: Supply, peak_mw: float | None
) -> tuple[float, str]:
    if settings.reserve_mw is not None:
        return float(settings.reserve_mw), "given" if asked.reserve_mw is not None else "setting"
    if peak_mw is not None and peak_mw <= supply.capacity_mw:
        return supply.reserve_over_mw(peak_mw), "demand"
    return rule_of_thumb_mw(supply.capacity_mw, supply.fleet.largest_mw), "rule_of_thumb"


def unit_rows(fleet: Fleet) -> pl.DataFrame:
    names = {"asset_id": fleet.names.tolist(), "asset_class": fleet.classes.tolist()}
    return pl.DataFrame(names | {"count": fleet.count, "capacity_mw": fleet.unit_mw})


def _from_log(context: Context, log: LoggedFleet) -> tuple[pl.DataFrame, Fleet]:
    _check_names(context)
    fleet = standing_fleet(log.states(context))
    if len(fleet) and log.evidence(context) is None and not fleet.mean_out_mw:
        raise MissingDataError(Message("no_forced_outage"))
    if cut_months(context, log.selection):
        context.notify(Message("whole_months"))
    return log.members(context, log.selection.months[-1]), fleet


def _check_names(context: Context) -> None:
    settings, columns = context.settings.reserve, ("asset_class", "plant", "asset_id")
    names = [name for column in columns for name in spellings(context, column).values()]
    known = {name_key(name): name for name in (*names, *VARIABLE_ROLES, "hydro")}
    tell_unknown(context, "unknown_role_name", (*settings.roles, *settings.credit), known)


def _changed(study: ReserveStudy, reserve_mw: float) -> tuple[ReserveStudy, float]:
    asked, rate = study.asked, study.asked.add_outage_rate
    if rate is None and asked.add_mw:
        rate = study.fleet.mean_outage_rate
        study.context.notify(Message("added_unit_rate", share=percentage(rate, 2)))
    fleet = with_units(without(study.fleet, asked.without), asked.add_mw, rate or 0.0, study.fleet)
    if not len(fleet):
        raise GridrelError(Message("no_unit_left"))
    after_mw = moved_reserve_mw(study.independent, reserve_mw, fleet, asked.load_growth)
    study.context.notify(Message("reserve_moved", before=round(reserve_mw, 1), after=round(after_mw, 1)))
    demand = study.demand and study.demand.grown(asked.load_growth)
    return replace(study, fleet=fleet, demand=demand), after_mw
