"""The swing equations of many samples at once, by the classical Runge-Kutta method.

    dδ/dt = ω        2H/ω₀ · dω/dt = Pm − Pe − D·ω/ω₀        Pe = Re[E · conj(Y·E)]

Samples are the last axis of every array, so that numpy's inner loops are long.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from gridrel.model.arrays import Floats, Integers, Mask
from gridrel.model.errors import GridrelError
from gridrel.model.power_system import Complexes, PowerSystem

LOST_BEYOND = math.pi
_LONGEST_STEP_S = 0.01
_SHORTEST_STEP_S = 5e-5
_RADIANS_A_STEP = 0.3  # of the fastest oscillation that the machines could have
_STEPS_BETWEEN_DROPS = 20
_FEW_MACHINES = 8  # beyond this, a matrix product for each sample is faster than a loop over machines


@dataclass(frozen=True)
class Phase:
    """A stretch of time in which the network and the turbines stay as they are."""

    duration_s: Floats
    coupling: Complexes  # machines × machines × samples: |Ei|·|Ej|·Yij
    turbine: Floats
    is_connected: Mask


@dataclass
class Swing:
    """Rotors in motion. A sample is dropped soon after it loses synchronism."""

    system: PowerSystem
    angle: Floats
    is_recorded: bool = False  # for one sample
    record: list[tuple[float, Floats]] = field(default_factory=list)  # times and angles; NaN once tripped

    def __post_init__(self) -> None:
        self.max_spread: Floats = np.ptp(self.angle, axis=0)
        self._speed = np.zeros_like(self.angle)
        self._running: Integers = np.arange(self.angle.shape[1])
        if self.is_recorded:
            self.record.append((0.0, self.angle[:, 0]))

    def run(self, phase: Phase) -> None:
        if not (self._running.size and phase.duration_s.max() > 0):
            return
        machines, synchronous = self.system.machines, 2 * math.pi * self.system.frequency_hz
        agility = (synchronous / (2 * machines.inertia_s))[:, None]
        friction = (machines.damping / (2 * machines.inertia_s))[:, None]
        coupling: Complexes = (np.take(phase.coupling, self._running, axis=2) * agility[:, :, None]).astype(
            np.complex64
        )
        drive = np.take(phase.turbine, self._running, axis=1) * agility
        steps = math.ceil(phase.duration_s.max() / _step_s(coupling, friction) - 1e-9)
        # Each sample has a step of its own, so that every switching falls exactly on one.
        step = phase.duration_s[self._running] / max(steps, 1)
        for done in range(1, steps + 1):
            coupling = _laid_out(coupling)
            self._advance(step, coupling, drive, friction)
            spread = np.maximum(
                self.max_spread[self._running], np.ptp(self.angle[phase.is_connected], axis=0)
            )
            self.max_spread[self._running] = spread
            if self.is_recorded:
                angles = np.where(phase.is_connected, self.angle[:, 0], np.nan)
                self.record.append((self.record[-1][0] + step[0], angles))
            # A recorded swing runs on for a full turn, to show the slip.
            is_live = spread <= LOST_BEYOND * (2 if self.is_recorded else 1)
            if (self.is_recorded or done % _STEPS_BETWEEN_DROPS == 0) and not is_live.all():
                self._running, coupling = self._running[is_live], np.compress(is_live, coupling, axis=-1)
                self.angle, self._speed, step, drive = (
                    np.compress(is_live, array, axis=-1) for array in (self.angle, self._speed, step, drive)
                )
                if not self._running.size:
                    return

    def _advance(self, step: Floats, coupling: Complexes, drive: Floats, friction: Floats) -> None:
        phasor = np.empty(self.angle.shape, np.complex64)

        def acceleration(angle: Floats, speed: Floats) -> Floats:
            # Single precision is several times faster here, and its error far below that of a step.
            relative = (angle - angle[0]).astype(np.float32)
            phasor.real, phasor.imag = np.cos(relative), np.sin(relative)
            return drive - (phasor.conj() * _currents(coupling, phasor)).real - friction * speed

        angle, first_speed, half = self.angle, self._speed, step / 2
        first = acceleration(angle, first_speed)
        second_speed = first_speed + half * first
        second = acceleration(angle + half * first_speed, second_speed)
        third_speed = first_speed + half * second
        third = acceleration(angle + half * second_speed, third_speed)
        fourth_speed = first_speed + step * third
        fourth = acceleration(angle + step * third_speed, fourth_speed)
        self.angle = angle + step / 6 * (first_speed + 2 * (second_speed + third_speed) + fourth_speed)
        self._speed = first_speed + step / 6 * (first + 2 * (second + third) + fourth)


def _laid_out(coupling: Complexes) -> Complexes:
    """The same array, with each sample's matrix in one piece of memory if `_currents` will want that."""
    if len(coupling) <= _FEW_MACHINES:
        return coupling
    return np.ascontiguousarray(coupling.transpose(2, 0, 1)).transpose(1, 2, 0)


def _currents(coupling: Complexes, phasor: Complexes) -> Complexes:
    if len(phasor) > _FEW_MACHINES:
        by_sample: Complexes = coupling.transpose(2, 0, 1) @ np.ascontiguousarray(phasor.T)[:, :, None]
        return by_sample[:, :, 0].T
    currents: Complexes = coupling[:, 0] * phasor[0]
    for machine in range(1, len(phasor)):
        currents += coupling[:, machine] * phasor[machine]
    return currents


def _step_s(coupling: Complexes, friction: Floats) -> float:
    """Halved until the fastest mode, bounded by Gershgorin's circles, is followed closely."""
    strength = np.abs(coupling)
    stiffness = strength.sum(axis=1) - np.einsum("iis->is", strength)
    fastest = max(math.sqrt(2 * max(stiffness.max(), 0)), friction.max())
    step = _LONGEST_STEP_S
    while step * fastest > _RADIANS_A_STEP:
        step /= 2
        if step < _SHORTEST_STEP_S:
            raise GridrelError(
                "A machine swings too fast to be real. "
                "Check that H_s, xd_prime_pu and D_pu are on its base_mva."
            )
    return step
