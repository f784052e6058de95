"""Power flows, verdicts and swing curves as rows."""

from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from gridrel.calculators.risk.stability import transient
from gridrel.calculators.risk.stability.power_flow import Flow
from gridrel.calculators.risk.stability.steady_state import SteadyState
from gridrel.model.power_system import PowerSystem


def action_cases(disturbance: transient.Disturbance) -> dict[str, transient.Disturbance]:
    """The disturbance with its action if it has one, and then without."""
    relief = disturbance.relief
    acting = {"trip" if relief.is_trip else "unload": disturbance} if relief else {}
    return acting | {"none": replace(disturbance, relief=None)}


def flow_rows(system: PowerSystem, flow: Flow) -> pl.DataFrame:
    buses, base_mva = system.case.buses, system.case.base_mva
    load = (buses.load * base_mva).round(9)
    generation = ((flow.injection[0] + buses.load) * base_mva).round(6) + 0
    voltages = {"bus": buses.number, "voltage_pu": flow.magnitude[0], "angle_deg": np.degrees(flow.angle[0])}
    active = {"generation_mw": generation.real, "load_mw": load.real}
    return pl.DataFrame(voltages | active | {"generation_mvar": generation.imag, "load_mvar": load.imag})


def verdict_rows(outcome: transient.Outcome) -> pl.DataFrame:
    names = [transient.Verdict(code).name for code in outcome.verdict]
    is_stable = outcome.verdict == transient.Verdict.stable
    return pl.DataFrame({"verdict": names, "is_stable": is_stable, "max_spread_deg": outcome.max_spread_deg})


def swing_rows(system: PowerSystem, state: SteadyState, disturbance: transient.Disturbance) -> pl.DataFrame:
    """With any action and without. A case that diverges or splits has one row, with no angle."""
    parts = []
    for action, case in action_cases(disturbance).items():
        verdict = transient.Verdict(transient.integrate_swings(system, state, case).verdict[0])
        columns: dict[str, Any] = {"action": action, "verdict": verdict.name}
        if verdict in (transient.Verdict.stable, transient.Verdict.unstable):
            times, angles = transient.swing_curves(system, state, case)
            machine, step = np.nonzero(np.isfinite(angles.T))
            names = pl.Series(system.machines.names).gather(machine)
            columns |= {"machine": names, "time_s": times[step].round(9), "angle_deg": angles[step, machine]}
        parts.append(pl.DataFrame(columns))
    return pl.concat(parts, how="diagonal")
