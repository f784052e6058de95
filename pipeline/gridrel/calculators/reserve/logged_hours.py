"""The MW that a log shows as forced out hour by hour, and the common stress that is fitted to them."""

import numpy as np
import polars as pl

from gridrel.calculators.reserve.dependence import SEASONS, Stress, fit_stress, season_of
from gridrel.calculators.reserve.grid import choose_step_mw, quick_step_mw
from gridrel.calculators.reserve.unit_states import calendar_fleet
from gridrel.model.arrays import Floats
from gridrel.model.selection import Period
from gridrel.model.zones import wall_clock


def hours_out(period: Period, changes: pl.DataFrame) -> pl.DataFrame:
    """`time_utc`, `month`, `season`, `out_mw` and `units_out` at the start of each hour, from their steps."""
    utc = pl.datetime_range(period.start_utc, period.end_utc, "1h", closed="left", eager=True)
    local = wall_clock(utc, period.timezone)

    def running(name: str) -> Floats:
        steps = np.bincount(changes["hour"].to_numpy(), changes[name].to_numpy(), len(utc) + 1)
        return np.cumsum(steps[: len(utc)], dtype=float)

    return pl.DataFrame(
        {
            "time_utc": utc,
            "month": local.dt.date().dt.month_start(),
            "season": season_of(local.dt.month().to_numpy().astype(np.int64)),
            "out_mw": np.maximum(running("out_mw").round(6), 0),
            "units_out": running("units_out").round().astype(np.int64),
        }
    )


def logged_stress(states: pl.DataFrame, hourly: pl.DataFrame) -> Stress:
    """The common stress that the hours show, beside the states that were fitted on those same hours."""
    fleet = calendar_fleet(states, hourly.height)
    step_mw = quick_step_mw(fleet, choose_step_mw(fleet))
    return fit_stress(fleet, step_mw, hourly["out_mw"].to_numpy(), hourly["season"].to_numpy())


def stress_as_frame(stress: Stress) -> pl.DataFrame:
    columns = {
        "factors": stress.factors,
        "shares": stress.shares.ravel(),
        "season_hours": stress.season_hours,
    }
    return pl.DataFrame({name: [values.tolist()] for name, values in columns.items()})


def stress_from_frame(frame: pl.DataFrame) -> Stress:
    factors, shares, season_hours = map(np.array, frame.row(0))
    return Stress(factors, shares.reshape(SEASONS, -1), season_hours)
