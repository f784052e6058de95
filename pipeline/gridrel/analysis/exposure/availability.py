"""The indices of each group of assets, with what the log cannot tell of them."""

import polars as pl
from polars import col

from gridrel.analysis.core.columns import GROUP_KEYS
from gridrel.analysis.core.context import Context
from gridrel.analysis.core.doubts import doubt_notes
from gridrel.analysis.core.scope import selected
from gridrel.analysis.core.table import joined_notes, note_of
from gridrel.analysis.exposure.hours import capacity_hours
from gridrel.analysis.exposure.questions import AvailabilityQuestion
from gridrel.calculators.availability.indices import group_indices


def availability(context: Context, asked: AvailabilityQuestion) -> pl.DataFrame:
    selection = selected(context, asked)
    keys = [*GROUP_KEYS[asked.by], *["month"] * asked.monthly]
    table = group_indices(capacity_hours(context, selection, monthly=asked.monthly), keys)
    if asked.monthly:
        table = table.with_columns(is_partial=col("month").is_in(selection.part_months))
    note = note_of(
        unsized=col("is_unsized"),
        unstated=col("is_unstated"),
        mixed_group=col("capacity_mw").is_not_null() & (col("assets_without_mw") > 0),
        part_month=col("is_partial") if asked.monthly else pl.lit(False),
    )
    doubts = doubt_notes(context, selection, asked.by, asked.monthly).unique(["key", "month"], keep="first")
    key = pl.col(keys[0]) if GROUP_KEYS[asked.by] else pl.lit(None, pl.String)
    on = ["key", *["month"] * asked.monthly]
    table = table.with_columns(note, key=key).join(
        doubts.select(*on, "doubt_note"), on=on, how="left", nulls_equal=True, maintain_order="left"
    )
    return table.with_columns(joined_notes("doubt_note", "note"))
