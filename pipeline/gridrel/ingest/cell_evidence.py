"""Headers can mislead. The cells say which kind of table it is, and which columns hold its times."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta

from gridrel.ingest.headers import Match, match_header
from gridrel.ingest.profiles import Profile
from gridrel.ingest.samples import Sample, SampleColumn, Span
from gridrel.ingest.stems import suggests
from gridrel.model.input_columns import InputColumn

_LONGEST_USUAL_OUTAGE = timedelta(days=366)  # a register's two dates are a life apart
_KINDS_WITH_PERIODS = ("performance", "schedule")


def corrected_by_cells(
    match: Match, sample: Sample, kinds: Mapping[str, Sequence[InputColumn]], profile: Profile
) -> Match:
    if match.kind != "events" and "events" in kinds and not (profile.kind or profile.columns):
        log = match_header([column.header for column in sample.columns], "events", kinds["events"], profile)
        if _is_log(match, log, sample):
            match = log
    places = dict(match.places)
    if "type" in match.missing and _holds_types(sample, places.get("status", ())):
        places["type"] = places.pop("status")
    for name in places.keys() & {"start", "end", "time"} - profile.columns.keys():
        if any(column.name == name and column.type == "time" for column in match.columns):
            used = {place for found in places.values() for place in found}
            free = [column for column in sample.columns if column.place not in used]
            places[name] = _date_and_clock(name, [sample.columns[place] for place in places[name]], free)
    return replace(match, places=places, missing=tuple(name for name in match.missing if name not in places))


def _holds_types(sample: Sample, places: Sequence[int]) -> bool:
    return any(sample.columns[place].share_of_types > 0.5 for place in places)


def _is_log(other: Match, log: Match, sample: Sample) -> bool:
    if other.kind in _KINDS_WITH_PERIODS and other.is_complete:
        return False
    free = [column for column in sample.columns if column.place not in other.used]
    if _holds_types(sample, log.places.get("type", ())) and (other.kind == "assets" or "start" in log.places):
        return True
    if other.kind == "inspections" and "condition" not in other.places:
        is_named = re.search(
            "inspect|огляд|осмотр", " ".join(column.header for column in sample.columns).lower()
        )
        is_unmeasured = bool(sample.rows) and not any(column.numbers for column in free)
        if not is_named and (is_unmeasured or _holds_types(sample, [column.place for column in free])):
            return True
    if not other.is_complete and "time" not in other.places:
        names = [sample.columns[place] for place in other.places.get("asset_id", ())]
        has_repeats = any(len(each.distinct) < len(each.filled) for each in names)
        if any(
            each.has_times_of_day or (each.moments and (has_repeats or len(other.used) < 2)) for each in free
        ):
            return True
    of_life = ("commissioned", "retired", "valid_from")
    life = {place for name in of_life for place in other.places.get(name, ())}
    is_series = "time" in other.places or other.kind == "demand"
    return any(
        span.usual_length < _LONGEST_USUAL_OUTAGE
        and life.isdisjoint(span.start.places + span.end.places)
        and not (is_series and _is_step(span))
        for span in sample.spans()
    )


def _is_step(span: Span) -> bool:
    """A series may give both edges of each step, its day beside its time, or when it was exported."""
    edges = (span.start, span.end)
    return len(set(span.lengths)) <= 2 or any(each.is_day or len(set(each.values)) == 1 for each in edges)


def _date_and_clock(name: str, named: list[SampleColumn], free: list[SampleColumn]) -> tuple[int, ...]:
    """A whole time beats a date, and a date or a time of day alone looks for its other half."""
    first, last = named[0], named[-1]
    if len(named) == 2:
        return (last.place,) if last.has_times_of_day else (first.place, last.place)
    days = [column for column in free if column.holds_days]
    if name != "end" and len(days) == 1 and (first.clocks or (name == "time" and first.counts_from_one)):
        return days[0].place, first.place
    for column in free if first.holds_days else ():
        if name == "time" and column.has_times_of_day and len(column.distinct) > len(first.distinct):
            return (column.place,)
        is_clock = column.clocks and (not column.header or suggests("clock", column.header))
        if column.place == first.place + 1 and is_clock and not suggests("duration_h", column.header):
            return first.place, column.place
    return (first.place,)
