"""What was loaded, and what did it change?"""

import polars as pl

from gridrel.model.errors import check_choice
from gridrel.workspace.context import Context
from gridrel.workspace.local_times import with_local_times


def loads(workspace: Context, *, show: str | None = None, load: int | None = None) -> pl.DataFrame:
    """A row a load, with its rows by their fate and the events it added, changed and removed.

    `show`: files; changes (fleet figures of earlier months, before and after); or restatements
    (figures that a report gave and that today's data no longer give). `load` picks one load.
    """
    if show is not None:
        check_choice("show", show, ("files", "changes", "restatements"))
    if show == "restatements":
        from gridrel.workspace.reported import restatements

        return restatements(workspace)
    table = workspace.query(f"loads/{show or 'loads'}", load_id=load)
    table = table if load is None else table.filter(pl.col("load") == load)
    return with_local_times(table, workspace.settings.timezone)
