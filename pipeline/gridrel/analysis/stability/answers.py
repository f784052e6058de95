"""The rows of the tables of `stability`."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import polars as pl

from gridrel.analysis.core.context import Context
from gridrel.analysis.core.table import frame_of
from gridrel.analysis.stability.questions import StabilityQuestion
from gridrel.calculators.risk.stability.clearing_time import critical_time_s, scan
from gridrel.calculators.risk.stability.naming import dispatched, disturbance_of
from gridrel.calculators.risk.stability.network import cut_off_buses
from gridrel.calculators.risk.stability.power_flow import Flow
from gridrel.calculators.risk.stability.rows import action_cases, flow_rows, swing_rows, verdict_rows
from gridrel.calculators.risk.stability.steady_state import SteadyState, base_state
from gridrel.calculators.risk.stability.transient import Disturbance, Outcome, Verdict, integrate_swings
from gridrel.ingest.studies.machines import read_system
from gridrel.model.errors import GridrelError, UsageError
from gridrel.model.messages import Message, encode, listed
from gridrel.model.power_system import PowerSystem
from gridrel.model.study import Action, Network
from gridrel.model.toml_file import Model, check_model


def power_flow(context: Context, asked: StabilityQuestion) -> pl.DataFrame:
    system, _state, flow = _solved(context, asked)
    return flow_rows(system, flow)


def critical_times(context: Context, asked: StabilityQuestion) -> pl.DataFrame:
    """With any action and without."""
    system, state, disturbance = _disturbed(context, asked)
    rows = []
    for action, case in action_cases(disturbance).items():
        row: dict[str, Any] = {"action": action}
        if apart := cut_off_buses(system.case, case.opened):
            note = Message("network_splits", buses=listed(map(int, apart)))
            row |= {"verdict": Verdict.split.name, "note": encode(note)}
        else:
            if case.fault_bus is not None:
                times, outcome = scan(system, state, case)
                row["cct_s"] = critical_time_s(times, outcome)
                row["note"] = encode(_scan_note(times[-1], outcome))
            if _is_timed(asked):
                row |= verdict_rows(integrate_swings(system, state, case)).row(0, named=True)
                row["clearing_s"] = case.clearing_s
        rows.append(row)
    return frame_of(rows)


def scanned_times(context: Context, asked: StabilityQuestion) -> pl.DataFrame:
    system, state, disturbance = _disturbed(context, asked)
    scans = {action: scan(system, state, case) for action, case in action_cases(disturbance).items()}
    return pl.concat(
        verdict_rows(outcome).with_columns(action=pl.lit(action), clearing_s=times)
        for action, (times, outcome) in scans.items()
    )


def rotor_angles(context: Context, asked: StabilityQuestion) -> pl.DataFrame:
    system, state, disturbance = _disturbed(context, asked)
    if not _is_timed(asked):
        times, outcome = scan(system, state, disturbance)
        # Where there is no critical time, the end of the scan that comes nearest to one.
        nearest = float(times[-1]) if outcome.verdict[0] == Verdict.stable else 0
        critical = critical_time_s(times, outcome)
        disturbance = replace(disturbance, clearing_s=nearest if critical is None else critical)
    return swing_rows(system, state, disturbance)


def read_network(context: Context, network: Network, case: Path, machines: Path) -> PowerSystem:
    return read_system(
        context.input_file(case), context.input_file(machines), network.frequency_hz, context.notify
    )


def _is_timed(asked: StabilityQuestion) -> bool:
    return asked.clearing_s is not None or asked.fault_bus is None


def _checked(values: Mapping[str, Any], model: type[Model]) -> Model:
    try:
        return check_model(values, model, "stability")
    except GridrelError as error:
        raise UsageError(error.message) from error


def _solved(context: Context, asked: StabilityQuestion) -> tuple[PowerSystem, SteadyState, Flow]:
    given = {"case": str(asked.case), "machines": str(asked.machines), "frequency_hz": asked.frequency_hz}
    network = _checked(given | {"dispatch_mw": asked.outputs_mw, "duration_s": asked.duration_s}, Network)
    system = dispatched(read_network(context, network, asked.case, asked.machines), network.dispatch_mw)
    state, flow = base_state(system)
    if not flow.is_solved[0]:
        raise GridrelError(
            f"{system.case.file}: the power flow diverges, so there is no state to start from. Check the "
            "loads, the dispatch and the branches' impedances."
        )
    return system, state, flow


def _disturbed(context: Context, asked: StabilityQuestion) -> tuple[PowerSystem, SteadyState, Disturbance]:
    if not asked.branches and asked.fault_bus is None:
        raise UsageError("There is no fault to clear. Give --fault-bus, or for a loss with no fault --open.")
    acting = asked.stated(Action.model_fields)
    action = _checked(acting, Action) if acting else None
    system, state, _flow = _solved(context, asked)
    disturbance = disturbance_of(
        system,
        fault_bus=asked.fault_bus,
        branches=asked.branches,
        clearing_s=asked.clearing_s or 0,
        action=action,
        duration_s=asked.duration_s,
        notify=context.notify,
    )
    return system, state, disturbance


def _scan_note(last_s: float, outcome: Outcome) -> Message | None:
    is_stable = outcome.verdict == Verdict.stable
    if is_stable.all():
        return Message("always_stable", seconds=float(last_s))
    if not is_stable[0]:
        return Message("never_stable")
    if is_stable[is_stable.argmin() :].any():
        return Message("stable_again")
    return None
