"""A study joined to the fleet, its network and its automation, and run."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import polars as pl

from gridrel.calculators.risk.assessment import Assessment, assess
from gridrel.calculators.risk.judge import Judge
from gridrel.calculators.risk.model import RiskModel, Threat
from gridrel.calculators.risk.stability.naming import dispatched, disturbance_of
from gridrel.calculators.risk.stability.steady_state import Spreads
from gridrel.calculators.risk.stability.transient import Disturbance
from gridrel.ingest.studies.machines import read_system
from gridrel.model.errors import GridrelError
from gridrel.model.power_system import PowerSystem
from gridrel.workspace.context import Context
from gridrel.workspace.risk.month_ends import MonthEnd
from gridrel.workspace.risk.study_devices import study_devices
from gridrel.workspace.risk.study_elements import study_elements
from gridrel.workspace.risk.study_files import StudyFile


@dataclass
class StudyRun:
    """Each part is worked out when a table first needs it."""

    workspace: Context
    file: StudyFile
    when: MonthEnd | None  # None for a study that needs nothing of the fleet

    @cached_property
    def elements(self) -> pl.DataFrame:
        return study_elements(self.workspace, self.file, self.when)

    @cached_property
    def system(self) -> PowerSystem | None:
        network = self.file.study.network
        if network is None:
            return None
        paths = self.file.beside(network.case), self.file.beside(network.machines)
        system = read_system(*paths, network.frequency_hz, self.workspace.notify)
        try:
            return dispatched(system, network.dispatch_mw)
        except GridrelError as error:
            raise GridrelError(f"{self.file.path.name}, network: {error}") from error

    @cached_property
    def model(self) -> RiskModel:
        study = self.file.study
        shares = [
            [element.scenario.get(name, 0.0) for name in study.scenarios]
            for element in study.elements.values()
        ]
        return RiskModel(
            horizon_years=study.horizon_years,
            chances=self.elements["posterior"].to_numpy(),
            scenario_shares=np.array(shares, float),
            threats=tuple(map(self._threat, study.scenarios)),
            devices=study_devices(self.workspace, self.file, self.when),
            samples=study.samples,
            seed=study.seed,
            first_failure_only=study.first_failure_only,
            judge=self._judge(),
        )

    @cached_property
    def assessment(self) -> Assessment:
        return assess(
            self.model, lambda done, runs: self.workspace.progress(f"Transient runs: {done} of {runs}")
        )

    def _threat(self, name: str) -> Threat:
        study = self.file.study
        scenario, table = study.scenarios[name], study.scenarios[name].accident_probability
        return Threat(
            damage=study.damage_of(scenario),
            device=None if scenario.automation is None else list(study.automation).index(scenario.automation),
            table=(table.acts, table.fails) if table else None,
            disturbance=None if table else self._disturbance(name),
        )

    def _disturbance(self, name: str) -> Disturbance:
        study, system = self.file.study, self.system
        assert system is not None and study.network is not None
        scenario = study.scenarios[name]
        try:
            return disturbance_of(
                system,
                fault_bus=scenario.fault_bus,
                branches=scenario.open,
                clearing_s=scenario.clearing_s or 0,
                action=None if scenario.automation is None else study.automation[scenario.automation].action,
                duration_s=study.network.duration_s,
                notify=self.workspace.notify,
            )
        except GridrelError as error:
            raise GridrelError(f"{self.file.path.name}, scenarios.{name}: {error}") from error

    def _judge(self) -> Judge | None:
        network = self.file.study.network
        if network is None or self.system is None:
            return None
        spreads = Spreads(network.load_spread, network.generation_spread, network.slack_voltage_spread)
        return Judge(self.system, spreads, self.file.study.seed, _known_verdicts(self.file.fingerprint()))


@lru_cache(maxsize=8)
def _known_verdicts(fingerprint: str) -> dict[Disturbance, np.ndarray]:
    """One store for each version of a study, so that its tables and months share their transient runs."""
    return {}
