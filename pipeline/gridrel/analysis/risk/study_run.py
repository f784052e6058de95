"""A study joined to the fleet, its network and its automation, and run."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import polars as pl

from gridrel.analysis.core.context import Context, cached_each, remembered
from gridrel.analysis.risk.conditions import RiskDate, risk_date
from gridrel.analysis.risk.questions import RiskQuestion
from gridrel.analysis.risk.study_parts import study_devices, study_elements
from gridrel.analysis.stability.answers import checked_start, read_network, watching_relief
from gridrel.calculators.risk.assessment import RiskAssessment, assess, simulate_scenarios
from gridrel.calculators.risk.model import Contingency, RiskModel
from gridrel.calculators.risk.simulator import Simulator
from gridrel.calculators.risk.stability.disturbance import Relief
from gridrel.calculators.risk.stability.naming import dispatched, disturbance_of
from gridrel.calculators.risk.stability.power_flow import Flow
from gridrel.calculators.risk.stability.steady_state import Spreads, SteadyState
from gridrel.ingest.studies.study_files import StudyFile, find_study
from gridrel.model.errors import GridrelError, errors_at
from gridrel.model.power_system import PowerSystem
from gridrel.model.study import Study
from gridrel.model.toml_file import read_toml


@dataclass(frozen=True)
class StudyChoice:
    """A study's file, and what the question puts in place of its figures."""

    path: Path
    seed: int | None = None
    samples: int | None = None

    def read(self, context: Context) -> StudyFile:
        return _read(context, self)


@remembered
def _read(context: Context, choice: StudyChoice) -> StudyFile:
    changes = {name: value for name in ("seed", "samples") if (value := getattr(choice, name)) is not None}
    study = read_toml(context.input_file(choice.path), Study)
    return StudyFile(choice.path, study.model_copy(update=changes))


@remembered
def _elements(context: Context, choice: StudyChoice, when: RiskDate | None) -> pl.DataFrame:
    return study_elements(context, choice.read(context), when)


@remembered
def _solved(context: Context, choice: StudyChoice) -> tuple[PowerSystem, SteadyState, Flow]:
    file = choice.read(context)
    network = file.study.network
    assert network
    system = read_network(context, network, file.beside(network.case), file.beside(network.machines))
    with errors_at(f"{file.path.name}, network"):
        system = dispatched(system, network.dispatch_mw)
        return system, *checked_start(context, system)


class StudyRun:
    """Each part is worked out when a table first needs it. `when` is None if no figure depends on a date."""

    def __init__(
        self, context: Context, choice: StudyChoice, when: RiskDate | None, runs: pl.DataFrame | None = None
    ) -> None:
        self.context, self.choice, self.file, self._runs = context, choice, choice.read(context), runs
        self.study = self.file.study
        self.when = when if self.file.asset_ids or self.file.has_dates else None

    @property
    def elements(self) -> pl.DataFrame:
        return _elements(self.context, self.choice, self.when)

    @property
    def solved(self) -> tuple[PowerSystem, SteadyState, Flow]:
        """The network at the study's own operating point."""
        return _solved(self.context, self.choice)

    @property
    def system(self) -> PowerSystem:
        return self.solved[0]

    @cached_property
    def reliefs(self) -> dict[str, Relief]:
        """Of the devices that some simulated scenario can call on."""
        study, reliefs = self.study, {}
        simulated = (each for each in study.scenarios.values() if each.accident_probability is None)
        for name in dict.fromkeys(name for each in simulated for name in study.devices_in(each)):
            system, _state, flow = self.solved
            device, place = study.automation[name], f"{self.file.path.name}, automation.{name}"
            assert device.action
            with errors_at(place):
                reliefs[name] = watching_relief(
                    self.context, system, flow, device.action, device.start, place
                )
        return reliefs

    @cached_property
    def model(self) -> RiskModel:
        study = self.study
        shares = [
            [float(element.scenario.get(name, 0)) for name in study.scenarios]
            for element in study.elements.values()
        ]
        return RiskModel(
            horizon_years=study.horizon_years,
            chances=self.elements["posterior"].to_numpy(),
            scenario_shares=pl.DataFrame(shares, orient="row").to_numpy(),
            contingencies=tuple(map(self._contingency, study.scenarios)),
            devices=study_devices(self.context, self.file, self.when),
            samples=study.samples,
            seed=study.seed,
            first_failure_only=study.first_failure_only,
            counts=self.elements.select(pl.when("is_repairable").then("expected_failures"))
            .to_series()
            .to_numpy(),
        )

    @cached_property
    def runs(self) -> pl.DataFrame:
        return simulated_runs(self.context, [self.when], self.choice)[0] if self._runs is None else self._runs

    @cached_property
    def assessment(self) -> RiskAssessment:
        return assess(self.model, self.runs)

    def _contingency(self, name: str) -> Contingency:
        study = self.study
        scenario, table, disturbance = study.scenarios[name], study.scenarios[name].accident_probability, None
        if not table:
            assert study.network
            system, reliefs = self.system, [self.reliefs[device] for device in study.devices_in(scenario)]
            with errors_at(f"{self.file.path.name}, scenarios.{name}"):
                disturbance = disturbance_of(
                    system,
                    fault_bus=scenario.fault_bus,
                    branches=scenario.open,
                    clearing_s=scenario.clearing_s or 0,
                    reliefs=reliefs,
                    duration_s=study.network.duration_s,
                    least_margin=study.network.least_margin,
                    notify=self.context.notify,
                )
        devices = tuple(map(list(study.automation).index, study.devices_in(scenario)))
        return Contingency(
            study.damage_of(scenario), devices, (table.acts, table.fails) if table else None, disturbance
        )


@cached_each
def simulated_runs(
    context: Context, dates: Sequence[RiskDate | None], choice: StudyChoice
) -> list[pl.DataFrame]:
    """The transient runs that each date needs. They are made together, so that none is made twice."""
    runs, models = [StudyRun(context, choice, when) for when in dates], {}
    if (network := runs[0].study.network) is not None:
        for place, run in enumerate(runs):
            # Whoever asks builds the model too, and so meets its notices and its errors.
            with context.collect_notices(), suppress(GridrelError):
                models[place] = run.model
    tables = {}
    if network and any(each.disturbance for model in models.values() for each in model.contingencies):
        simulator = Simulator(
            runs[next(iter(models))].system,
            Spreads(network.load_spread, network.generation_spread, network.slack_voltage_spread),
            runs[0].study.seed,
            lambda done, count: context.progress(f"Transient runs: {done} of {count}"),
        )
        tables = dict(zip(models, simulate_scenarios(list(models.values()), simulator), strict=True))
    return [tables.get(place, pl.DataFrame()) for place in range(len(runs))]


def of_study(rows: Callable[[StudyRun], pl.DataFrame]) -> Callable[[Context, RiskQuestion], pl.DataFrame]:
    def compute(context: Context, asked: RiskQuestion) -> pl.DataFrame:
        assert asked.study
        choice = StudyChoice(
            find_study(context.path, asked.study, context.input_file), asked.seed, asked.samples
        )
        file = choice.read(context)
        is_ours = file.path.absolute().parent == context.path / "studies"
        uses_fleet = (
            file.asset_ids
            or (file.has_dates and asked.end)
            or ((is_ours or file.has_dates) and context.has_data)
        )
        run = StudyRun(context, choice, risk_date(context, asked.end) if uses_fleet else None)
        if run.study.network:
            run.system  # noqa: B018 (a faulty network is told, whichever table is asked for)
        return rows(run)

    return compute
