"""Gathering tables into batches: small ones of one layout are converted together, a large one in parts."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import polars as pl

from gridrel.ingest.advice import Line, NeedsProfileError
from gridrel.ingest.convert import Converted, convert
from gridrel.ingest.formats.grid import BATCH_ROWS, FILLED, ROWS_SCHEMA, Grid, checked_parts, location
from gridrel.ingest.layout import Layout
from gridrel.ingest.merged_cells import spread_merges
from gridrel.ingest.surroundings import with_surroundings
from gridrel.ingest.values.conventions import Conventions, UndecidedError
from gridrel.model.batch import Batch, SourceTable
from gridrel.model.errors import GridrelError
from gridrel.model.settings.input import InputSettings


@dataclass
class _Group:
    layout: Layout
    conventions: Conventions
    sources: list[tuple[SourceTable, Grid]] = field(default_factory=list)
    parts: list[pl.DataFrame] = field(default_factory=list)
    spans: list[pl.DataFrame] = field(default_factory=list)
    height: int = 0


class Batcher:
    def __init__(self, settings: InputSettings) -> None:
        self._settings = settings
        self._group: _Group | None = None
        self._conventions: dict[object, Conventions] = {}
        self._last_source_sent = -1
        self.unknown_types: tuple[str, ...] = ()  # of the latest batch
        self.advice: list[Line] = []  # of all

    def add(self, source: SourceTable, grid: Grid, layout: Layout) -> Iterator[Batch]:
        layout = with_surroundings(grid, layout)
        conventions = self._conventions_of(source, grid, layout)
        if self._group and (self._group.layout != layout or self._group.conventions is not conventions):
            yield from self.flush()
        is_empty = True
        for part in checked_parts(grid, self._settings):
            is_empty = False
            yield from self._take(source, grid, layout, conventions, part)
        if is_empty:
            yield from self._take(source, grid, layout, conventions, pl.DataFrame(schema=ROWS_SCHEMA))

    def flush(self) -> Iterator[Batch]:
        group, self._group = self._group, None
        if group is None:
            return
        rows = pl.concat(group.parts, rechunk=True).filter(
            pl.col("row_number") > group.layout.header_row, pl.col("cells").str.contains(FILLED)
        )
        group.parts.clear()
        converted = _convert(rows, group)
        self.unknown_types = converted.unknown_types
        self.advice += group.conventions.advice
        group.conventions.advice.clear()
        decided = tuple(group.conventions.notices)
        group.conventions.notices.clear()
        limits = tuple(group.conventions.limits)
        group.conventions.limits.clear()
        sources = []
        for source, grid in group.sources:
            if source.number > self._last_source_sent:
                self._last_source_sent = source.number
                start, end = converted.covers.get(source.number, (source.covers_from, source.covers_to))
                notices = tuple(dict.fromkeys((*grid.notices, *source.notices, *decided)))
                is_zone_assumed = source.is_zone_assumed and converted.has_local_times
                own_limits = tuple(dict.fromkeys((*source.limits, *grid.limits, *limits)))
                source = replace(source, covers_from=start, covers_to=end, is_zone_assumed=is_zone_assumed)
                sources.append(replace(source, notices=notices, limits=own_limits))
                decided = ()
        yield Batch(
            group.layout.match.kind,
            tuple(sources),
            converted.rows,
            converted.records,
            converted.reported_days,
        )

    def _take(
        self, source: SourceTable, grid: Grid, layout: Layout, conventions: Conventions, part: pl.DataFrame
    ) -> Iterator[Batch]:
        # Only events stand each by itself; a series or a run of days must be seen whole.
        is_divisible = layout.match.kind == "events" and "power_percent" not in layout.match.places
        is_divisible &= not (layout.profile.state_changes or layout.profile.from_heading_row)
        if self._group and is_divisible and self._group.height + part.height > BATCH_ROWS:
            yield from self.flush()
        group = self._group = self._group or _Group(layout, conventions)
        if not group.sources or group.sources[-1][0] is not source:
            group.sources.append((source, replace(grid, head=[], parts=list)))
        if grid.merges:
            part, spans = spread_merges(part, grid.merges, layout)
            group.spans.append(spans.with_columns(source=pl.lit(source.number, pl.Int64)))
        number = pl.Series("source", [source.number], pl.Int64).new_from_index(0, part.height)
        group.parts.append(pl.DataFrame([number, *part.get_columns()]))
        group.height += part.height

    def _conventions_of(self, source: SourceTable, grid: Grid, layout: Layout) -> Conventions:
        """Evidence is weighed file by file: files share a batch only if their profile leaves nothing open."""
        profile = layout.profile
        is_settled = profile.date_order and profile.decimal and layout.match.kind == "events"
        key = (
            layout.profile_name,
            grid.separator,
            grid.epoch,
            None if is_settled else (source.path, source.file),
        )
        if key not in self._conventions:
            self._conventions = {key: Conventions(profile, self._settings, grid.separator, grid.epoch)}
        return self._conventions[key]


def _convert(rows: pl.DataFrame, group: _Group) -> Converted:
    sources = {source.number: source for source, _grid in group.sources}
    first = group.sources[0][0]
    as_of = {number: source.as_of for number, source in sources.items() if source.as_of}
    unfinished = {source.number: row for source, grid in group.sources for row in grid.unfinished}
    try:
        return convert(rows, group.layout, group.conventions, first.timezone, as_of, group.spans, unfinished)
    except GridrelError as error:
        row_number = None
        if isinstance(error, UndecidedError):
            found = rows.filter(pl.col("cells").str.contains(error.value, literal=True))
            if found.height:
                first, row_number = sources[found["source"][0]], found["row_number"][0]
        message = error.message.at(location(first.file, first.sheet, row_number))
        raise NeedsProfileError(message, *getattr(error, "lines", ())) from error
