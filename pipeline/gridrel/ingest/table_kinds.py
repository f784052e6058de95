"""A header can make a log look like another kind of table, and the other way round. The cells tell."""

import re
from collections.abc import Callable
from datetime import timedelta
from itertools import pairwise

from gridrel.ingest.headers import Match
from gridrel.ingest.profiles import LOSS_COLUMNS
from gridrel.ingest.samples import NEARLY_ALL, Sample, SampleColumn, Span, usual_step
from gridrel.ingest.stems import likely_type

KINDS_WITH_PERIODS = ("performance", "schedule")
_LONGEST_USUAL_OUTAGE = timedelta(days=366)  # a register's two dates are a life apart
_SIGNS_OF_A_LOG = ("end", "duration_h", *LOSS_COLUMNS)
_DATES_OF_LIFE = ("commissioned", "retired", "valid_from")


def likeliest_kind(match: Match, sample: Sample, read_as: Callable[[str], Match]) -> Match:
    log = read_as("events")
    if match.kind != "events" and not _is_log(match, log, sample):
        return match
    if not log.places.keys().isdisjoint(_SIGNS_OF_A_LOG):
        return log
    # An asset, a date and a type are also what a register or a list of inspections has.
    if "condition" in log.places and (inspections := read_as("inspections")).is_complete:
        return inspections
    words = (word for column in _columns(sample, log, "type") for word in column.distinct)
    is_typed = any(column.share_of_types for column in _columns(sample, log, "type")) or any(
        map(likely_type, words)
    )
    has_days = any(column.holds_days for column in _columns(sample, log, "start"))
    if has_days and not is_typed and not _repeats_assets(sample, log) and read_as("assets").is_complete:
        return read_as("assets")
    return log


def _is_log(other: Match, log: Match, sample: Sample) -> bool:
    if other.kind in KINDS_WITH_PERIODS and other.is_complete:
        return False
    free = [column for column in sample.columns if column.place not in other.used]
    if any(column.holds_ranges for column in free) or _has_spans(other, log, sample):
        return True
    if other.kind == "inspections":
        is_named = any(re.search("inspect|огляд|осмотр", column.header.lower()) for column in sample.columns)
        is_unmeasured = bool(sample.rows) and not any(column.numbers for column in free)
        is_typed = any(column.holds_types for column in free)
        return not is_named and "condition" not in other.places and (is_unmeasured or is_typed)
    if any(column.holds_types for column in _columns(sample, log, "type")):
        return other.kind == "assets" or "start" in log.places
    if "time" in other.places:
        has_names = any(column.holds_text and len(column.distinct) > 1 for column in free)
        return has_names and any(map(_is_irregular, _columns(sample, other, "time")))
    says_little = _repeats_assets(sample, other) or len(other.used) < 2
    return not other.is_complete and any(
        each.has_times_of_day or (each.moments and says_little) for each in free
    )


def _has_spans(other: Match, log: Match, sample: Sample) -> bool:
    life = {column.place for name in _DATES_OF_LIFE for column in _columns(sample, other, name)}
    is_series = "time" in other.places or other.kind == "demand"
    # A register may give the days of each asset's last overhaul.
    is_register = (
        other.kind == "assets" and "asset_class" in log.places and not _repeats_assets(sample, other)
    )
    return any(
        span.usual_length < _LONGEST_USUAL_OUTAGE
        and span.share_in_order >= NEARLY_ALL
        and life.isdisjoint(span.start.places + span.end.places)
        and not (is_series and _is_step(span))
        and not (is_register and span.start.is_day and span.end.is_day)
        for span in sample.spans()
    )


def _columns(sample: Sample, match: Match, name: str) -> list[SampleColumn]:
    return [sample.columns[place] for place in match.places.get(name, ())]


def _repeats_assets(sample: Sample, match: Match) -> bool:
    return any(len(each.distinct) < len(each.filled) for each in _columns(sample, match, "asset_id"))


def _is_irregular(times: SampleColumn) -> bool:
    """A series has one usual step."""
    gaps = [later - earlier for earlier, later in pairwise(sorted(set(filter(None, times.moments))))]
    return times.has_times_of_day and len(gaps) > 1 and usual_step(gaps)[1] <= 0.5


def _is_step(span: Span) -> bool:
    """A series may give both edges of each step, its day beside its time, or when it was exported."""
    edges = (span.start, span.end)
    return len(set(span.lengths)) <= 2 or any(each.is_day or len(set(each.values)) == 1 for each in edges)
