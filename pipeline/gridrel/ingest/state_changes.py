"""A log of state changes has no ends: each row lasts until the same asset's next row."""

import polars as pl
from polars import col

from gridrel.ingest.cells import each_distinct
from gridrel.ingest.fields import Fields
from gridrel.ingest.profiles import Profile
from gridrel.ingest.values.clock_changes import runs_backwards
from gridrel.ingest.vocabulary import fold, words


def running_words(profile: Profile) -> list[str]:
    return [*words("running"), *profile.running]


def says_running(fields: Fields) -> pl.Series:
    running = set(map(fold, running_words(fields.layout.profile)))
    return each_distinct(
        fields.values["type_code"], lambda word: fold(word) in running, pl.Boolean
    ).fill_null(False)


def _through_repeated_hour(fields: Fields, is_newest_first: bool) -> pl.Series:
    """When the clocks go back, a row that seems earlier than the one before it is in the hour's repeat."""
    readings = fields.utc("start").with_columns(fields.cells.rows["source"], asset=fields.values["asset_id"])
    night = ["source", "asset", col("first").dt.month_start().dt.date()]
    unclear = pl.when(col("second") > col("first")).then("first")
    has_gone_back = (unclear < unclear.cum_max(reverse=is_newest_first)).cum_sum(reverse=is_newest_first) > 0
    return readings.select(pl.when(has_gone_back.over(night)).then("second").otherwise("first")).to_series()


def end_states(fields: Fields) -> None:
    """A row whose state is not known is rejected, but it still ends the state before it."""
    values, verdicts = fields.values, fields.verdicts
    is_newest_first = runs_backwards(values["start"])
    values["start"] = _through_repeated_hour(fields, is_newest_first)
    rows = fields.cells.rows.select(
        "source",
        index=pl.int_range(pl.len()),
        asset=values["asset_id"].str.to_lowercase(),
        start=values["start"],
        is_repeat=~pl.struct("source", "cells").is_first_distinct(),
        is_change=(verdicts.is_accepted | verdicts.is_rejected) & values["start"].is_not_null(),
    )
    changes = (
        rows.filter("is_change", ~col("is_repeat"))
        .sort("start", "index", descending=[False, is_newest_first])
        .select(
            "index",
            end=col("start").shift(-1).over("source", "asset"),
            is_first=col("asset").is_first_distinct().over("source"),
        )
    )
    placed = rows.join(changes, on="index", how="left", maintain_order="left")
    is_running = says_running(fields)
    verdicts.skip(rows["is_repeat"], "repeated_row")
    # An asset's first row is kept, since it ends the last state of the file before.
    verdicts.skip(is_running & ~placed["is_first"], "state_ended")
    values["end"] = values["start"].zip_with(is_running, placed["end"])
    values["is_state"] = verdicts.is_accepted
