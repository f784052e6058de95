"""A disturbance played out: the fault, its clearing with branches opened, then the automation's action."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from gridrel.calculators.risk.stability.linear_systems import solve_each
from gridrel.calculators.risk.stability.network import admittance, cut_off_buses
from gridrel.calculators.risk.stability.steady_state import SteadyState
from gridrel.calculators.risk.stability.swing import LOST_BEYOND, Phase, Swing
from gridrel.model.arrays import Floats, Mask
from gridrel.model.power_system import Complexes, PowerSystem

FAULT_REACTANCE_PU = 1e-4
DURATION_S = 5.0
_CELLS_A_BATCH = 250_000
_SAMPLES_A_BATCH = 2048  # more would not stay in the processor's cache


class Verdict(IntEnum):
    stable = 0
    unstable = 1
    diverged = 2
    split = 3


@dataclass(frozen=True)
class Relief:
    """A machine is tripped, or loses a share of its turbine's power, some time after clearing."""

    machine: int
    is_trip: bool
    fraction: float
    delay_s: float


@dataclass(frozen=True)
class Disturbance:
    fault_bus: int | None
    opened: tuple[int, ...]
    clearing_s: float
    relief: Relief | None = None
    duration_s: float = DURATION_S


@dataclass(frozen=True)
class Outcome:
    verdict: NDArray[np.int8]
    max_spread_deg: Floats  # NaN unless stable


def batch_size(system: PowerSystem) -> int:
    cells = system.case.buses.number.size * len(system.machines.names)
    return max(1, min(_SAMPLES_A_BATCH, _CELLS_A_BATCH // cells))


def integrate_swings(
    system: PowerSystem, state: SteadyState, disturbance: Disturbance, clearing_s: Floats | None = None
) -> Outcome:
    """A verdict for each sample of `state`; `clearing_s` gives each a clearing time of its own."""
    count = state.is_solved.size
    verdict, spread = np.full(count, Verdict.diverged, np.int8), np.full(count, np.nan)
    if cut_off_buses(system.case, disturbance.opened):
        verdict[state.is_solved] = Verdict.split
        return Outcome(verdict, spread)
    clearing = np.full(count, disturbance.clearing_s) if clearing_s is None else clearing_s
    solved, size = np.flatnonzero(state.is_solved), batch_size(system)
    for batch in (solved[first : first + size] for first in range(0, solved.size, size)):
        spread[batch] = _swing(system, state.take(batch), disturbance, clearing[batch]).max_spread
    verdict[spread > LOST_BEYOND] = Verdict.unstable
    verdict[spread <= LOST_BEYOND] = Verdict.stable
    return Outcome(verdict, np.where(verdict == Verdict.stable, np.degrees(spread), np.nan))


def swing_curves(system: PowerSystem, state: SteadyState, disturbance: Disturbance) -> tuple[Floats, Floats]:
    """Of one sample: times, and times × machines in degrees from the centre of inertia."""
    record = _swing(system, state, disturbance, np.array([disturbance.clearing_s]), is_recorded=True).record
    times, angles = (np.array(values) for values in zip(*record, strict=True))
    weights = system.machines.inertia_s * np.isfinite(angles)
    centre = np.nansum(angles * weights, axis=1) / weights.sum(axis=1)
    return times, np.degrees(angles - centre[:, None])


def _swing(
    system: PowerSystem,
    state: SteadyState,
    disturbance: Disturbance,
    clearing_s: Floats,
    is_recorded: bool = False,
) -> Swing:
    swing = Swing(system, state.rotor_angle.T.copy(), is_recorded)
    for phase in _phases(system, state, disturbance, clearing_s):
        swing.run(phase)
    return swing


def _phases(
    system: PowerSystem, state: SteadyState, disturbance: Disturbance, clearing_s: Floats
) -> Iterator[Phase]:
    turbine, everyone = state.output.real.T, np.ones(len(system.machines.names), bool)
    yield Phase(clearing_s, _coupling(system, state, everyone, (), disturbance.fault_bus), turbine, everyone)
    cleared = _coupling(system, state, everyone, disturbance.opened)
    rest_s = disturbance.duration_s - clearing_s
    relief = disturbance.relief
    if relief is None:
        yield Phase(rest_s, cleared, turbine, everyone)
        return
    delay_s = np.minimum(relief.delay_s, rest_s)
    yield Phase(delay_s, cleared, turbine, everyone)
    is_other = np.arange(everyone.size) != relief.machine
    turbine = turbine * np.where(is_other, 1, 1 - relief.fraction)[:, None]
    if relief.is_trip:
        yield Phase(
            rest_s - delay_s, _coupling(system, state, is_other, disturbance.opened), turbine, is_other
        )
    else:
        yield Phase(rest_s - delay_s, cleared, turbine, everyone)


def _coupling(
    system: PowerSystem,
    state: SteadyState,
    is_connected: Mask,
    opened: Sequence[int],
    fault_bus: int | None = None,
) -> Complexes:
    """Kron's reduction of the network, with loads as impedances, to the machines' inner nodes."""
    machines, (count, size) = system.machines, state.load_admittance.shape
    stator = is_connected / (1j * machines.reactance)
    to_earth = np.zeros(size, complex)
    np.add.at(to_earth, machines.bus, stator)
    if fault_bus is not None:
        to_earth[fault_bus] += 1 / (1j * FAULT_REACTANCE_PU)
    rows, columns, values = admittance(system.case, opened)
    entries = np.tile(values, (count, 1))
    entries[:, rows == columns] += to_earth + state.load_admittance
    sources = np.zeros((size, stator.size), complex)
    sources[machines.bus, np.arange(stator.size)] = stator
    voltages = solve_each(rows, columns, entries, np.broadcast_to(sources, (count, *sources.shape)))
    reduced = np.diag(stator) - stator[:, None] * voltages[:, machines.bus]
    return np.ascontiguousarray((state.emf[:, :, None] * reduced * state.emf[:, None]).transpose(1, 2, 0))
