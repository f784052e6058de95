"""When each event began and ended, in UTC, from an end, a duration or both."""

from datetime import timedelta

import polars as pl

from gridrel.ingest.advice import Line
from gridrel.ingest.cells import null_where
from gridrel.ingest.fields import Fields
from gridrel.ingest.values.times import TIME
from gridrel.model.messages import Message
from gridrel.model.years import HOURS_PER_YEAR

_LONGEST_H = 200 * HOURS_PER_YEAR
_DAY = timedelta(days=1)
_END_DAY_INCLUDED = Line("", "end_day_included", True)
# A duration is as exact as its column is written: to one of these parts of its unit, or to the minute.
_ROUNDINGS = (1, 0.5, 0.25, 0.1, 0.01)


def set_event_times(fields: Fields) -> None:
    values, cells = fields.values, fields.cells
    hours = _stated_hours(fields)
    if "end" in fields.moments:
        _read_end_days(fields, hours)
    readings = {name: fields.utc(name) for name in fields.moments}
    start, end = readings["start"]["first"], cells.nulls.cast(TIME)
    if "end" in readings:
        start, end = _across_clock_changes(fields, readings["start"], readings["end"])
    if hours is not None:
        if end.count():
            start, end = _reconciled(fields, start, end, hours)
        end = end.fill_null(start + _lengths(hours))
    if (is_backwards := end < start).any():
        fields.verdicts.reject(
            is_backwards, "end_before_start", end=cells.written("end"), start=cells.written("start")
        )
    values["start"], values["end"] = start, end
    if "end" in readings and (start == end).any():
        local = pl.concat([fields.moments[name]["local"] for name in ("start", "end")])
        if (local == local.dt.truncate("1d")).all():
            fields.limits.append(Message("log_dates_only"))
            fields.notices.append(Message("dates_only") + " " + _END_DAY_INCLUDED.advice)
    for name, (first, second) in readings.items():
        if name not in ("start", "end"):
            values[name] = first
        elif (first != second).any():
            fields.verdicts.doubt(second > first, "repeated_hour", value=cells.written(name))
            fields.verdicts.doubt(second < first, "skipped_hour", value=cells.written(name))


def _stated_hours(fields: Fields) -> pl.Series | None:
    if "duration_h" not in fields.values:
        return None
    hours = null_where(fields.values["duration_h"], fields.faults.is_still_out)
    is_too_long = hours > _LONGEST_H
    is_needed = fields.moments["end"]["local"].is_null() if "end" in fields.moments else True
    header = fields.layout.header_of("duration_h")
    fields.verdicts.reject(is_too_long & is_needed, "duration_too_long", header=header, value=hours)
    return null_where(hours, is_too_long)


def _read_end_days(fields: Fields, hours: pl.Series | None) -> None:
    """An end with no time of day is the midnight that begins it, or by the profile the one that ends it."""
    moments, is_included = fields.moments["end"], fields.layout.profile.end_day_included
    local, is_day = moments["local"], fields.is_day_only("end")
    if is_included:
        edges = pl.concat([local, fields.moments["start"]["local"]])
        is_day |= (edges == edges.dt.truncate("1d")).all() & ~moments["is_day_end"]
        fields.moments["end"] = moments.with_columns(local=local + is_day.cast(pl.Int64) * _DAY)
    elif is_included is None and is_day.any():
        is_day &= hours.is_null() if hours is not None else True
        start = fields.moments["start"]["local"]
        if is_day.any() and not fields.is_day_only("start").filter(start.is_not_null()).all():
            written = fields.cells.written("end")
            fields.verdicts.reject(
                is_day & (local < start) & (local + _DAY > start), "end_day_unclear", value=written
            )
            fields.verdicts.doubt(is_day, "end_without_time", value=written)
            fields.notices.append(
                Message("ends_without_time", count=int(is_day.sum())) + " " + _END_DAY_INCLUDED.advice
            )
            fields.limits.append(Message("log_ends_without_time"))
            fields.conventions.advice.append(_END_DAY_INCLUDED)


def _across_clock_changes(
    fields: Fields, starts: pl.DataFrame, ends: pl.DataFrame
) -> tuple[pl.Series, pl.Series]:
    start, (first, second) = starts["first"], ends
    # 03:40 to 03:10 on the night that the clocks go back is half an hour.
    end = second.zip_with(((first < start) & (second > first)).fill_null(False), first)
    # A start in the skipped hour moves forward, but not past an end that the file puts after it.
    is_overtaken = (start > end) & (starts["second"] < start)
    is_in_order = fields.moments["start"]["local"] <= fields.moments["end"]["local"]
    return starts["second"].zip_with((is_overtaken & is_in_order).fill_null(False), start), end


def _reconciled(
    fields: Fields, start: pl.Series, end: pl.Series, hours: pl.Series
) -> tuple[pl.Series, pl.Series]:
    """The ends are used, unless a time of day is missing. Where the lengths differ, the other is kept."""
    by_ends = _hours(end - start)
    by_clock = _hours(fields.moments["end"]["local"] - fields.moments["start"]["local"])
    unit_h = fields.factor("duration_h")
    rounding = next((step * unit_h for step in _ROUNDINGS if _is_multiple(hours, step * unit_h)), 1 / 60)
    allowed = max(rounding - 1e-6, 2 / 60)  # each of the two times may have lost its seconds
    differs = ((by_ends - hours).abs() > allowed) & ((by_clock - hours).abs() > allowed)
    start_is_day, end_is_day = (fields.is_day_only(name) for name in ("start", "end"))
    uses_hours = (start_is_day | end_is_day) & hours.is_not_null() & end.is_not_null()
    # Where only the end has a time of day, the duration tells when the event began.
    counted_back = end - _lengths(hours)
    is_placed = uses_hours & ~end_is_day & (counted_back >= start) & (counted_back < start + _DAY)
    fits_end_day = (
        end_is_day & (hours - by_ends <= 24) & (hours - by_ends > -24 * start_is_day.cast(pl.Int64))
    )
    is_told = (differs & ~fits_end_day).fill_null(False)
    fields.values["other_duration_h"] = null_where(by_ends.zip_with(uses_hours, hours), ~is_told)
    if uses_hours.any():
        fields.notices.append(Message("durations_used", header=fields.layout.header_of("duration_h")))
    return counted_back.zip_with(is_placed.fill_null(False), start), null_where(end, uses_hours)


def _is_multiple(hours: pl.Series, step: float) -> bool:
    return bool(((hours / step - (hours / step).round()).abs() < 1e-6).all())


def _hours(lengths: pl.Series) -> pl.Series:
    return lengths.dt.total_seconds() / 3600


def _lengths(hours: pl.Series) -> pl.Series:
    return ((hours * 3600).round().cast(pl.Int64) * 1_000_000).cast(pl.Duration("us"))
