"""A network and its machines, per unit on the case's base. Buses are referred to by position."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from gridrel.model.arrays import Floats, Integers, Mask

Complexes = NDArray[Any]  # numpy's stubs lose the complex type in mixed arithmetic


@dataclass(frozen=True)
class Buses:
    number: Integers  # as in the file
    load: Complexes
    shunt: Complexes
    voltage: Floats  # the set point where it is held, otherwise a first guess
    angle: Floats  # a first guess, in radians
    is_regulated: Mask
    slack: int


@dataclass(frozen=True)
class Branches:
    from_bus: Integers
    to_bus: Integers
    impedance: Complexes
    charging: Floats
    tap: Complexes  # ratio and phase shift, on the from side


@dataclass(frozen=True)
class Generators:
    bus: Integers
    output: Complexes


@dataclass(frozen=True)
class PowerCase:
    """Only what is in service."""

    file: str
    base_mva: float
    buses: Buses
    branches: Branches
    generators: Generators


@dataclass(frozen=True)
class Machines:
    names: tuple[str, ...]
    bus: Integers
    output: Complexes  # as scheduled in the case
    rating: Floats
    inertia_s: Floats  # H
    reactance: Floats  # x'd
    damping: Floats


@dataclass(frozen=True)
class PowerSystem:
    case: PowerCase
    machines: Machines
    frequency_hz: float
