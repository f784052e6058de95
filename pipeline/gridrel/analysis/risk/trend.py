"""Risk at each month's end, of the assets and of the workspace's studies."""

from collections.abc import Iterator, Sequence

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context
from gridrel.analysis.core.scope import fleet_assets, narrowed, selected
from gridrel.analysis.core.table import frame_of
from gridrel.analysis.forecast.as_of import month_ends
from gridrel.analysis.risk.conditions import RiskDate, risk_date
from gridrel.analysis.risk.questions import RiskQuestion
from gridrel.analysis.risk.ranking import asset_risks
from gridrel.analysis.risk.study_answers import automation_cases
from gridrel.analysis.risk.study_parts import fleet_names
from gridrel.analysis.risk.study_run import StudyChoice, StudyRun, simulated_runs
from gridrel.calculators.risk.asset_risk import share_of_total, telling_risk, total_risks, yearly_risks
from gridrel.ingest.studies.study_files import study_paths
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message, decode, encode, percentage
from gridrel.model.selection import Selection
from gridrel.model.tables import ENDS

_NOTABLE_SHARE = 0.1
_STUDY_FIGURES = ("horizon_years", *(name + end for name in ("probability", "risk") for end in ENDS))
_NO_STUDIES = pl.DataFrame(
    schema={
        **dict.fromkeys(("study", "automation", "note"), pl.String),
        **dict.fromkeys(_STUDY_FIGURES, pl.Float64),
    }
)


def workspace_studies(context: Context, asked: RiskQuestion) -> pl.DataFrame:
    [(studies, notices)] = _studies(context, selected(context, asked), [risk_date(context, asked.end)])
    context.notify(*notices)
    return studies


def risk_trend(context: Context, asked: RiskQuestion) -> pl.DataFrame:
    """What is true of the last month's studies is a notice; what only of an earlier month, its note."""
    selection = selected(context, asked)
    dates = [RiskDate(moment) for moment in month_ends(context, selection)]
    dates = dates if asked.start else dates[-context.settings.risk.trend_months :]
    risks = asset_risks(context, selection, dates)
    studied_months = _studies(context, selection, dates)
    rows = []
    current = studied_months[-1][1]
    context.notify(*current)
    for when, assets, (studies, notices) in zip(dates, risks, studied_months, strict=True):
        real, yearly = studies.filter(automation="real"), col("^yearly_accident_risk.*$")
        # Null if any study is missing: the sum of the others would look like a fall.
        accidents = real.select(
            pl.when((pl.len() > 0) & col("risk").is_not_null().all()).then(yearly.sum()), studies=pl.len()
        )
        note = encode(*_notes(assets, real), *(notice for notice in notices if notice not in current))
        totals = assets.select(total_risks(), assets=pl.len(), assets_with_condition=col("condition").count())
        rows.append(
            totals.hstack(accidents).with_columns(
                month=when.moment.month,
                horizon_months=context.settings.risk.horizon_months,
                note=pl.lit(note, pl.String),
            )
        )
    return pl.concat(rows)


def _studies(
    context: Context, selection: Selection, dates: Sequence[RiskDate]
) -> list[tuple[pl.DataFrame, list[Message]]]:
    """For each date: the automation cases of each study in studies/, and their notices.

    Under a filter, a study is listed, whole, if it names one of the selected assets. One that cannot be run
    has a row that says so.
    """
    found: list[tuple[list[pl.DataFrame], list[Message]]] = [([_NO_STUDIES], []) for _when in dates]
    for path in study_paths(context.path, context.input_file):
        choice, runs = StudyChoice(path), None
        for place, (when, (tables, said)) in enumerate(zip(dates, found, strict=True)):
            with context.collect_notices() as notices:
                try:
                    if not _is_selected(context, selection, choice):
                        break
                    if runs is None:
                        runs = simulated_runs(
                            context, [StudyRun(context, choice, each).when for each in dates], choice
                        )
                    run = StudyRun(context, choice, when, runs[place])
                    cases = automation_cases(run).with_columns(study=pl.lit(run.file.name))
                except GridrelError as error:
                    context.notify(error.message)
                    note = encode(Message("study_failed"))
                    cases = frame_of([{"study": path.stem, "automation": "real", "note": note}])
            tables.append(cases.with_columns(file=pl.lit(path.name)))
            said += notices
    return [
        (pl.concat(tables, how="diagonal_relaxed").with_columns(yearly_risks()), said)
        for tables, said in found
    ]


def _is_selected(context: Context, selection: Selection, choice: StudyChoice) -> bool:
    chosen = set(narrowed(fleet_assets(context), selection)["asset_id"])
    return not (
        selection.is_filtered and chosen.isdisjoint(fleet_names(context, choice.read(context)).values())
    )


def _notes(assets: pl.DataFrame, studies: pl.DataFrame) -> Iterator[Message]:
    measure = "risk" if assets["risk"].count() else "risk_h"
    if missing := assets.filter(col(measure).is_null(), col("posterior").ne_missing(0)).height:
        yield Message("assets_without_risk", count=missing)
    share = assets.select(share_of_total(telling_risk(assets)).filter("is_out").sum()).item()
    if share > _NOTABLE_SHARE:
        yield Message("share_out_now", share=percentage(share))
    if undated := assets.filter(condition_source="register").height:
        yield Message("undated_conditions", count=undated)
    for study, note in studies.select("study", "note").rows():
        yield from (message.at(study) for message in decode(note))
