"""A study's probability and risk: in all, by scenario and by severity."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import polars as pl

from gridrel.calculators.risk.assessment import Assessment
from gridrel.calculators.risk.model import AUTOMATION_CASES
from gridrel.model.language import _
from gridrel.workspace.risk.study_run import StudyRun


def automation_cases(run: StudyRun) -> pl.DataFrame:
    study, assessment = run.file.study, run.assessment
    unjudged = _unjudged(assessment.judged())
    rows = [
        {"automation": case}
        | _figures(run, assessment.with_automation(case), range(len(study.scenarios)))
        | {"horizon_years": study.horizon_years, "samples": study.samples, "seed": study.seed}
        | {"disturbed_samples": assessment.disturbed}
        | unjudged
        for case in AUTOMATION_CASES
    ]
    notes = [unjudged["note"]]
    if study.first_failure_only:
        notes.append(_("Only each sample's earliest failure is judged, which understates the risk."))
    note = " ".join(filter(None, notes)) or None
    if unjudged["note"]:
        run.workspace.notify(f"{run.file.name}: {unjudged['note']}")
    return pl.DataFrame(rows).with_columns(note=pl.lit(note, pl.String))


def by_scenario(run: StudyRun) -> pl.DataFrame:
    """With real automation. A sample's accident is booked to its worst scenario, so the rows add up."""
    assessment, model, rows = run.assessment, run.model, []
    for number, (name, scenario) in enumerate(run.file.study.scenarios.items()):
        if_acts, if_fails = assessment.accident_chances[number]
        rows.append(
            {"scenario": name, "severity_class": scenario.severity, "device": scenario.automation}
            | {
                "damage": model.threats[number].damage,
                "accident_if_acts": if_acts,
                "accident_if_fails": if_fails,
            }
            | _figures(run, assessment, [number])
            | _unjudged(assessment.judged().filter(scenario=number))
        )
    return _with_shares(rows, ("severity_class", "device", "note"))


def by_severity(run: StudyRun) -> pl.DataFrame:
    severities = [scenario.severity for scenario in run.file.study.scenarios.values()]
    rows = [
        {"severity_class": severity}
        | _figures(run, run.assessment, [number for number, own in enumerate(severities) if own == severity])
        for severity in dict.fromkeys(severities)
    ]
    return _with_shares(rows, ("severity_class",))


def _with_shares(rows: list[dict[str, Any]], texts: Sequence[str]) -> pl.DataFrame:
    table = pl.DataFrame(rows, schema_overrides=dict.fromkeys(texts, pl.String))
    share = (pl.col("risk") / pl.col("risk").sum()).fill_nan(None).alias("share")
    return table.insert_column(table.get_column_index("risk_high") + 1, share).sort(
        "risk", descending=True, maintain_order=True
    )


def _figures(run: StudyRun, assessment: Assessment, scenarios: Sequence[int]) -> dict[str, float]:
    """The sampling interval is stretched as far as the fitted chances' own bounds move the closed form."""
    figures, chosen = assessment.estimate(scenarios), list(scenarios)
    damages = run.model.damages[chosen]

    def closed(end: str) -> np.ndarray:
        chances = run.elements.select(pl.coalesce(f"posterior{end}", "posterior")).to_series().to_numpy()
        return assessment.closed_form(chances).sum(axis=0)[chosen]

    bounds = {}
    for name, weights in (("probability", np.ones(len(chosen))), ("risk", damages)):
        bounds[f"closed_form_{name}"] = central = float(closed("") @ weights)
        for end in ("_low", "_high") if central else ():
            stretched = figures[f"{name}{end}"] * (closed(end) @ weights) / central
            figures[f"{name}{end}"] = min(stretched, weights.max())
    return {name: float(value) for name, value in (figures | bounds).items()}


def _unjudged(failures: pl.DataFrame) -> dict[str, Any]:
    diverged, split = (failures.filter(column)["sample"].n_unique() for column in ("is_diverged", "is_split"))
    text = _(
        "Of {all} samples with a failure, the power flow diverged in {diverged} and the network "
        "split in {split}. "
        "These have no verdict, and count as accidents."
    )
    note = text.format(all=failures["sample"].n_unique(), diverged=diverged, split=split)
    return {"diverged_samples": diverged, "split_samples": split, "note": note if diverged or split else None}
