"""Operating points, and the state of the machines at each before anything happens."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from gridrel.calculators.risk.stability.power_flow import Flow, solve_flow
from gridrel.model.arrays import Floats, Integers, Mask
from gridrel.model.power_system import Complexes, PowerSystem


@dataclass(frozen=True)
class Spreads:
    """Each quantity is uniform within this share of its value in the case."""

    load: float = 0
    generation: float = 0
    slack_voltage: float = 0


@dataclass(frozen=True)
class SteadyState:
    """A row a sample."""

    is_solved: Mask
    emf: Floats  # behind each machine's transient reactance
    rotor_angle: Floats
    output: Complexes
    load_admittance: Complexes  # at each bus

    def take(self, samples: Integers) -> Self:
        return type(self)(*(getattr(self, field.name)[samples] for field in fields(self)))


def draws_needed(system: PowerSystem) -> int:
    return system.case.buses.number.size + len(system.machines.names) + 1


def base_state(system: PowerSystem) -> tuple[SteadyState, Flow]:
    """The case as it stands, as one sample."""
    return steady_state(system, Spreads(), np.zeros((1, draws_needed(system))))


def steady_state(system: PowerSystem, spreads: Spreads, draws: Floats) -> tuple[SteadyState, Flow]:
    """`draws` is samples × `draws_needed`, each from −1 to 1. A load keeps its power factor."""
    buses, machines = system.case.buses, system.machines
    size = buses.number.size
    load = buses.load * (1 + spreads.load * draws[:, :size])
    output = machines.output + machines.output.real * spreads.generation * draws[:, size:-1]
    scheduled = -load
    np.add.at(scheduled.T, machines.bus, output.T)
    slack_voltage = buses.voltage[buses.slack] * (1 + spreads.slack_voltage * draws[:, -1])
    flow = solve_flow(system.case, scheduled, slack_voltage)

    with np.errstate(all="ignore"):
        # What the flow adds at a bus (the slack's balance, reactive power) is shared by rating.
        share = machines.rating / np.bincount(machines.bus, machines.rating)[machines.bus]
        output = output + share * (flow.injection - scheduled)[:, machines.bus]
        terminal = flow.magnitude[:, machines.bus]
        emf = terminal + 1j * machines.reactance * output.conj() / terminal
        rotor_angle = flow.angle[:, machines.bus] + np.angle(emf)
        return SteadyState(
            flow.is_solved, np.abs(emf), rotor_angle, output, load.conj() / flow.magnitude**2
        ), flow
