"""Do the machines stay in step, and how long may the fault last?"""

import math
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import polars as pl

from gridrel.calculators.risk.stability.naming import dispatched, disturbance_of
from gridrel.calculators.risk.stability.steady_state import base_state
from gridrel.calculators.risk.stability.transient import DURATION_S
from gridrel.ingest.studies.machines import read_system
from gridrel.model.errors import GridrelError, UsageError, check_choice
from gridrel.model.study import Action, Network
from gridrel.model.toml_file import check_model
from gridrel.workspace.context import Context
from gridrel.workspace.risk.stability_tables import answer, at_critical_time, flow_table, scan_table
from gridrel.workspace.risk.swing_tables import swing_table


def stability(
    workspace: Context,
    case: str | os.PathLike[str],
    *,
    machines: str | os.PathLike[str],
    frequency_hz: float,
    fault_bus: int | None = None,
    open: str | Sequence[str] = (),
    clearing_s: float | None = None,
    dispatch_mw: Mapping[str, float] | None = None,
    trip: str | None = None,
    unload: str | None = None,
    fraction: float | None = None,
    delay_s: float | None = None,
    duration_s: float = DURATION_S,
    show: str | None = None,
) -> pl.DataFrame:
    """The critical clearing time of a three-phase fault, cleared by opening branches such as "5-7".

    With `clearing_s`, also the verdict at that time. With `trip` or `unload`, a row with that action and a
    row without. `show` is "swing" (the curves, by default at the critical time), "scan" or "flow".
    """
    if show is not None:
        check_choice("show", show, ("swing", "scan", "flow"))
    branches = [_branch(text) for text in ([open] if isinstance(open, str) else open)]
    if fault_bus is None and (show == "scan" or (not branches and show != "flow")):
        raise UsageError("There is no fault to clear. Give --fault-bus, or for a loss with no fault --open.")
    if clearing_s is not None and not (math.isfinite(clearing_s) and clearing_s >= 0):
        raise UsageError("The clearing time must be 0 seconds or more.")
    acting = {"trip": trip, "unload": unload, "fraction": fraction, "delay_s": delay_s}
    acting = {key: value for key, value in acting.items() if value is not None}
    given = {"case": os.fspath(case), "machines": os.fspath(machines), "frequency_hz": frequency_hz}
    try:
        network = check_model(
            given | {"dispatch_mw": dispatch_mw or {}, "duration_s": duration_s}, Network, "stability"
        )
        action = check_model(acting, Action, "stability") if acting else None
    except GridrelError as error:
        raise UsageError(str(error)) from error

    system = read_system(Path(case).expanduser(), Path(machines).expanduser(), frequency_hz, workspace.notify)
    system = dispatched(system, network.dispatch_mw)
    state, flow = base_state(system)
    if not flow.is_solved[0]:
        raise GridrelError(
            f"{system.case.file}: the power flow diverges, so there is no state to start from. "
            "Check the loads, the dispatch and the branches' impedances."
        )
    if show == "flow":
        return flow_table(system, flow)
    disturbance = disturbance_of(
        system, fault_bus=fault_bus, branches=branches, clearing_s=clearing_s or 0, action=action,
        duration_s=duration_s, notify=workspace.notify,
    )  # fmt: skip
    is_timed = clearing_s is not None or fault_bus is None
    if show == "swing":
        return swing_table(
            system, state, disturbance if is_timed else at_critical_time(system, state, disturbance)
        )
    return scan_table(system, state, disturbance) if show else answer(system, state, disturbance, is_timed)


def _branch(text: str) -> tuple[int, ...]:
    if not re.fullmatch(r"\s*\d{1,18}(\s*[-–]\s*\d{1,18}){1,2}\s*", text):
        raise UsageError(f"'{text}' is not a branch. Write its buses as 5-7, or with its circuit as 5-7-2.")
    return tuple(map(int, re.findall(r"\d+", text)))
