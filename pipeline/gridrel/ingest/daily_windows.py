"""An outage "from 6 May 08:00 to 10 May 16:00, daily" is eight hours on each of five days."""

from collections.abc import Sequence
from datetime import timedelta

import polars as pl
from polars import col

from gridrel.ingest.advice import Line, NeedsProfileError
from gridrel.ingest.cells import each_distinct, is_among
from gridrel.ingest.fields import Fields
from gridrel.ingest.values.clock_changes import utc_readings
from gridrel.ingest.vocabulary import fold
from gridrel.model.messages import Message

_DAY = timedelta(days=1)
_SOME_DAYS = r"(?i)^((daily|щоденно|ежедневно)\W+(except|excl|крім|кроме)|(on )?week(days|ends)$)"
_MOST_DAYS = 3660
_ROWS_SAMPLED = 5000


def daily_windows(fields: Fields) -> pl.DataFrame | None:
    """`source`, `row_number`, `start` and `end` of each day's window, for the rows that repeat daily."""
    stated = fields.layout.profile.daily_window
    if stated is False or "end" not in fields.moments:
        return None
    start, end = (fields.moments[name]["local"] for name in ("start", "end"))
    is_daily = (end - start > _DAY).fill_null(True) & fields.verdicts.is_accepted
    if stated is None:
        _check_unread_windows(fields, fields.layout.unused(), is_daily)
        return None
    for header, wanted in stated.items() if isinstance(stated, dict) else ():
        is_named = (
            each_distinct(fields.cells.under(header), fold).is_in(list(map(fold, wanted))).fill_null(False)
        )
        _check_unread_windows(fields, [header], is_daily & ~is_named, wanted)
        is_daily &= is_named
    fields.verdicts.reject(is_daily & (end - start > _MOST_DAYS * _DAY).fill_null(True), "window_too_long")
    rows = fields.cells.rows.select(
        "source", "row_number", fields.moments["start"]["offset_min"], start=start, end=end
    )
    days = (col("end") - col("start")).dt.total_days()
    windows = (
        rows.filter(is_daily & fields.verdicts.is_accepted)
        .with_columns(length=col("end") - col("start") - days * _DAY, day=pl.int_ranges(days + 1))
        .filter(col("length") > timedelta())  # from 08:00 to 08:00 is the whole time
        .explode("day")
        .with_columns(start=col("start") + col("day") * _DAY)
        .with_columns(end=col("start") + col("length"))
    )
    in_utc = {
        name: utc_readings(windows.select("offset_min", local=name), fields.zone_of(name))["first"]
        for name in ("start", "end")
    }
    return windows.select("source", "row_number", **in_utc) if windows.height else None


def with_windows(records: pl.DataFrame, windows: pl.DataFrame) -> pl.DataFrame:
    each = records.join(windows, on=["source", "row_number"], how="left", maintain_order="left_right")
    return each.with_columns(
        start=pl.coalesce("start_right", "start"),
        end=pl.coalesce("end_right", "end"),
        other_duration_h=pl.when(col("end_right").is_null()).then("other_duration_h"),
    ).select(records.columns)


def _check_unread_windows(
    fields: Fields, headers: Sequence[str], is_long: pl.Series, known: Sequence[str] = ()
) -> None:
    for header in headers if is_long.any() else ():
        text = fields.cells.under(header)
        fields.verdicts.reject(
            is_long & text.str.contains(_SOME_DAYS), "window_on_some_days", header=header, value=text
        )
        words = text.filter(is_long).head(_ROWS_SAMPLED)
        if said := words.filter(is_among(words, "daily")).unique(maintain_order=True).to_list():
            cause = Message("unread_windows", header=header, word=said[0])
            raise NeedsProfileError.advising(cause, Line("daily_window", header, [*known, *said]))
