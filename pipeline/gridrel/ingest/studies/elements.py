"""A table of elements whose F(t) has been read off by hand."""

from collections.abc import Callable
from pathlib import Path

import polars as pl

from gridrel.ingest.read import read_table
from gridrel.ingest.studies.row_checks import check_rows
from gridrel.model.columns import Column

_COLUMNS = (
    Column("asset_id", "text", "The element's name", is_required=True),
    Column("asset_class", "text", "Its equipment class"),
    Column("condition", "number", "0 worn out, 1 new"),
    Column("f_t1", "number", "F(t) at its present age", is_required=True),
    Column("f_t2", "number", "F(t) at the end of the horizon", is_required=True),
    Column("likelihood_failed", "number", "Chance of this condition in an element that will fail"),
    Column("likelihood_sound", "number", "Chance of this condition in one that will not"),
)


def read_elements(path: Path, notify: Callable[[str], None] | None = None) -> pl.DataFrame:
    rows = read_table(path, _COLUMNS, notify=notify)
    failed, sound = pl.col("likelihood_failed"), pl.col("likelihood_sound")
    shares = (column.name for column in _COLUMNS if column.type == "number")
    faults = {f"{name} is not between 0 and 1": ~pl.col(name).is_between(0, 1) for name in shares} | {
        "f_t2 is below f_t1, but F(t) cannot fall": pl.col("f_t2") < pl.col("f_t1"),
        "f_t1 is 1, so the element has failed already": pl.col("f_t1") == 1,
        "one likelihood is given without the other": failed.is_null() != sound.is_null(),
        "both likelihoods are 0, which rules out every outcome": (failed == 0) & (sound == 0),
    }
    check_rows(rows, path.name, faults)
    return rows
