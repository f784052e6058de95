"""The default table: the answer with independent units, and beside it with dependent ones."""

from functools import partial

import polars as pl

from gridrel.calculators.reserve.assessment import Assessment
from gridrel.model.language import _
from gridrel.workspace.reserve.assumptions import say_demand
from gridrel.workspace.reserve.frames import Figures, frame_of, with_intervals
from gridrel.workspace.reserve.simulated import simulated_figures
from gridrel.workspace.reserve.study import Study

_DEMAND_FIGURES = ("lole_days", "lolh_h", "eens_mwh", "lolf", "duration_h", "firm_to_add_mw")


def answer(study: Study) -> pl.DataFrame:
    say_demand(study)
    if study.demand is not None:
        study.workspace.notify(
            _(
                "Reliability and undersupply are at the peak, as if it lasted all year. "
                "LOLE, LOLH and EENS are of the fleet as it stands, hour by hour."
            )
        )
    rows = [_row(study, model, assessment) for model, assessment in study.models.items()]
    if study.request.simulate is not None:
        rows.insert(0, rows[0] | simulated_figures(study))
    frame = frame_of(rows)
    return frame.select(pl.exclude("note"), "note")


def _row(study: Study, model: str, assessment: Assessment) -> Figures:
    settings, demand = study.settings, study.demand
    notes = {
        "independent": _("Units fail independently of each other."),
        "dependent": _(
            "Allows for the seasons and the periods of common stress that the log shows. It errs high, "
            "taking some chance coincidences for stress."
        ),
    }
    return {
        "model": model,
        "method": "exact",
        "units": int(study.fleet.count.sum()),
        "capacity_mw": study.capacity_mw,
        "peak_mw": demand.peak_mw if demand else None,
        "reserve_mw": study.reserve_mw,
        "reserve_basis": study.reserve_basis,
        "utilisation": float(settings.utilisation),
        "target_reliability": settings.target_reliability,
        "target_lole_days": float(settings.target_lole_days) if demand else None,
        **with_intervals(partial(_figures, study), assessment, study.bounds(assessment)),
        "grid_mw": assessment.supply.step_mw,
        "note": notes[model] if study.log else None,
    }


def _figures(study: Study, assessment: Assessment) -> Figures:
    request, settings = study.request, study.settings
    figures: Figures = {
        "reliability": assessment.reliability(study.reserve_mw),
        "undersupply_mwh": assessment.undersupply_mwh(study.reserve_mw),
        "required_reserve_mw": assessment.reserve_for_reliability_mw(settings.target_reliability),
        **dict.fromkeys(_DEMAND_FIGURES),
    }
    if study.demand is None:
        return figures
    indices = assessment.indices()
    for_lole_mw = assessment.reserve_for_lole_mw(settings.target_lole_days)
    if request.target_lole_days is not None:
        is_alone = request.target_reliability is None
        figures["required_reserve_mw"] = (
            for_lole_mw if is_alone else max(for_lole_mw, figures["required_reserve_mw"])
        )
    to_add_mw = round(for_lole_mw - assessment.standing_reserve_mw, 3)
    return figures | vars(indices) | {"duration_h": indices.duration_h, "firm_to_add_mw": to_add_mw}
