"""Swing curves at a system's own operating point, with and without the automation's action."""

from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from gridrel.calculators.risk.stability.steady_state import SteadyState
from gridrel.calculators.risk.stability.transient import Disturbance, Verdict, simulate, swing_curves
from gridrel.model.power_system import PowerSystem

SCHEMA: dict[str, Any] = {
    "action": pl.String,
    "verdict": pl.String,
    "machine": pl.String,
    "time_s": pl.Float64,
    "angle_deg": pl.Float64,
}


def action_cases(disturbance: Disturbance) -> dict[str, Disturbance]:
    """The disturbance with its action if it has one, and then without."""
    relief = disturbance.relief
    acting = {"trip" if relief.is_trip else "unload": disturbance} if relief else {}
    return acting | {"none": replace(disturbance, relief=None)}


def swing_table(system: PowerSystem, state: SteadyState, disturbance: Disturbance) -> pl.DataFrame:
    """A case that diverges or splits has one row, with its verdict and no angle."""
    parts = [pl.DataFrame(schema=SCHEMA)]
    for action, case in action_cases(disturbance).items():
        verdict = Verdict(simulate(system, state, case).verdict[0])
        columns: dict[str, Any] = {"action": action, "verdict": verdict.name}
        if verdict in (Verdict.stable, Verdict.unstable):
            times, angles = swing_curves(system, state, case)
            machine, step = np.nonzero(np.isfinite(angles.T))
            names = pl.Series(system.machines.names).gather(machine)
            columns |= {"machine": names, "time_s": times[step].round(9), "angle_deg": angles[step, machine]}
        parts.append(pl.DataFrame(columns))
    return pl.concat(parts, how="diagonal")
