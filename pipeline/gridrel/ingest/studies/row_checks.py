"""Checks on the rows of a calculator's own table, all reported together."""

from collections.abc import Mapping

import polars as pl

from gridrel.model.errors import GridrelError

_MOST_SHOWN = 10


def check_rows(rows: pl.DataFrame, file: str, faults: Mapping[str, pl.Expr]) -> None:
    found = sorted(
        (number, cause)
        for cause, is_faulty in faults.items()
        for number in rows.filter(is_faulty)["row_number"]
    )
    lines = [f"{file}, row {number}: {cause}. Correct the row." for number, cause in found[:_MOST_SHOWN]]
    if len(found) > _MOST_SHOWN:
        lines.append(f"Further faults: {len(found) - _MOST_SHOWN}.")
    if lines:
        raise GridrelError("\n".join(lines))
