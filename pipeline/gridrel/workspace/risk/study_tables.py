"""The tables of one study, kept in the workspace until the study, its files, the rules or the data change."""

from collections.abc import Callable

import polars as pl

from gridrel.calculators.risk.stability.steady_state import base_state
from gridrel.model.errors import MissingDataError
from gridrel.model.language import _
from gridrel.workspace.context import Context
from gridrel.workspace.risk import study_parts, study_totals
from gridrel.workspace.risk.month_ends import MonthEnd
from gridrel.workspace.risk.rule_files import rules_key
from gridrel.workspace.risk.study_files import StudyFile
from gridrel.workspace.risk.study_run import StudyRun
from gridrel.workspace.risk.swing_tables import swing_table


def _swings(run: StudyRun) -> pl.DataFrame:
    threats = zip(run.file.study.scenarios, run.model.threats, strict=True)
    simulated = {name: threat.disturbance for name, threat in threats if threat.disturbance}
    if run.system is None or not simulated:
        raise MissingDataError(_("This study simulates no scenario, so it has no swing curves."))
    state, _flow = base_state(run.system)
    return pl.concat(
        swing_table(run.system, state, disturbance).select(pl.lit(name).alias("scenario"), pl.all())
        for name, disturbance in simulated.items()
    )


TABLES: dict[str | None, Callable[[StudyRun], pl.DataFrame]] = {
    None: study_totals.automation_cases,
    "scenarios": study_totals.by_scenario,
    "severities": study_totals.by_severity,
    "elements": study_parts.by_element,
    "devices": study_parts.by_device,
    "remedies": study_parts.remedies,
    "hidden": study_parts.hidden_failure_curves,
    "swing": _swings,
}


def study_table(workspace: Context, file: StudyFile, when: MonthEnd | None, show: str | None) -> pl.DataFrame:
    def compute() -> pl.DataFrame:
        table = TABLES[show](StudyRun(workspace, file, when))
        if show in ("hidden", "swing"):
            return table
        currency = pl.lit(workspace.settings.costs.currency, pl.String).alias("currency")
        return table.select(pl.exclude("note"), currency, pl.col("^note$"))

    if when is None:
        return compute()
    # A study of literal figures is the same in every month.
    moment = when if file.asset_ids or file.has_dates else None
    return workspace.kept("risk-study", (file.fingerprint(), rules_key(workspace), moment, show), compute)
