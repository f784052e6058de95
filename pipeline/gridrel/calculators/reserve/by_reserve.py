"""Reliability and undersupply along the MW out or the MW of reserve."""

from collections.abc import Iterable, Iterator

import numpy as np
import polars as pl

from gridrel.calculators.reserve.assessment import Assessment
from gridrel.calculators.reserve.convolution import outage_table
from gridrel.calculators.reserve.fleet import Fleet
from gridrel.calculators.reserve.grid import round_step_mw
from gridrel.calculators.reserve.outage_table import OutageTable
from gridrel.calculators.reserve.uncertainty import Figures
from gridrel.model.years import HOURS_PER_YEAR

_LEAST_SHOWN = 1e-12
_LEAST_HOURS = 0.005
_CURVE_POINTS, _CURVE_REACH = 80, 1 - 1e-5
_MOST_RESERVE_UNITS = 40


def outage_rows(table: OutageTable, utilisation: float) -> pl.DataFrame:
    is_shown = table.probability >= _LEAST_SHOWN
    out_mw = table.out_mw[is_shown]
    exceedance, excess_mw = table.exceedance_and_excess(out_mw)
    columns = {"out_mw": out_mw, "probability": table.probability[is_shown], "exceedance": exceedance}
    return pl.DataFrame(
        columns | {"reliability": 1 - exceedance, "undersupply_mwh": excess_mw * HOURS_PER_YEAR * utilisation}
    ).with_columns(grid_mw=table.step_mw)


def at_peak(assessment: Assessment, reserve_mw: float) -> Figures:
    return {
        "reliability": assessment.reliability(reserve_mw),
        "undersupply_mwh": assessment.undersupply_mwh(reserve_mw),
    }


def round_reserves_mw(tables: Iterable[OutageTable], least_reach_mw: float, step_mw: float) -> list[float]:
    """Evenly from 0 to where hardly anything is left uncovered."""
    reach_mw = max(*(table.required_reserve_mw(_CURVE_REACH) for table in tables), least_reach_mw, step_mw)
    spacing_mw = max(round_step_mw(reach_mw / _CURVE_POINTS), step_mw)
    return [round(float(mw), 6) for mw in np.arange(0, reach_mw + spacing_mw, spacing_mw)]


def further_units(assessment: Assessment) -> Iterator[Figures]:
    """What each successive reserve unit would produce in a year, were it as large as the largest unit."""
    unit_mw = assessment.supply.fleet.largest_mw
    for number in range(1, _MOST_RESERVE_UNITS + 1):
        row = at_peak(assessment, number * unit_mw)
        output_mwh = assessment.undersupply_mwh((number - 1) * unit_mw) - row["undersupply_mwh"]
        yield row | {
            "reserve_unit": number,
            "reserve_mw": number * unit_mw,
            "output_mwh": output_mwh,
            "hours_of_use_h": output_mwh / unit_mw,
        }
        if row["undersupply_mwh"] / unit_mw < _LEAST_HOURS:
            return


def units_out_rows(fleet: Fleet, units_out: pl.Series | None = None) -> pl.DataFrame:
    """Hours with each number of units fully out: in a year, or beside the hours that a log shows."""
    table = outage_table(fleet.full_outages(), 1.0)
    size = max(table.first + len(table.probability), int(fleet.count.sum()) + 1)
    observed = np.zeros(size) if units_out is None else np.bincount(units_out.to_numpy(), minlength=size)
    probability = np.zeros(len(observed))
    probability[table.first :][: len(table.probability)] = table.probability
    expected = probability * (HOURS_PER_YEAR if units_out is None else len(units_out))
    shown = np.flatnonzero((expected >= _LEAST_HOURS) | (observed > 0))
    seen = None if units_out is None else observed
    rows = pl.DataFrame({"probability": probability, "expected_h": expected, "observed_h": seen})
    return rows.with_row_index("units_out")[int(shown[0]) : int(shown[-1]) + 1]
