"""Which assets does the workspace know?"""

import polars as pl

from gridrel.workspace.context import Context, Names


def assets(
    workspace: Context, *, classes: Names = (), plants: Names = (), assets: Names = ()
) -> pl.DataFrame:
    """The register, filled in from the log where it is silent."""
    return workspace.query("assets", None, **workspace.filters(classes, plants, assets))
