"""A study reduced to numbers."""

from dataclasses import dataclass

import numpy as np

from gridrel.calculators.risk.hidden_failures import Device
from gridrel.calculators.risk.stability.transient import Disturbance
from gridrel.model.arrays import Floats

AUTOMATION_CASES = ("real", "perfect", "absent")


@dataclass(frozen=True)
class Contingency:
    """A scenario. A table or a simulation says whether an accident follows."""

    damage: float
    device: int | None
    table: tuple[float, float] | None  # its chance if the automation acts, and if it fails
    disturbance: Disturbance | None


@dataclass(frozen=True)
class RiskModel:
    horizon_years: float
    chances: Floats  # of each element failing within the horizon
    scenario_shares: Floats  # elements × scenarios
    contingencies: tuple[Contingency, ...]
    devices: tuple[Device, ...]
    samples: int
    seed: int
    first_failure_only: bool = False

    @property
    def damages(self) -> Floats:
        return np.array([contingency.damage for contingency in self.contingencies])
