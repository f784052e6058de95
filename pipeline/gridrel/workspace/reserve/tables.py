"""The detail tables that need neither demand nor the log's hours."""

import numpy as np
import polars as pl

from gridrel.calculators.reserve.assessment import Assessment
from gridrel.calculators.reserve.convolution import outage_table
from gridrel.calculators.reserve.fleet import HOURS_PER_YEAR
from gridrel.calculators.reserve.grid import round_step_mw
from gridrel.calculators.reserve.unit_states import calendar_fleet
from gridrel.model.language import _
from gridrel.workspace.reserve.frames import Figures, frame_of, with_intervals
from gridrel.workspace.reserve.study import Study
from gridrel.workspace.reserve.wording import worded

_LEAST_SHOWN = 1e-12
_CURVE_POINTS = 80
_CURVE_REACH = 1 - 1e-5
_LEAST_HOURS = 0.005
_MOST_RESERVE_UNITS = 40


def probability_table(study: Study) -> pl.DataFrame:
    """The capacity outage table itself."""
    table = study.independent.supply.table
    is_shown = table.probability >= _LEAST_SHOWN
    out_mw = table.out_mw[is_shown]
    exceedance, excess_mw = table.exceedance_and_excess(out_mw)
    return pl.DataFrame(
        {
            "out_mw": out_mw,
            "probability": table.probability[is_shown],
            "exceedance": exceedance,
            "reliability": 1 - exceedance,
            "undersupply_mwh": excess_mw * HOURS_PER_YEAR * study.settings.utilisation,
            "grid_mw": table.step_mw,
        }
    )


def reserve_curve(study: Study) -> pl.DataFrame:
    """Reliability and undersupply at round reserves, for each model."""
    reach_mw = max(model.supply.table.required_reserve_mw(_CURVE_REACH) for model in study.models.values())
    reach_mw = max(reach_mw, min(study.reserve_mw, study.capacity_mw), study.step_mw)
    spacing_mw = max(round_step_mw(reach_mw / _CURVE_POINTS), study.step_mw)
    rows = []
    for model, assessment in study.models.items():
        bounds = study.bounds(assessment) if model == "independent" else []
        for reserve_mw in np.round(np.arange(0, reach_mw + spacing_mw, spacing_mw), 6).tolist():

            def figures(each: Assessment, mw: float = reserve_mw) -> Figures:
                return {"reliability": each.reliability(mw), "undersupply_mwh": each.undersupply_mwh(mw)}

            rows.append(
                {"model": model, "reserve_mw": reserve_mw, **with_intervals(figures, assessment, bounds)}
            )
    return frame_of(rows)


def reserve_units(study: Study) -> pl.DataFrame:
    """What each successive reserve unit would produce in a year, were it as large as the largest unit."""
    assessment, unit_mw = study.independent, float(study.fleet.unit_mw.max())
    rows = []
    for number in range(1, _MOST_RESERVE_UNITS + 1):
        before_mwh, after_mwh = (
            assessment.undersupply_mwh(count * unit_mw) for count in (number - 1, number)
        )
        rows.append(
            {
                "reserve_unit": number,
                "reserve_mw": number * unit_mw,
                "output_mwh": before_mwh - after_mwh,
                "hours_of_use_h": (before_mwh - after_mwh) / unit_mw,
                "reliability": assessment.reliability(number * unit_mw),
                "undersupply_mwh": after_mwh,
            }
        )
        if after_mwh / unit_mw < _LEAST_HOURS:
            break
    return frame_of(rows)


def units_out(study: Study) -> pl.DataFrame:
    """Hours with each number of units fully out: in a year, or in the log's period beside what it shows."""
    log = None if study.request.is_what_if else study.log
    hours = log.hourly.height if log else HOURS_PER_YEAR
    table = outage_table((calendar_fleet(log.states, hours) if log else study.fleet).full_outages(), 1.0)
    size = max(table.first + len(table.probability), int(study.fleet.count.sum()) + 1)
    observed = np.bincount(log.hourly["units_out"].to_numpy(), minlength=size) if log else None
    probability = np.zeros(size if observed is None else len(observed))
    probability[table.first :][: len(table.probability)] = table.probability
    matters = probability * hours >= _LEAST_HOURS
    shown = np.flatnonzero(matters if observed is None else matters | (observed > 0))
    if log:
        study.workspace.notify(
            _("Hours are of the log's period, {hours} in all.").format(hours=worded(hours))
        )
    return pl.DataFrame(
        {
            "units_out": np.arange(len(probability)),
            "probability": probability,
            "expected_h": probability * hours,
            "observed_h": pl.Series([None] * size if observed is None else observed, dtype=pl.Float64),
        }
    )[int(shown[0]) : int(shown[-1]) + 1]


def unit_list(study: Study) -> pl.DataFrame:
    """Every asset with a capacity, how it was counted, and for units the probabilities used."""
    fleet, members = study.fleet, study.members
    rows = {"asset_id": fleet.names.tolist(), "asset_class": fleet.classes.tolist(), "count": fleet.count}
    units = pl.DataFrame(rows).with_columns(
        capacity_mw=fleet.unit_mw,
        counted_as=pl.lit("unit"),
        full_outage_probability=fleet.probability[:, 0],
        derated_probability=fleet.probability[:, 1:].sum(axis=1),
        mean_out_mw=fleet.unit_mean_out_mw,
    )
    others = members.filter(pl.col("counted_as") != "unit").select(
        *rows, pl.col("capacity_mw") / pl.col("count"), "counted_as", "role", "credit_mw"
    )
    return pl.concat(
        [units.sort("mean_out_mw", descending=True, maintain_order=True), others], how="diagonal_relaxed"
    )
