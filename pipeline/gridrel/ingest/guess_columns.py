"""Which column of a log is likeliest to be which, from its cells first and its header second."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from difflib import SequenceMatcher
from itertools import pairwise, permutations

from gridrel.ingest.headers import PLANNED, stage_of
from gridrel.ingest.samples import Sample, SampleColumn, Span, Times
from gridrel.ingest.stems import likely_type, suggests
from gridrel.ingest.units import split_unit
from gridrel.ingest.vocabulary import month_number

_MOST_TYPES = 15
Columns = Sequence[SampleColumn]


def likeliest_times(sample: Sample, known: dict[str, tuple[int, ...]]) -> dict[str, Times]:
    """The start and, if there is one, the end."""

    def merit(times: Times, edge: str, other: str) -> float:
        filled = [value for value in times.values if value]
        return (
            3 * (times.places[-1] in known.get(edge, ()))
            + 2 * (suggests(edge, times.header) - suggests(other, times.header))
            + 2 * (not times.is_day)
            + len(filled) / len(sample.rows)
            - 2 * (stage_of(times.header)[0] == PLANNED)
            - 6 * suggests("other_time", times.header)
            - 6 * (len(set(filled)) == 1 and len(times.columns) == 1 and len(filled) > 5)
        )

    def span_merit(span: Span) -> float:
        likeness = SequenceMatcher(None, span.start.header, span.end.header).ratio()
        is_next = span.end.places[-1] - span.start.places[-1] == len(
            {*span.end.places} - {*span.start.places}
        )
        return (
            merit(span.start, "start", "end")
            + merit(span.end, "end", "start")
            + likeness
            + is_next
            + 10 * span.share_in_order
        )

    # A day that a time merely lies in, such as a trading date, is no start.
    spans = [
        span
        for span in sample.spans()
        if min(merit(span.start, "start", "end"), merit(span.end, "end", "start")) > -2
        and not _is_day_and_time(span)
    ]
    if best := max(spans, key=span_merit, default=None):
        return {"start": best.start, "end": best.end}
    start = max(sample.times(), key=lambda times: merit(times, "start", "end"), default=None)
    return {"start": start} if start else {}


def _is_day_and_time(span: Span) -> bool:
    edges = {"start": span.start, "end": span.end}
    days = [edge for edge, times in edges.items() if times.is_day]
    return len(days) == 1 and max(span.lengths).days < 2 and not suggests(days[0], edges[days[0]].header)


def column_of_types(free: Columns) -> SampleColumn | None:
    def share(column: SampleColumn) -> float:
        if not column.holds_text or len(column.distinct) > _MOST_TYPES:
            return 0
        hinted = {word for word in column.distinct if len(word) < 40 and likely_type(word)}
        by_stems = sum(cell in hinted for cell in column.filled) / len(column.filled)
        return column.share_of_types + by_stems * (0.4 if suggests("cause", column.header) else 1)

    best = max(free, key=share, default=None)
    return best if best and share(best) >= 0.3 else None


def column_like_types(free: Columns, asset: SampleColumn | None) -> SampleColumn | None:
    """A few words that are not known, and that change from one event of an asset to the next."""
    fitting = [
        column
        for column in free
        if (column.holds_text or (column.counts_from_one and suggests("type", column.header)))
        and 1 < len(column.distinct) <= 6
        and len(column.filled) > 0.8 * len(column.cells)
        and not any(re.search(r"\d.|.\d", word) or len(word) > 30 for word in column.distinct)
        and not suggests("cause", column.header)
        and (suggests("type", column.header) or not (asset and _belongs_to(column, asset)))
    ]
    return min(
        fitting, key=lambda each: (not suggests("type", each.header), len(each.distinct)), default=None
    )


def _belongs_to(column: SampleColumn, asset: SampleColumn) -> bool:
    return len(asset.distinct) < len(asset.filled) and is_fixed_by(column, asset)


def asset_merit(column: SampleColumn, times: dict[str, Times]) -> float:
    """Short names that repeat, often with a number in them, and whose events seldom overlap."""
    if not column.filled or column.moments or column.clocks or split_unit(column.header)[1]:
        return -math.inf
    count, names = len(column.filled), column.distinct
    if column.numbers and not all(name.isdigit() for name in names):
        return -math.inf
    if len(names) <= 12 and all(month_number(name.lower()) for name in names):
        return -math.inf
    header = column.header
    in_events = [cell for cell, start in zip(column.cells, times["start"].values, strict=True) if start]
    return (
        3 * suggests("asset_id", header)
        + 1.5 * suggests("name", header)
        + suggests("plant", header)
        - 3 * (suggests("cause", header) or suggests("not_an_asset", header))
        + sum(bool(re.search(r"\d", name) and re.search(r"[^\W\d]", name)) for name in names) / len(names)
        + min(math.log10(len(names)), 1.5)
        - 3 * (len(names) > 0.9 * count and count > 10)
        - 1.5 * bool(column.numbers)
        - 3 * (sum(map(len, names)) / len(names) > 50)
        - 6 * in_events.count("") / len(in_events)
        - _share_overlapping(column, times)
    )


def _share_overlapping(column: SampleColumn, times: dict[str, Times]) -> float:
    if "end" not in times:
        return 0
    events: dict[str, list[tuple[datetime, datetime]]] = defaultdict(list)
    for name, start, end in zip(column.cells, times["start"].values, times["end"].values, strict=True):
        if start and end:
            events[name].append((start, end))
    overlaps = sum(
        later[0] < earlier[1] for own in events.values() for earlier, later in pairwise(sorted(own))
    )
    return overlaps / len(column.cells)


def is_fixed_by(column: SampleColumn, asset: SampleColumn) -> bool:
    """Whether nearly every asset has one value in this column."""
    pairs = {pair for pair in zip(asset.cells, column.cells, strict=True) if all(pair)}
    return len(pairs) <= 1.1 * len({name for name, _value in pairs})


def columns_of_mw(
    free: Columns, asset: SampleColumn | None, capacity: SampleColumn | None
) -> dict[str, SampleColumn]:
    found = {"capacity_mw": capacity} if capacity else {}
    numbers = [column for column in free if column.numbers]
    in_mw = [column for column in numbers if _is_in_mw(column)]
    for whole, *parts in permutations(numbers[:12], 3):
        rows = [
            row
            for row in zip(whole.numbers, *(part.numbers for part in parts), strict=True)
            if None not in row
        ]
        if len(rows) > 2 and all(map(any, zip(*rows, strict=True))) and all(a == b + c for a, b, c in rows):
            found.setdefault("capacity_mw", whole)
            in_mw += [part for part in parts if part not in in_mw]
            break
    rated = [
        column
        for column in in_mw
        if suggests("capacity_mw", column.header) or (len(in_mw) > 1 and asset and is_fixed_by(column, asset))
    ]
    if rated:
        found.setdefault("capacity_mw", max(rated, key=lambda column: sum(filter(None, column.numbers))))
    for column in (column for column in in_mw if column not in found.values()):
        found.setdefault(_lost_or_left(column, found.get("capacity_mw")), column)
    return found


def _is_in_mw(column: SampleColumn) -> bool:
    unit = split_unit(column.header)[1]
    return unit.quantity == "power" if unit else bool(re.search("MW|[cC]apac", column.header))


def _lost_or_left(column: SampleColumn, capacity: SampleColumn | None) -> str:
    """A full outage loses the capacity and leaves 0."""
    for name in ("mw_lost", "mw_available"):
        if suggests(name, column.header):
            return name
    whole = sum(a == b for a, b in zip(column.numbers, capacity.numbers if capacity else (), strict=False))
    return "mw_available" if column.numbers.count(0) > whole else "mw_lost"
