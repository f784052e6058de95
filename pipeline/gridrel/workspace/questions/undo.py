"""Reverse one load."""

import polars as pl

from gridrel.model.errors import GridrelError
from gridrel.model.language import _
from gridrel.warehouse.loading import undo_load
from gridrel.workspace.context import Context
from gridrel.workspace.questions.loads import loads


def undo(workspace: Context, load: int) -> pl.DataFrame:
    """Make every answer what it would be had this load never happened. Later loads stay."""
    row = loads(workspace, load=load)
    if row.is_empty():
        raise GridrelError(_("There is no load {load}. `gridrel loads` lists them.").format(load=load))
    if row["is_undone"].item():
        raise GridrelError(
            _("Load {load} is already undone. To bring it back, load its files again.").format(load=load)
        )
    with workspace.writing() as store:
        undo_load(store, workspace.settings, load, workspace.progress)
    return loads(workspace, load=load)
