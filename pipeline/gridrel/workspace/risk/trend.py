"""Risk at each month's end, of the assets and of the workspace's studies."""

from collections.abc import Iterator, Sequence
from typing import Any

import polars as pl

from gridrel.model.errors import GridrelError
from gridrel.model.language import _
from gridrel.model.selection import Selection
from gridrel.workspace.context import Context
from gridrel.workspace.risk.month_ends import MonthEnd
from gridrel.workspace.risk.ranking import ENDS, RISKS, asset_risks
from gridrel.workspace.risk.study_elements import fleet_names
from gridrel.workspace.risk.study_files import StudyFile, open_study, study_paths
from gridrel.workspace.risk.study_tables import study_table
from gridrel.workspace.statistics.counts import narrowed

_NOTABLE_SHARE = 0.1
_FIGURES = tuple(f"{name}{end}" for name in ("probability", "risk") for end in ENDS)
_STUDIES: dict[str, Any] = {
    **dict.fromkeys(("study", "file", "automation"), pl.String),
    **dict.fromkeys(("horizon_years", *_FIGURES), pl.Float64),
    **dict.fromkeys(("currency", "note"), pl.String),
}


def studies_table(workspace: Context, selection: Selection, when: MonthEnd) -> pl.DataFrame:
    """The automation cases of each study in studies/. One that cannot be run has a row that says why.

    Under a filter, a study is listed, whole, if it names one of the selected assets.
    """
    return pl.concat(
        [pl.DataFrame(schema=_STUDIES), *_study_rows(workspace, selection, when)], how="diagonal"
    )


def risk_trend(workspace: Context, selection: Selection, months: Sequence[MonthEnd]) -> pl.DataFrame:
    """What is true of the last month's studies is a notice; what only of an earlier month, its note."""
    rows = []
    with workspace.collect_notices() as current:
        studies_table(workspace, selection, months[-1])
    for notice in current:
        workspace.notify(notice)
    for when, assets in zip(months, asset_risks(workspace, selection, months), strict=True):
        with workspace.collect_notices() as said:
            studies = studies_table(workspace, selection, when).filter(automation="real")
        notes = [*_notes(assets, studies), *(notice for notice in said if notice not in current)]
        rows.append(
            assets.select(
                month=pl.lit(when.name),
                assets=pl.len().cast(pl.Int64),
                assets_with_condition=pl.col("condition").count().cast(pl.Int64),
                **{name: _total(name) for name in RISKS},
                horizon_months=pl.lit(workspace.settings.risk.horizon_months, pl.Int64),
                studies=pl.lit(studies.height, pl.Int64),
                **{f"yearly_accident_risk{end}": pl.lit(_yearly(studies, end), pl.Float64) for end in ENDS},
                currency=pl.lit(workspace.settings.costs.currency, pl.String),
                note=pl.lit(" ".join(notes) or None, pl.String),
            )
        )
    return pl.concat(rows)


def _total(name: str) -> pl.Expr:
    """Bounds are added as they are, since the assets of a class share the error of its curve."""
    central = name.removesuffix("_low").removesuffix("_high")
    return pl.when(pl.col(central).count() > 0).then(pl.coalesce(name, central).sum())


def _yearly(studies: pl.DataFrame, end: str) -> float | None:
    """Null if any study is missing: the sum of the others would look like a fall."""
    if studies.is_empty() or studies["risk"].null_count():
        return None
    return float((studies[f"risk{end}"] / studies["horizon_years"]).sum())


def _notes(assets: pl.DataFrame, studies: pl.DataFrame) -> Iterator[str]:
    measure = "risk" if assets["risk"].count() else "risk_h"
    if missing := assets.filter(pl.col(measure).is_null(), pl.col("posterior").ne_missing(0)).height:
        yield _("Assets left out for want of a chance or a consequence: {count}.").format(count=missing)
    shown = next((name for name in ("risk", "risk_mwh") if assets[name].count()), "risk_h")
    share = assets.select(pl.col(shown).filter("is_out").sum() / pl.sum(shown)).fill_nan(0).item()
    if share > _NOTABLE_SHARE:
        text = _(
            "Assets in forced outage at the month's end, rated as if back in service, carry {share} of it."
        )
        yield text.format(share=f"{share:.0%}")
    if undated := assets.filter(condition_source="register").height:
        yield _("Undated conditions from the register, used in this month only: {count}.").format(
            count=undated
        )
    for study, note in studies.drop_nulls("note").select("study", "note").rows():
        yield f"{study}: {note}"


def _study_rows(workspace: Context, selection: Selection, when: MonthEnd) -> Iterator[pl.DataFrame]:
    for path in study_paths(workspace):
        try:
            file = open_study(workspace, path)
            if _is_selected(workspace, selection, file):
                table = study_table(workspace, file, when, None)
                yield table.with_columns(study=pl.lit(file.name), file=pl.lit(path.name)).select(*_STUDIES)
        except GridrelError as error:
            workspace.notify(str(error))
            note = _("This study could not be run.")
            yield pl.DataFrame({"study": path.stem, "file": path.name, "automation": "real", "note": note})


def _is_selected(workspace: Context, selection: Selection, file: StudyFile) -> bool:
    if not (selection.classes or selection.plants or selection.assets):
        return True
    chosen = narrowed(workspace.query("risk/assets"), selection)["asset_id"]
    return not set(fleet_names(workspace, file).values()).isdisjoint(chosen)
