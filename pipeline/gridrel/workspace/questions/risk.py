"""What is the risk, and what lowers it most?"""

import os
from pathlib import Path

import polars as pl

from gridrel.model.errors import UsageError, check_choice
from gridrel.model.selection import Moment
from gridrel.model.study import MOST_SAMPLES
from gridrel.workspace.context import Context, Names
from gridrel.workspace.risk.elements_file import elements_table
from gridrel.workspace.risk.month_ends import last_month_end, month_ends
from gridrel.workspace.risk.rule_files import rules_key
from gridrel.workspace.risk.study_files import StudyFile, open_study, studies_key

_OF_FLEET = ("conditions", "studies", "trend")


def risk(
    workspace: Context,
    study: str | os.PathLike[str] | None = None,
    *,
    elements: str | os.PathLike[str] | None = None,
    seed: int | None = None,
    samples: int | None = None,
    start: Moment | None = None,
    end: Moment | None = None,
    classes: Names = (),
    plants: Names = (),
    assets: Names = (),
    show: str | None = None,
) -> pl.DataFrame:
    """With no study, assets ranked by chance of failing times consequence, as known at `end`.

    `show` is then "trend" (from `start`), "conditions" or "studies". With a study (a path, or a name in
    studies/), its risk with automation real, perfect and absent; `show` is "scenarios", "severities",
    "elements", "devices", "remedies", "hidden" or "swing". `elements` is a table to correct for condition.
    """
    if seed is not None and seed < 0:
        raise UsageError("The seed cannot be negative.")
    if samples is not None and not 1 <= samples <= MOST_SAMPLES:
        raise UsageError(f"samples must be from 1 to {MOST_SAMPLES:,}.")
    if elements is not None:
        if study is not None or any((show, start, end, classes, plants, assets)):
            raise UsageError(
                "A table of elements stands alone: give no study, period, filter or --show with it."
            )
        return elements_table(workspace, Path(elements).expanduser())
    if study is not None:
        if any((start, classes, plants, assets)):
            raise UsageError("A study names its own assets, and is run at one date: give only --to with it.")
        return _of_study(workspace, open_study(workspace, study, seed=seed, samples=samples), end, show)
    if show is not None:
        check_choice("show, with no study,", show, _OF_FLEET)
    return _of_fleet(workspace, start, end, (classes, plants, assets), show)


def _of_study(workspace: Context, file: StudyFile, end: Moment | None, show: str | None) -> pl.DataFrame:
    from gridrel.workspace.risk.study_tables import TABLES, study_table

    if show is not None:
        check_choice("show, with a study,", show, filter(None, TABLES))
    is_ours = file.path.absolute().parent == workspace.path / "studies"
    uses_fleet = (
        file.asset_ids or (file.has_dates and end) or ((is_ours or file.has_dates) and workspace.has_data)
    )
    return study_table(workspace, file, last_month_end(workspace, end) if uses_fleet else None, show)


def _of_fleet(
    workspace: Context, start: Moment | None, end: Moment | None, filters: tuple[Names, ...], show: str | None
) -> pl.DataFrame:
    # Imported on use: a table of elements does not wait for the statistics' libraries.
    from gridrel.workspace.risk.conditions import Inspections
    from gridrel.workspace.risk.ranking import ranking
    from gridrel.workspace.risk.trend import risk_trend, studies_table
    from gridrel.workspace.statistics.counts import narrowed

    selection = workspace.select(start, end, *filters)
    if show == "trend":
        months = month_ends(workspace, selection)
        months = months if start else months[-workspace.settings.risk.trend_months :]
        inputs = (selection, months, rules_key(workspace), studies_key(workspace))
        return workspace.kept("risk-trend", inputs, lambda: risk_trend(workspace, selection, months))
    when = last_month_end(workspace, end)
    if show == "studies":
        return studies_table(workspace, selection, when)
    if show == "conditions":
        return narrowed(Inspections(workspace).evidence(when), selection)
    key = (selection, when, rules_key(workspace))
    return workspace.kept("risk-ranking", key, lambda: ranking(workspace, selection, when))
