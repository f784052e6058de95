"""The ways of sizing the reserve, side by side."""

from datetime import date

import polars as pl

from gridrel.calculators.damage.price_book import fleet_prices
from gridrel.calculators.reserve.sizing import cheapest_reserve_mw, rule_of_thumb_mw
from gridrel.model.language import _
from gridrel.workspace.reserve.assumptions import say_demand
from gridrel.workspace.reserve.frames import Figures, frame_of
from gridrel.workspace.reserve.study import Study, rule_of_thumb

_COSTS = ("reserve_cost", "interruption_cost", "unserved_cost")


def sizing(study: Study) -> pl.DataFrame:
    say_demand(study)
    assessment, settings, demand = study.independent, study.settings, study.demand
    prices, missing = _prices(study)
    largest_mw = float(study.fleet.unit_mw.max())
    reserves: dict[str, float | None] = {
        "present": study.reserve_mw,
        "rule_of_thumb": (
            rule_of_thumb_mw(demand.peak_mw, largest_mw)
            if demand
            else rule_of_thumb(study.fleet, study.capacity_mw)
        ),
        "reliability_target": assessment.reserve_for_reliability_mw(settings.target_reliability),
        "lole_target": assessment.reserve_for_lole_mw(settings.target_lole_days) if demand else None,
        "economic": None,
    }
    if not missing:
        most_mw = float(assessment.supply.table.out_mw[-1])
        if demand:
            most_mw = assessment.standing_reserve_mw + assessment.adequacy.firm_range_mw()[1]
        reserves["economic"] = cheapest_reserve_mw(
            lambda mw: _costs(study, mw, prices)["yearly_cost"], most_mw
        )
    notes = {
        "lole_target": _("Needs hourly demand."),
        "economic": _("Needs these settings: {keys}.").format(keys="; ".join(missing)),
    }
    rows = [
        {"rule": rule, "note": notes[rule]} if mw is None else {"rule": rule} | _figures(study, mw, prices)
        for rule, mw in reserves.items()
    ]
    frame = frame_of([row | {"currency": study.workspace.settings.costs.currency} for row in rows])
    note = pl.col("note") if "note" in frame.columns else pl.lit(None, pl.String).alias("note")
    return frame.select(pl.exclude("note"), note)


def _prices(study: Study) -> tuple[tuple[float | None, float | None], list[str]]:
    """A MW of reserve for a year, and a MWh unserved; and the settings that are lacking."""
    day = study.log.selection.last_day if study.log else date.today()
    in_force = fleet_prices(study.workspace.settings.costs, day)
    parts = (study.settings.cost_per_mw_year, study.workspace.settings.costs.reserve_upkeep_per_mw_year)
    per_mw = None if parts == (None, None) else sum(part or 0 for part in parts)
    per_mwh = study.settings.value_of_lost_load_per_mwh
    per_mwh = in_force.get("value_of_lost_load_per_mwh") if per_mwh is None else per_mwh
    if per_mw is not None and parts[0] is None:
        study.workspace.notify(
            _(
                "Reserve is priced at its upkeep alone. Add the yearly cost of its capital as "
                "cost_per_mw_year under [reserve]."
            )
        )
    lacking = {
        "[reserve] cost_per_mw_year": per_mw is None,
        "[costs] value_of_lost_load_per_mwh": per_mwh is None,
        "[[reserve.interruptible]] cost_per_mwh": any(
            contract.cost_per_mwh is None for contract in study.settings.interruptible
        ),
    }
    return (per_mw, per_mwh), [key for key, is_lacking in lacking.items() if is_lacking]


def _figures(study: Study, reserve_mw: float, prices: tuple[float | None, float | None]) -> Figures:
    assessment = study.independent
    return {
        "reserve_mw": reserve_mw,
        "reliability": assessment.reliability(reserve_mw),
        "dependent_reliability": study.dependent.reliability(reserve_mw) if study.dependent else None,
        "lole_days": assessment.indices(reserve_mw).lole_days if study.demand else None,
        **_costs(study, reserve_mw, prices),
    }


def _costs(study: Study, reserve_mw: float, prices: tuple[float | None, float | None]) -> Figures:
    per_mw, per_mwh = prices
    relief, unserved_mwh = study.independent.relief(reserve_mw), study.independent.unserved_mwh(reserve_mw)
    costs = (
        None if per_mw is None else per_mw * max(reserve_mw, 0),
        relief.cost,
        None if per_mwh is None else per_mwh * unserved_mwh,
    )
    return {
        "unserved_mwh": unserved_mwh,
        "interrupted_mwh": relief.interrupted_mwh,
        **dict(zip(_COSTS, costs, strict=True)),
        "yearly_cost": None if None in costs else sum(cost or 0 for cost in costs),
    }
