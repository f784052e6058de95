"""Where a study's risk comes from and what would lower it. Each case reuses the same samples."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import polars as pl

from gridrel.calculators.risk.assessment import RiskAssessment
from gridrel.calculators.risk.hidden_failures import ABSENT, PERFECT, Device
from gridrel.model.arrays import Floats
from gridrel.model.tables import ENDS


def bounded_estimate(
    assessment: RiskAssessment, elements: pl.DataFrame, scenarios: Iterable[int]
) -> dict[str, float]:
    """Probability and risk, with the closed form beside them.

    The sampling interval is stretched as far as the bounds of the elements' failures move the closed form.
    """
    chosen = list(scenarios)
    figures = assessment.estimate(chosen)

    def closed(end: str) -> Floats:
        failures = elements.select(pl.coalesce(f"expected_failures{end}", "expected_failures")).to_series()
        return np.asarray(assessment.closed_form(failures.to_numpy()).sum(axis=0)[chosen])

    measures = (
        ("probability", np.ones(len(chosen)), 1.0),
        ("risk", assessment.model.damages[chosen], assessment.most_risk(chosen)),
    )
    for name, weights, most in measures:
        central = float(closed("") @ weights)
        figures[f"closed_form_{name}"] = min(central, 1) if name == "probability" else central
        for end in ENDS[1:] if central else ():
            figures[name + end] = min(figures[name + end] * float(closed(end) @ weights) / central, most)
    return {name: float(value) for name, value in figures.items()}


def element_risks(assessment: RiskAssessment) -> dict[str, Floats]:
    """An accident is booked to the failure that set it off, so the risks add up."""
    charges, model = assessment.charges(), assessment.model
    risk = np.bincount(charges["element"], charges["risk"], len(model.chances)).astype(float)
    return {"risk": risk, "closed_form_risk": assessment.closed_form() @ model.damages}


def device_figures(assessment: RiskAssessment, number: int) -> dict[str, Any]:
    """A device's risk is what would go if it never failed."""
    device, whole = assessment.model.devices[number], assessment.risk()
    risk = whole - assessment.with_device(number, PERFECT).risk()
    return {
        "years_since_test": None if device is ABSENT else float(device.years_since_test),
        "test_interval_years": device.test_interval_years,
        "failed_now": float(device.failed_by(np.zeros(1))[0]),
        "failed_mean": device.mean_failed(assessment.model.horizon_years),
        "risk": risk,
        "share": risk / whole if whole else None,
        "is_harmful": risk < -1e-9 * whole,
    }


def replacement_saving(
    assessment: RiskAssessment, number: int, new_failures: float
) -> dict[str, float | None]:
    left = new_failures / assessment.model.expected_failures[number]
    return _saving(assessment, assessment.risk_through(number) * (1 - left))


def testing_saving(assessment: RiskAssessment, number: int, tested: Device) -> dict[str, float | None]:
    return _saving(assessment, assessment.risk() - assessment.with_device(number, tested).risk())


def _saving(assessment: RiskAssessment, saved: float) -> dict[str, float | None]:
    whole = assessment.risk()
    return {
        "risk_saved": saved,
        "risk_after": max(whole - saved, 0.0),
        "share_saved": saved / whole if whole else None,
    }
