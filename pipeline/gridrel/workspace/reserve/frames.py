"""Rows of figures as frames, with the intervals that the uncertain outage rates put on them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import polars as pl

from gridrel.calculators.reserve.assessment import Assessment

Figures = dict[str, Any]

_TEXTS = ("model", "method", "month", "note", "reserve_basis", "rule", "currency")


def with_intervals(
    figures: Callable[[Assessment], Figures], central: Assessment, bounds: Sequence[Assessment]
) -> Figures:
    """Each figure followed by its `_low` and `_high`, which are null when the rates have no interval."""
    values, ends = figures(central), [figures(bound) for bound in bounds]
    row: Figures = {}
    for name, value in values.items():
        known = (
            []
            if value is None or not ends
            else [value, *(end[name] for end in ends if end[name] is not None)]
        )
        row |= {
            name: value,
            f"{name}_low": min(known, default=None),
            f"{name}_high": max(known, default=None),
        }
    return row


def frame_of(rows: Sequence[Mapping[str, Any]]) -> pl.DataFrame:
    """A column that is null throughout keeps the type that it would have had."""
    frame = pl.DataFrame(rows, infer_schema_length=None)
    empty = (name for name, dtype in frame.schema.items() if dtype == pl.Null)
    return frame.cast({name: pl.String if name in _TEXTS else pl.Float64 for name in empty})
