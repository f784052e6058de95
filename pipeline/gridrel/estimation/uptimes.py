"""Spells of uptime, from the readings of each asset's clock of service hours."""

from collections.abc import Iterable, Iterator
from datetime import datetime

import polars as pl
from polars import col


def uptime_spells(
    marks: pl.DataFrame, start_utc: datetime, ends: Iterable[datetime], *, by_origin: bool = False
) -> Iterator[tuple[pl.DataFrame, pl.DataFrame]]:
    """The spells, and the assets that were watched, as they stood at each of `ends`.

    `marks` are the rows of sql/queries/statistics/service_clock.sql.
    """
    mark, clock = col("mark"), col("clock_h")
    watched = marks.filter(mark == "from").select("asset_id", "asset_class", "plant", from_h=clock)
    # A spell needs a known start: the end of a forced outage or, for any failure at all, commissioning.
    starts = marks.filter(mark.is_in(["failure", "carried_in", *([] if by_origin else ["new"])]))
    is_same = (col("asset_id") == col("asset_id").shift(-1)) & col("origin").eq_missing(
        col("origin").shift(-1)
    )
    linked = (
        starts.drop("as_of")
        .sort("asset_id", "origin", "moment", mark != "new")
        .with_columns(
            next_h=pl.when(is_same).then(clock.shift(-1)),
            next_moment=pl.when(is_same).then(col("moment").shift(-1)),
        )
        .filter(col("next_moment").is_null() | (col("next_moment") >= start_utc))
    )
    for end in ends:
        assets = watched.join(marks.filter(as_of=end).select("asset_id", to_h=clock), on="asset_id")
        spells = (
            linked.filter(col("moment") < end)
            .with_columns(next_h=pl.when(col("next_moment") < end).then("next_h"))
            .join(assets.select("asset_id", "from_h", "to_h"), on="asset_id", maintain_order="left")
            .with_columns(
                time=(pl.coalesce("next_h", "to_h") - clock).round(6).clip(0),
                event=col("next_h").is_not_null(),
            )
            .with_columns(entry=(col("from_h") - clock).round(6).clip(0, col("time")))
        )
        yield spells, assets
