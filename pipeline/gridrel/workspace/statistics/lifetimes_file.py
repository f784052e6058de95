"""A plain table of lifetimes, fitted with no warehouse."""

from pathlib import Path

import polars as pl

from gridrel.ingest.read import read_table
from gridrel.model.errors import GridrelError
from gridrel.model.language import N_, _
from gridrel.workspace.context import Context
from gridrel.workspace.statistics.curves import fit_groups

_SHOWN_PROBLEMS = 10
_CHECKS = (
    (pl.col("time") < 0, N_("time is negative")),
    (pl.col("entry") < 0, N_("entry is negative")),
    ((pl.col("entry") > pl.col("time")) & (pl.col("time") >= 0), N_("entry is after time, the age at exit")),
    (pl.col("count") < 0, N_("count is negative")),
)


def fit_lifetimes(workspace: Context, path: Path) -> pl.DataFrame:
    settings = workspace.settings
    rows = read_table(
        path, "lifetimes", timezone=settings.timezone, settings=settings.input, notify=workspace.notify
    )
    rows = rows.with_columns(pl.col("entry").fill_null(0), pl.col("count").fill_null(1))
    problems = sorted((row, cause) for is_bad, cause in _CHECKS for row in rows.filter(is_bad)["row_number"])
    if problems:
        text = _("{file}, row {row}: {cause}. Correct the row.")
        lines = (
            text.format(file=path.name, row=row, cause=_(cause)) for row, cause in problems[:_SHOWN_PROBLEMS]
        )
        raise GridrelError("\n".join(lines))
    rows = rows.select("asset_class", "time", "event", "entry", "count")
    return fit_groups(
        rows, rows.select("asset_class").unique(), ["asset_class"], settings.statistics.min_failures
    )
