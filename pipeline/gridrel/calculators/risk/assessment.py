"""A study's Monte Carlo, and the closed form beside it. Every what-if reuses the same samples."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import polars as pl

from gridrel.calculators.fay_feuer import fay_feuer_interval
from gridrel.calculators.risk import sampling
from gridrel.calculators.risk.charges import with_charges, with_counts
from gridrel.calculators.risk.hidden_failures import ABSENT, PERFECT, Device
from gridrel.calculators.risk.model import RiskModel
from gridrel.calculators.risk.simulator import Simulator
from gridrel.calculators.risk.stability.transient import Verdict
from gridrel.model.arrays import Floats

# Every scenario is simulated at this many operating points, however rare, for the closed form.
_COMMON_POINTS = 200


@dataclass(frozen=True)
class RiskAssessment:
    model: RiskModel
    disturbed: int  # samples drawn, each with a failure
    weight: float  # the probability that one of them stands for
    failures: pl.DataFrame
    accident_chances: Floats  # scenarios × (automation acts, fails)

    def with_automation(self, case: str) -> Self:
        stand_in = {"real": None, "perfect": PERFECT, "absent": ABSENT}[case]
        return self._with_devices([stand_in or device for device in self.model.devices])

    def with_device(self, number: int, device: Device) -> Self:
        devices = list(self.model.devices)
        devices[number] = device
        return self._with_devices(devices)

    def judged(self) -> pl.DataFrame:
        failures = self.failures
        if self.model.first_failure_only:
            return failures.filter(pl.col("time") == pl.col("time").min().over("sample"))
        return failures

    def charges(self) -> pl.DataFrame:
        """A row for each failure that may be charged, with its part of `probability` and `risk`."""
        failures = self.judged()
        time, number = failures["time"].to_numpy(), failures["device"].to_numpy()
        failed, tests_done = np.ones(time.size), np.zeros(time.size)
        for index, device in enumerate(self.model.devices):
            own = number == index
            failed[own], tests_done[own] = device.failed_by(time[own]), device.tests_done(time[own])
        failures = failures.with_columns(failed=failed, tests_done=tests_done)
        charged = with_counts(with_charges(failures))
        return charged.with_columns(
            probability=pl.col("charge") * self.weight,
            risk=pl.col("counted") * self.weight * pl.col("damage"),
        )

    def risk(self) -> float:
        return float(self.charges()["risk"].sum())

    def estimate(self, scenarios: Sequence[int] | None = None) -> dict[str, float]:
        """Probability and risk with their sampling intervals, of all accidents or those of some scenarios."""
        chosen = list(range(len(self.model.contingencies)) if scenarios is None else scenarios)
        charges = self.charges().filter(pl.col("scenario").is_in(chosen))
        sums = charges.group_by("sample", maintain_order=True).agg(pl.sum("probability", "risk"))
        figures: dict[str, float] = {}
        worst = float(self.model.damages[chosen].max())
        for name, one, most in (("probability", 1.0, 1.0), ("risk", worst, self.most_risk(chosen))):
            terms = sums[name].to_numpy()
            low, high = fay_feuer_interval(terms.sum(), terms @ terms, self.weight * one)
            figures |= {name: min(terms.sum(), most), f"{name}_low": low, f"{name}_high": min(high, most)}
        return figures

    def most_risk(self, scenarios: Sequence[int]) -> float:
        """Only where no element fails twice is there a limit: the worst accident, for certain."""
        return np.inf if self.model.is_repairable.any() else float(self.model.damages[scenarios].max())

    def risk_through(self, element: int) -> float:
        """What would go if the element could not fail. Risk is linear in its expected failures."""
        is_own = pl.col("element") == element
        touched = self.failures.join(self.failures.filter(is_own), on="sample", how="semi")
        return replace(self, failures=touched).risk() - replace(self, failures=touched.filter(~is_own)).risk()

    def closed_form(self, expected_failures: Floats | None = None) -> Floats:
        """Elements × scenarios: failures × P(scenario) × P(accident). A bound: every accident counts."""
        model = self.model
        means = [device.mean_failed(model.horizon_years) for device in model.devices]
        failed = np.array(
            [1.0 if each.device is None else means[each.device] for each in model.contingencies]
        )
        if_acts, if_fails = self.accident_chances.T
        failures = model.expected_failures if expected_failures is None else expected_failures
        starts = failures[:, None] * model.scenario_shares
        return np.asarray(starts * (failed * if_fails + (1 - failed) * if_acts))

    def _with_devices(self, devices: Sequence[Device]) -> Self:
        return replace(self, model=replace(self.model, devices=tuple(devices)))


def simulate_scenarios(model: RiskModel, simulator: Simulator) -> pl.DataFrame:
    """The slow part: the verdicts with and without the automation, at each sample that needs them."""
    drawn, parts = sampling.sample_failures(model), []
    for scenario, contingency in enumerate(model.contingencies):
        if disturbance := contingency.disturbance:
            points = np.union1d(
                drawn.point[drawn.scenario == scenario], np.arange(min(_COMMON_POINTS, model.samples))
            )
            cases = {"if_acts": disturbance, "if_fails": replace(disturbance, relief=None)}
            verdicts = {name: simulator.verdicts(case, points) for name, case in cases.items()}
            parts.append(pl.DataFrame({"scenario": scenario, "sample": points, **verdicts}))
    return pl.concat(parts) if parts else pl.DataFrame()


def assess(model: RiskModel, runs: pl.DataFrame | None = None) -> RiskAssessment:
    """`runs` are those of `simulate_scenarios`. One that diverges or splits the network is an accident."""
    count, drawn = sampling.disturbed_samples(model), sampling.sample_failures(model)
    verdicts = np.full((2, drawn.sample.size), Verdict.stable, np.int8)
    accident_chances = np.zeros((len(model.contingencies), 2))
    for scenario, contingency in enumerate(model.contingencies):
        own = drawn.scenario == scenario
        if contingency.table is not None:
            accident_chances[scenario] = contingency.table
            verdicts[:, own] = drawn.uniform[own] < np.array(contingency.table)[:, None]
        else:
            assert runs is not None
            own_runs = runs.filter(scenario=scenario)
            points, simulated = own_runs["sample"].to_numpy(), own_runs["if_acts", "if_fails"].to_numpy().T
            accident_chances[scenario] = (simulated != Verdict.stable).mean(axis=1)
            verdicts[:, own] = simulated[:, np.searchsorted(points, drawn.point[own])]
    devices = [
        -1 if contingency.device is None else contingency.device for contingency in model.contingencies
    ]
    failures = pl.DataFrame(
        {
            "sample": drawn.sample,
            "element": drawn.element,
            "is_repairable": model.is_repairable[drawn.element],
            "scenario": drawn.scenario,
            "time": drawn.time * model.horizon_years,
            "device": np.append(devices, -1)[drawn.scenario],
            "damage": np.append(model.damages, 0)[drawn.scenario],
            "if_acts": verdicts[0] != Verdict.stable,
            "if_fails": verdicts[1] != Verdict.stable,
            "is_diverged": (verdicts == Verdict.diverged).any(axis=0),
            "is_split": (verdicts == Verdict.split).any(axis=0),
        }
    )
    return RiskAssessment(
        model, count, sampling.chance_of_any(model.chances) / max(count, 1), failures, accident_chances
    )
