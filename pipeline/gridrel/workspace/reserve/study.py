"""The fleet, demand and reserve that a request is about."""

from dataclasses import dataclass, replace
from functools import cached_property

import polars as pl

from gridrel.calculators.reserve.assessment import Assessment
from gridrel.calculators.reserve.demand import Demand
from gridrel.calculators.reserve.fleet import Fleet
from gridrel.calculators.reserve.grid import choose_step_mw, quick_step_mw
from gridrel.calculators.reserve.maintenance import Maintenance, lay_out
from gridrel.calculators.reserve.sizing import rule_of_thumb_mw
from gridrel.calculators.reserve.supply import Supply
from gridrel.calculators.reserve.unit_states import standing_fleet
from gridrel.model.errors import GridrelError, MissingDataError
from gridrel.model.language import _
from gridrel.model.selection import Selection
from gridrel.model.settings.reserve import ReserveSettings
from gridrel.workspace.context import Context
from gridrel.workspace.reserve import what_if
from gridrel.workspace.reserve.inputs import find_demand, read_units
from gridrel.workspace.reserve.logged_fleet import LoggedFleet
from gridrel.workspace.reserve.membership import check_names, classify
from gridrel.workspace.reserve.request import Request
from gridrel.workspace.reserve.wording import worded


@dataclass(frozen=True)
class Study:
    workspace: Context
    request: Request
    settings: ReserveSettings
    log: LoggedFleet | None  # None when the units come from a file
    members: pl.DataFrame
    fleet: Fleet
    demand: Demand | None
    reserve_mw: float
    reserve_basis: str

    @property
    def credit_mw(self) -> float:
        return float(self.members["credit_mw"].sum())

    @property
    def capacity_mw(self) -> float:
        return self.fleet.capacity_mw + self.credit_mw

    @cached_property
    def step_mw(self) -> float:
        return choose_step_mw(self.fleet, self.settings.grid_mw)

    @cached_property
    def maintenance(self) -> Maintenance | None:
        """The log's outlook, in whatever hours of the demand lie ahead."""
        if self.log is None or self.demand is None:
            return None
        plan = self.workspace.query("reserve/plan", from_utc=self.workspace.observed.end_utc)
        return lay_out(plan, self.fleet, self.demand)

    @cached_property
    def independent(self) -> Assessment:
        supply = Supply(
            self.fleet, self.step_mw, self.credit_mw, self.maintenance, with_frequency=self.demand is not None
        )
        return Assessment(supply, self.demand, self.settings.utilisation, self.settings.interruptible)

    @cached_property
    def dependent(self) -> Assessment | None:
        if self.log is None or self.log.stress is None:
            return None
        step_mw = quick_step_mw(self.fleet, self.step_mw)
        supply = replace(self.independent.supply, step_mw=step_mw, stress=self.log.stress)
        return replace(self.independent, supply=supply)

    @property
    def models(self) -> dict[str, Assessment]:
        return {"independent": self.independent} | ({"dependent": self.dependent} if self.dependent else {})

    @cached_property
    def rate_factors(self) -> tuple[float, ...]:
        """The two ends of the interval on the outage rates; nothing when they were not fitted."""
        evidence = self.log.evidence() if self.log else None
        return evidence.rate_factors() if evidence else ()

    def bounds(self, assessment: Assessment) -> list[Assessment]:
        return at_factors(assessment, self.rate_factors)

    def needs_demand(self) -> Demand:
        if self.demand is None:
            raise MissingDataError(
                _("This needs hourly demand. Load a file with load_mw, or give one with --demand.")
            )
        return self.demand

    def needs_log(self) -> LoggedFleet:
        if self.log is None:
            raise MissingDataError(
                _("This table is drawn from an outage log, so it cannot be had with --units.")
            )
        return self.log


def at_factors(assessment: Assessment, factors: tuple[float, ...]) -> list[Assessment]:
    supply = assessment.supply
    return [
        replace(assessment, supply=replace(supply, fleet=supply.fleet.stressed(factor))) for factor in factors
    ]


def open_study(workspace: Context, request: Request, selection: Selection | None) -> Study:
    settings = request.over(workspace.settings.reserve)
    demand = find_demand(workspace, request, selection)
    profiles = tuple(demand.output_mw) if demand else ()
    log = None if selection is None else LoggedFleet(workspace, selection, settings, profiles)
    if log is not None:
        members, fleet = _from_log(log)
    else:
        assert request.units is not None
        members, fleet = _from_file(read_units(workspace, request.units), settings, profiles)
    if not len(fleet):
        raise MissingDataError(
            _(
                "No generating unit is in service. Wind, solar, storage and network equipment do not count "
                "as units."
            )
        )
    capacity_mw = fleet.capacity_mw + float(members["credit_mw"].sum())
    reserve_mw, basis = assumed_reserve(
        request, settings, fleet, capacity_mw, demand.peak_mw if demand else None
    )
    study = Study(workspace, request, settings, log, members, fleet, demand, reserve_mw, basis)
    if request.target_lole_days is not None or request.load_uncertainty:
        study.needs_demand()
    if request.is_what_if:
        study = _changed(study)
    if request.target_reliability is not None and basis not in ("given", "setting"):
        reserve_mw = study.independent.reserve_for_reliability_mw(request.target_reliability)
        study = replace(study, reserve_mw=reserve_mw, reserve_basis="target")
    return study


def assumed_reserve(
    request: Request, settings: ReserveSettings, fleet: Fleet, capacity_mw: float, peak_mw: float | None
) -> tuple[float, str]:
    if settings.reserve_mw is not None:
        return float(settings.reserve_mw), "given" if request.reserve_mw is not None else "setting"
    if peak_mw is not None and peak_mw <= capacity_mw:
        return round(capacity_mw - peak_mw, 6), "demand"
    return rule_of_thumb(fleet, capacity_mw), "rule_of_thumb"


def rule_of_thumb(fleet: Fleet, capacity_mw: float) -> float:
    """With no demand, capacity stands in for the peak."""
    return rule_of_thumb_mw(capacity_mw, float(fleet.unit_mw.max()))


def _from_log(log: LoggedFleet) -> tuple[pl.DataFrame, Fleet]:
    workspace, selection = log.workspace, log.selection
    check_names(workspace, log.settings, workspace.query("names")["name"])
    fleet = standing_fleet(log.states)
    if len(fleet) and log.evidence() is None and not fleet.mean_out_mw:
        raise MissingDataError(
            _(
                "The log has no forced outage of these units in this period, so their chance of being out is "
                "unknown. Choose a longer period, or give a table of units with --units."
            )
        )
    observed = workspace.observed
    is_cut = {
        selection.months[0]: selection.start_utc > observed.start_utc,
        selection.months[-1]: selection.end_utc < observed.end_utc,
    }
    if any(cut and month not in selection.whole_months for month, cut in is_cut.items()):
        workspace.notify(_("Outage rates are fitted on whole months, including those that the period cuts."))
    return log.members_at(selection.end_utc), fleet


def _from_file(
    fleet: Fleet, settings: ReserveSettings, profiles: tuple[str, ...]
) -> tuple[pl.DataFrame, Fleet]:
    rows = {
        "asset_id": fleet.names.tolist(),
        "asset_class": fleet.classes.tolist(),
        "count": fleet.count,
        "capacity_mw": fleet.count * fleet.unit_mw,
    }
    members = classify(pl.DataFrame(rows), settings, profiles)
    return members, fleet.take((members["counted_as"] == "unit").to_numpy())


def _changed(study: Study) -> Study:
    """The load stays where it was, so what is added or taken out moves the reserve."""
    request, demand = study.request, study.demand
    fleet = study.fleet.less(what_if.removed(study.fleet, request.without))
    fleet = what_if.added(study.workspace, fleet, study.fleet, request)
    if not len(fleet):
        raise GridrelError(_("That takes out every unit. Leave at least one."))
    growth_mw = request.load_growth * max(study.capacity_mw - study.reserve_mw, 0)
    if demand is not None:
        grown = replace(demand, load_mw=demand.load_mw * (1 + request.load_growth))
        growth_mw, demand = grown.peak_mw - demand.peak_mw, grown
    reserve_mw = round(study.reserve_mw + fleet.capacity_mw - study.fleet.capacity_mw - growth_mw, 6)
    study.workspace.notify(
        _("With the changes asked for, the reserve goes from {before} to {after} MW.").format(
            before=worded(study.reserve_mw), after=worded(reserve_mw)
        )
    )
    return replace(study, fleet=fleet, demand=demand, reserve_mw=reserve_mw)
