"""What `stability` answers about one disturbance at the case's own operating point."""

from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from gridrel.calculators.risk.stability.clearing_time import critical_time_s, scan
from gridrel.calculators.risk.stability.network import cut_off_buses
from gridrel.calculators.risk.stability.power_flow import Flow
from gridrel.calculators.risk.stability.steady_state import SteadyState
from gridrel.calculators.risk.stability.transient import Disturbance, Outcome, Verdict, simulate
from gridrel.model.language import _
from gridrel.model.power_system import Floats, PowerSystem
from gridrel.workspace.risk.swing_tables import action_cases

_ANSWER: dict[str, Any] = {
    "action": pl.String,
    "cct_s": pl.Float64,
    "clearing_s": pl.Float64,
    "verdict": pl.String,
    "is_stable": pl.Boolean,
    "max_spread_deg": pl.Float64,
    "note": pl.String,
}


def answer(system: PowerSystem, state: SteadyState, disturbance: Disturbance, is_timed: bool) -> pl.DataFrame:
    """With any action and without. `is_timed` adds the verdict at the disturbance's clearing time."""
    rows = []
    for action, case in action_cases(disturbance).items():
        row: dict[str, Any] = {"action": action}
        if apart := cut_off_buses(system.case, case.opened):
            text = _("The network splits, so there is no verdict on synchronism. Buses cut off: {buses}.")
            row |= {"verdict": Verdict.split.name, "note": text.format(buses=", ".join(map(str, apart[:10])))}
        else:
            if case.fault_bus is not None:
                times, scanned = scan(system, state, case)
                row |= {"cct_s": critical_time_s(times, scanned), "note": _scan_note(times, scanned)}
            if is_timed:
                row |= _verdicts(simulate(system, state, case)).row(0, named=True) | {
                    "clearing_s": case.clearing_s
                }
        rows.append(row)
    return pl.DataFrame(rows, schema=_ANSWER)


def at_critical_time(system: PowerSystem, state: SteadyState, disturbance: Disturbance) -> Disturbance:
    """Or, where there is none, at the end of the scan that comes nearest to one."""
    times, outcome = scan(system, state, disturbance)
    stable = times[: np.append(outcome.verdict == Verdict.stable, False).argmin()]
    return replace(disturbance, clearing_s=float(stable.max(initial=0)))


def scan_table(system: PowerSystem, state: SteadyState, disturbance: Disturbance) -> pl.DataFrame:
    parts = []
    for action, case in action_cases(disturbance).items():
        times, outcome = scan(system, state, case)
        parts.append(pl.DataFrame({"action": action, "clearing_s": times}).hstack(_verdicts(outcome)))
    return pl.concat(parts)


def flow_table(system: PowerSystem, flow: Flow) -> pl.DataFrame:
    buses, base_mva = system.case.buses, system.case.base_mva
    load, generation = buses.load * base_mva, ((flow.injection[0] + buses.load) * base_mva).round(6) + 0
    return pl.DataFrame(
        {
            "bus": buses.number,
            "voltage_pu": flow.magnitude[0],
            "angle_deg": np.degrees(flow.angle[0]),
            "generation_mw": generation.real,
            "generation_mvar": generation.imag,
            "load_mw": load.real.round(9),
            "load_mvar": load.imag.round(9),
        }
    )


def _verdicts(outcome: Outcome) -> pl.DataFrame:
    return pl.DataFrame(
        {
            "verdict": [Verdict(code).name for code in outcome.verdict],
            "is_stable": outcome.verdict == Verdict.stable,
            "max_spread_deg": pl.Series(outcome.max_spread_deg, nan_to_null=True),
        }
    )


def _scan_note(times: Floats, outcome: Outcome) -> str | None:
    is_stable = outcome.verdict == Verdict.stable
    if is_stable.all():
        return _("Stable at every clearing time up to {seconds} s.").format(seconds=f"{times[-1]:g}")
    if not is_stable[0]:
        return _("Unstable however fast the fault is cleared: opening the branch is enough.")
    if is_stable[is_stable.argmin() :].any():
        return _("Some later clearing times are stable again, but cannot be relied on.")
    return None
