"""Would these statistics have predicted what happened?"""

import polars as pl

from gridrel.model.errors import check_choice
from gridrel.model.language import _
from gridrel.model.selection import Moment
from gridrel.workspace.context import Context, Names
from gridrel.workspace.statistics.backtests import halves, month_ahead, scores


def backtest(
    workspace: Context,
    *,
    start: Moment | None = None,
    end: Moment | None = None,
    classes: Names = (),
    plants: Names = (),
    assets: Names = (),
    show: str | None = None,
) -> pl.DataFrame:
    """Each past month forecast from earlier data only: how often the 90% interval held, and the Poisson
    deviance (lower is better) of the shrunk rates beside the class mean and each asset's own history.

    `show` picks a detail table: "months", "halves" (fit on the first half of the period, score on the
    second) or "reserve" (the reserve model's levels against the MW that were out).
    """
    if show is not None:
        check_choice("show", show, ("months", "halves", "reserve"))
    selection = workspace.select(start, end, classes, plants, assets)
    if show == "reserve":
        from gridrel.workspace.reserve.backtest import reserve_backtest

        return reserve_backtest(workspace, selection)
    table = halves(workspace, selection) if show == "halves" else month_ahead(workspace, selection)
    if table.is_empty():
        workspace.notify(_("The history is too short for a back-test."))
    return table if show else scores(table)
