"""The columns of dates and times, as the clock showed them."""

from collections.abc import Sequence
from datetime import datetime, timedelta

import polars as pl

from gridrel.ingest.cells import Cells, each_distinct, is_among, null_where
from gridrel.ingest.faults import ENDS, Faults
from gridrel.ingest.values.conventions import Conventions
from gridrel.ingest.values.times import EARLIEST, LATEST, in_iso, read_times
from gridrel.ingest.verdicts import Verdicts
from gridrel.model.input_columns import InputColumn

_DAY = timedelta(days=1)
_MIDNIGHTS_BY_CHANCE = 5  # so many are no chance
_HAS_CLOCK = r":|\d[\sT]\d\d?[.-]\d\d$|\d{10}"


def read_time_columns(
    columns: Sequence[InputColumn], cells: Cells, conventions: Conventions, faults: Faults, verdicts: Verdicts
) -> dict[str, pl.DataFrame]:
    """For each: `local` (null if it cannot be read), `offset_min` and `is_day_end`."""
    layout = cells.layout
    texts = {column.name: _date_and_clock(column, cells) for column in columns}
    if date_format := layout.profile.date_format:
        for parts in texts.values():
            parts[0] = each_distinct(parts[0], lambda text: in_iso(text, date_format))
    days_later = None
    if _shares_date(texts, cells):
        texts["end"], days_later = _on_start_date(texts["start"][0], texts["end"][-1])
    moments = read_times(texts, {column.name for column in columns if column.type == "date"}, conventions)
    for column in columns:
        name, local = column.name, moments[column.name]["local"]
        if name == "end" and days_later is not None:
            local = _overnight(moments["start"]["local"], local + days_later * _DAY, cells, verdicts)
        # Databases write "no end yet" as the year 9999.
        is_open = (local >= datetime(2999, 1, 1)) & (name in (*ENDS, "retired"))
        local = null_where(local, (local >= LATEST) | (local < EARLIEST))
        if column.type == "time":
            local = local.dt.round("1m" if layout.profile.round_to_minute else "1s")
        faults.check(column, null_where(cells.written(name), is_open), local, "not_a_date", texts[name])
        moments[name] = moments[name].with_columns(local=local)
        if len(texts[name]) > 1:
            has_no_clock = texts[name][1].is_null() & (local == local.dt.truncate("1d"))
            verdicts.doubt(has_no_clock, "no_time_of_day", header=layout.header_of(name))
    return moments


def day_only(moments: pl.DataFrame, parts: list[pl.Series]) -> pl.Series:
    """Which cells give a date and no time of day. Exports also write such a date as its midnight."""
    local = moments["local"]
    is_midnight = (
        (local == local.dt.truncate("1d")) & ~moments["is_day_end"] & moments["offset_min"].is_null()
    )
    if not is_midnight.any() or (
        local.count() >= _MIDNIGHTS_BY_CHANCE and is_midnight.filter(local.is_not_null()).all()
    ):
        return is_midnight.fill_null(False)
    has_clock = parts[1].is_not_null() if len(parts) > 1 else parts[0].str.contains(_HAS_CLOCK)
    return (is_midnight & ~has_clock).fill_null(False)


def _date_and_clock(column: InputColumn, cells: Cells) -> list[pl.Series]:
    parts, profile = cells.parts(column.name), cells.layout.profile
    if column.name == "time" and profile.period_minutes:
        return parts[:1]  # the second is the period's number
    if len(parts) == 2 and column.type == "time":
        return [null_where(part, is_among(part, "empty")) for part in parts]
    if len(parts) == 2 and column.name == "month" and "month" not in profile.columns:
        is_whole = parts[0].str.contains("[0-9]{4}").fill_null(False)
        return [parts[0].zip_with(is_whole, cells.written("month"))]
    return [cells.written(column.name)]


def _shares_date(texts: dict[str, list[pl.Series]], cells: Cells) -> bool:
    """Whether a row has one date, then "from" and "to"."""
    places = cells.layout.match.places
    if "end" not in places or len(texts["start"]) != 2:
        return False
    if len(places["end"]) > 1:
        return places["end"][0] == places["start"][0]
    [end] = texts["end"]
    clocks = end.str.contains(r"^((1899-12-31|1900-01-01) )?[0-9]{1,2}:").sum()
    return 2 * clocks > end.str.contains("[0-9]").sum()


def _on_start_date(date: pl.Series, clock: pl.Series) -> tuple[list[pl.Series], pl.Series]:
    """The end's date and clock, and the days that a clock such as 30:00 adds."""
    hour = clock.str.extract(r"^(2[4-9]|3[0-9]|4[0-7]):").cast(pl.Int64)
    clock = ((hour - 24).cast(pl.String) + clock.str.slice(2)).fill_null(clock)
    has_end = clock.str.contains("[0-9]").fill_null(False)
    return [date.zip_with(has_end, clock), null_where(clock, ~has_end)], hour.is_not_null().cast(pl.Int64)


def _overnight(start: pl.Series, end: pl.Series, cells: Cells, verdicts: Verdicts) -> pl.Series:
    is_next_day = (end < start).fill_null(False)
    end = end + is_next_day.cast(pl.Int64) * _DAY
    verdicts.doubt(is_next_day & (end - start > _DAY / 2), "next_day", value=cells.written("end"))
    return end
