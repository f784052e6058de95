"""Is equipment failing more often than it used to?"""

import polars as pl

from gridrel.model.errors import check_choice
from gridrel.model.selection import Moment
from gridrel.workspace.context import Context, Names
from gridrel.workspace.statistics.monthly_trend import monthly_trend
from gridrel.workspace.statistics.trend_tests import mean_cumulative, seasons, trend_tests

_DETAILS = {"monthly": monthly_trend, "mcf": mean_cumulative, "seasons": seasons}


def trends(
    workspace: Context,
    *,
    start: Moment | None = None,
    end: Moment | None = None,
    classes: Names = (),
    plants: Names = (),
    assets: Names = (),
    show: str | None = None,
) -> pl.DataFrame:
    """For each class: the Laplace test, Crow-AMSAA and a test for seasons.

    `show` picks a detail table: "monthly" (rolling rates and alerts), "mcf" (the mean cumulative
    function) or "seasons" (λ by month of the year).
    """
    if show is not None:
        check_choice("show", show, _DETAILS)
    selection = workspace.select(start, end, classes, plants, assets)
    table = _DETAILS[show] if show else trend_tests
    return workspace.kept("trends", (selection, show), lambda: table(workspace, selection))
