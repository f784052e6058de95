"""The answer with independent units, with dependent ones and simulated; and ways to size the reserve."""

from dataclasses import replace
from functools import partial

import polars as pl

from gridrel.analysis.core.table import frame_of
from gridrel.analysis.forecast.as_of import as_of_end
from gridrel.analysis.rates.spells import spells_of
from gridrel.analysis.reserve.study import ReserveStudy
from gridrel.calculators.damage.price_book import fleet_prices
from gridrel.calculators.reserve.assessment import Assessment
from gridrel.calculators.reserve.by_reserve import at_peak
from gridrel.calculators.reserve.costs import ReservePrices, economic_reserve_mw, yearly_costs
from gridrel.calculators.reserve.outage_draws import Quantile
from gridrel.calculators.reserve.simulation import Simulated, constant_demand, simulate_years
from gridrel.calculators.reserve.sizing import rule_of_thumb_mw
from gridrel.calculators.reserve.uncertainty import Figures, with_bounds
from gridrel.estimation.comparison import class_curves
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message, encode

_FEW_YEARS_WITH_LOSS = 30
_QUANTILES = (0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 1.0)

_STRESS_NOTES = {
    "temperature": "stress_by_temperature",
    "load": "stress_by_load",
    "season": "stress_by_season",
}


def reserve_answer(study: ReserveStudy) -> pl.DataFrame:
    asked, settings = study.asked, study.settings
    if study.demand:
        study.context.notify(Message("peak_or_hourly"))
    rows = [_row(study, model, assessment) for model, assessment in study.models.items()]
    if asked.simulate:
        simulated = _simulated(study).figures(None if study.demand else settings.utilisation)
        exact = {
            name: value
            for name, value in rows[0].items()
            if name.removesuffix("_low").removesuffix("_high") not in simulated
        }
        how = {"method": "simulation", "years": asked.simulate, "seed": asked.seed}
        rows.insert(0, exact | simulated | how | {"note": encode(Message("simulated"))})
    return frame_of(rows)


def shortfall_quantiles(study: ReserveStudy) -> pl.DataFrame:
    result = _simulated(study)
    return frame_of(
        {"quantile": level, "shortfalls": len(result.events["duration_h"])} | result.quantiles(level)
        for level in _QUANTILES
    )


def _row(study: ReserveStudy, model: str, assessment: Assessment) -> Figures:
    settings, demand, stress = study.settings, study.demand, assessment.supply.stress
    is_simulated = assessment.is_limited and study.fleet.has_durations
    notes = [Message(_STRESS_NOTES[stress.driver] if stress else model)] if study.log else []
    return with_bounds(partial(_figures, study), assessment, study.rate_factors) | {
        "model": model,
        "method": "simulation" if is_simulated else "exact",
        "units": int(study.fleet.count.sum()),
        "capacity_mw": study.capacity_mw,
        "peak_mw": study.gap.peak_mw if study.gap else demand and demand.peak_mw,
        "left_out_mw": study.gap and study.gap.left_out_mw,
        "reserve_mw": study.reserve_mw,
        "reserve_basis": study.reserve_basis,
        "utilisation": settings.utilisation,
        "target_reliability": settings.target_reliability,
        "target_lole_days": settings.target_lole_days if demand else None,
        "grid_mw": assessment.supply.step_mw,
        "note": encode(*notes, Message("no_loss_of_load") if study.gap else None),
    }


def _figures(study: ReserveStudy, assessment: Assessment) -> Figures:
    asked, settings = study.asked, study.settings
    required_mw = assessment.reserve_for_reliability_mw(settings.target_reliability)
    figures = at_peak(assessment, study.reserve_mw)
    if study.demand:
        indices, for_lole_mw = assessment.indices(), assessment.reserve_for_lole_mw(settings.target_lole_days)
        figures |= vars(indices) | {
            "duration_h": indices.duration_h,
            "firm_to_add_mw": assessment.to_add_mw(for_lole_mw),
        }
        if asked.target_lole_days is not None:
            required_mw = for_lole_mw if asked.target_reliability is None else max(for_lole_mw, required_mw)
    elif asked.target_lole_days is not None:
        return figures
    return figures | {"required_reserve_mw": required_mw}


def _simulated(study: ReserveStudy) -> Simulated:
    settings, supply, years = study.settings, study.independent.supply.hour_by_hour, study.asked.simulate or 0
    if study.log and settings.unit_model == "observed":
        raise GridrelError(Message("no_repair_times"))
    result = simulate_years(
        supply.fleet,
        study.demand or constant_demand(study.capacity_mw - study.reserve_mw),
        years,
        seed=study.asked.seed,
        firm_mw=supply.firm_mw - supply.net_maintenance_mw(),
        repair_shapes=_repair_shapes(study),
        storage=settings.storage,
        interruptible=settings.interruptible,
    )
    if result.years_with_loss < _FEW_YEARS_WITH_LOSS:
        study.context.notify(Message("few_shortfalls", count=result.years_with_loss, years=years))
    return result


def _repair_shapes(study: ReserveStudy) -> dict[str, Quantile]:
    """From the repairs of the units' classes up to the end of the period."""
    if study.log is None:
        return {}
    known = replace(
        as_of_end(study.context, study.log.selection).known, classes=tuple(set(study.fleet.classes))
    )
    spells = spells_of(study.context, known, "repair").rows
    fewest = study.context.settings.statistics.min_failures
    return {
        name: curve.quantile
        for name, curve in class_curves(spells, fewest, with_finite_variance=True).items()
    }


def sizing_rules(study: ReserveStudy) -> pl.DataFrame:
    assessment, settings, demand = study.independent, study.settings, study.demand
    prices, missing = _prices(study)
    reserves: dict[str, float | Message] = {
        "present": study.reserve_mw,
        "rule_of_thumb": rule_of_thumb_mw(
            demand.peak_mw if demand else study.capacity_mw, study.fleet.largest_mw
        ),
        "reliability_target": assessment.reserve_for_reliability_mw(settings.target_reliability),
        "lole_target": assessment.reserve_for_lole_mw(settings.target_lole_days)
        if demand
        else Message("no_loss_of_load" if study.gap else "needs_demand"),
        "economic": Message("needs_prices", keys=missing)
        if missing
        else economic_reserve_mw(assessment, prices),
    }
    return frame_of(
        {"rule": rule} | ({"note": encode(mw)} if isinstance(mw, Message) else _at_reserve(study, mw, prices))
        for rule, mw in reserves.items()
    )


def _at_reserve(study: ReserveStudy, reserve_mw: float, prices: ReservePrices) -> Figures:
    assessment, dependent = study.independent, study.models.get("dependent")
    return yearly_costs(assessment, reserve_mw, prices) | {
        "reserve_mw": reserve_mw,
        "reliability": assessment.reliability(reserve_mw),
        "dependent_reliability": dependent.reliability(reserve_mw) if dependent else None,
        "lole_days": assessment.indices(reserve_mw).lole_days if study.demand else None,
    }


def value_of_lost_load(study: ReserveStudy) -> float | None:
    if (per_mwh := study.settings.value_of_lost_load_per_mwh) is not None:
        return per_mwh
    day = study.log.selection.last_day if study.log else study.context.now_utc().date()
    return fleet_prices(study.context.settings.costs, day).get("value_of_lost_load_per_mwh")


def _prices(study: ReserveStudy) -> tuple[ReservePrices, list[str]]:
    """With the settings that are missing."""
    context, settings, costs = study.context, study.settings, study.context.settings.costs
    parts = (settings.cost_per_mw_year, costs.reserve_upkeep_per_mw_year)
    per_mw = None if parts == (None, None) else sum(part or 0 for part in parts)
    per_mwh = value_of_lost_load(study)
    if per_mw is not None and parts[0] is None:
        context.notify(Message("upkeep_alone"))
    is_missing = {
        "[reserve] cost_per_mw_year": per_mw is None,
        "[costs] value_of_lost_load_per_mwh": per_mwh is None,
        "[[reserve.interruptible]] cost_per_mwh": any(
            each.cost_per_mwh is None for each in settings.interruptible
        ),
    }
    return ReservePrices(per_mw, per_mwh), [key for key in is_missing if is_missing[key]]
