"""Ask the warehouse directly."""

import polars as pl

from gridrel.warehouse.open_access import run_user_query
from gridrel.workspace.context import Context


def sql(workspace: Context, query: str) -> pl.DataFrame:
    """The rows of one SELECT. It cannot change the warehouse, and cannot read or write other files."""
    with Context(workspace.path, on_notice=workspace.notify).reading() as store:
        return run_user_query(store, query)
