"""Where a study's risk comes from, and what lowers it most. All with the real automation."""

from typing import Any

import numpy as np
import polars as pl

from gridrel.calculators.risk.hidden_failures import ABSENT, PERFECT
from gridrel.model.language import _
from gridrel.workspace.risk.study_run import StudyRun

_CURVE_POINTS = 121
_MOST_TESTS_DRAWN = 40


def by_element(run: StudyRun) -> pl.DataFrame:
    """An accident is booked to the failure that set it off, so the shares add up to 1."""
    assessment = run.assessment
    charges = assessment.charges()
    risk = np.bincount(charges["element"], charges["risk"], run.elements.height).astype(float)
    return (
        run.elements.drop("prior_low", "prior_high")
        .with_columns(risk=risk, closed_form_risk=assessment.closed_form() @ run.model.damages)
        .with_columns(share=(pl.col("risk") / pl.col("risk").sum()).fill_nan(None))
        .select(pl.exclude("note"), "note")
        .sort("risk", "closed_form_risk", descending=True, maintain_order=True)
    )


def by_device(run: StudyRun) -> pl.DataFrame:
    """A device's risk is what would go if it never failed."""
    horizon, whole, rows = run.model.horizon_years, run.assessment.risk(), []
    for number, (name, device) in enumerate(zip(run.file.study.automation, run.model.devices, strict=True)):
        risk = whole - run.assessment.with_device(number, PERFECT).risk()
        since = None if device is ABSENT else device.years_since_test
        figures = float(device.failed_by(np.zeros(1))[0]), device.mean_failed(horizon)
        share = risk / whole if whole else None
        rows.append((name, since, device.test_interval_years, *figures, risk, share, _harm(risk, whole)))
    numbers = ("years_since_test", "test_interval_years", "failed_now", "failed_mean", "risk", "share")
    schema: dict[str, Any] = {"device": pl.String, **dict.fromkeys(numbers, pl.Float64), "note": pl.String}
    return pl.DataFrame(rows, schema=schema, orient="row").sort("risk", descending=True, maintain_order=True)


def remedies(run: StudyRun) -> pl.DataFrame:
    """Each alone, on the same samples, so that sampling noise mostly cancels."""
    assessment, whole, rows = run.assessment, run.assessment.risk(), []
    for number, element in enumerate(run.elements.iter_rows(named=True)):
        chance, new = element["posterior"], element["replaced_probability"]
        if chance > 0:
            saved = assessment.risk_through(number) * (1 - (new or 0) / chance)
            note = _("The new one is taken never to fail, so this is the most that can be saved.")
            rows.append(
                ("replace", element["element"], element["asset_id"], saved, note if new is None else None)
            )
    for number, (name, device) in enumerate(zip(run.file.study.automation, run.model.devices, strict=True)):
        changes = {"test_now": device.tested_now(), "test_twice_as_often": device.tested_twice_as_often()}
        for remedy, changed in changes.items() if device is not ABSENT else ():
            rows.append((remedy, name, None, whole - assessment.with_device(number, changed).risk(), None))
    schema: dict[str, Any] = dict.fromkeys(("remedy", "applies_to", "asset_id"), pl.String)
    saving = pl.col("risk_saved")
    return (
        pl.DataFrame(rows, schema=schema | {"risk_saved": pl.Float64, "note": pl.String}, orient="row")
        .with_columns(risk_after=(whole - saving).clip(0), share_saved=(saving / whole).fill_nan(None))
        .select(pl.exclude("note"), "note")
        .sort(saving, descending=True, maintain_order=True)
    )


def hidden_failure_curves(run: StudyRun) -> pl.DataFrame:
    """Q(t) of each device from its last test (a negative time), over the horizon and two test intervals."""
    devices, horizon = run.model.devices, run.model.horizon_years
    end = max([horizon, *(2 * (device.test_interval_years or 0) for device in devices)])
    parts = [
        pl.DataFrame(schema={"device": pl.String, "time_years": pl.Float64, "failed_probability": pl.Float64})
    ]
    for name, device in zip(run.file.study.automation, devices, strict=True):
        tests = device.test_times(end)
        own_end = end if tests.size <= _MOST_TESTS_DRAWN else tests[_MOST_TESTS_DRAWN]
        around = np.add.outer(tests[tests < own_end], [-1e-9, 1e-9]).ravel()
        times = np.union1d(
            np.linspace(-device.years_since_test, own_end, _CURVE_POINTS),
            np.append(around, [0, min(horizon, own_end)]),
        )
        parts.append(
            pl.DataFrame({"device": name, "time_years": times, "failed_probability": device.failed_by(times)})
        )
    return pl.concat(parts).with_columns(is_in_horizon=pl.col("time_years").is_between(0, horizon))


def _harm(risk: float, whole: float) -> str | None:
    return _("Its action causes more accidents than it prevents.") if risk < -1e-9 * whole else None
