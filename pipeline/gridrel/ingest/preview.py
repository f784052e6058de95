"""How a file would be read, without storing it."""

import re
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from pathlib import Path

import polars as pl

from gridrel.ingest.advice import Line, with_lines
from gridrel.ingest.batches import Batcher
from gridrel.ingest.draft import draft_profile
from gridrel.ingest.formats.grid import Grid, rows_below
from gridrel.ingest.guess import guess_lines
from gridrel.ingest.layout import UNIT_NUMBER, Layout, find_layout, kinds_of
from gridrel.ingest.options import ReadOptions
from gridrel.ingest.reasons import REASON_COLUMNS, encoded_reasons
from gridrel.ingest.recognise import Recogniser
from gridrel.ingest.refusals import cause_of_refusal, is_ignored_sheet
from gridrel.ingest.sources import describe_source
from gridrel.ingest.vocabulary import fold, type_words
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message

_ROWS_SHOWN = 10
_MOST_WORDS = 50
_ROWS_TRIED = 20_000
_MOST_TRIALS = 4
_REASONS = {"outcome": pl.String, "reason": pl.String, "rows": pl.Int64, "first_row": pl.Int64}


@dataclass(frozen=True)
class TablePreview:
    file: str
    sheet: str | None
    format: str
    header_row: int | None
    header: tuple[str, ...]
    first_rows: pl.DataFrame  # as text, under the file's own headers
    kind: str  # the nearest one, if it is not readable
    profile: str | None
    columns: dict[str, tuple[str, ...]]  # the headers that make up each standard column
    missing: tuple[str, ...]
    unused: tuple[str, ...]
    problem: Message | None  # why it would not be loaded
    layout: Layout
    given_timezone: str | None
    timezone: str = "UTC"
    unknown_types: tuple[str, ...] = ()
    rows_read: int = 0
    rows_accepted: int = 0
    rows_skipped: int = 0
    rows_rejected: int = 0
    first_records: pl.DataFrame = field(default_factory=pl.DataFrame)  # times in UTC
    reasons: pl.DataFrame = field(default_factory=lambda: pl.DataFrame(schema=_REASONS))
    notices: tuple[Message, ...] = ()
    advice: tuple[Line, ...] = ()  # what its profile seems to lack; of a suggestion, what was added
    suggestion: "TablePreview | None" = None  # its first rows, read with that advice taken

    @property
    def is_readable(self) -> bool:
        return self.problem is None

    @property
    def draft(self) -> str:
        """A profile as TOML. Its comments are put into words when it is asked for."""
        table = self.suggestion or self
        return draft_profile(table.layout, table.unknown_types, self.given_timezone, table.advice)


def preview(path: Path, options: ReadOptions) -> list[TablePreview]:
    """A preview of each table. It raises only if the file or a profile cannot be opened at all."""
    recogniser = Recogniser(options)
    previews = []
    with recogniser.tables(path) as tables:
        if not tables:
            recogniser.readable(path, tables)
        described = {layout.profile.sheet for _grid, layout in tables if layout.match.is_complete} - {None}
        for grid, layout in tables:
            problem = recogniser.problem(grid, layout)
            if problem and described:  # the profile names its sheet, so the others are no concern
                continue
            table = _table_preview(path, grid, layout, problem, options)
            if not is_ignored_sheet(grid, layout):
                table = replace(table, suggestion=_suggestion(table, path, grid, layout, options))
            previews.append(table)
    return previews


def _table_preview(
    path: Path, grid: Grid, layout: Layout, problem: Message | None, options: ReadOptions
) -> TablePreview:
    table = _header_preview(grid, _with_plant_in_id(grid, layout), problem, options)
    try:
        return table if problem else _with_rows(table, path, grid, layout, options)
    except GridrelError as error:
        return replace(table, problem=error.message, advice=getattr(error, "lines", ()))


def _suggestion(
    table: TablePreview, path: Path, grid: Grid, layout: Layout, options: ReadOptions
) -> TablePreview | None:
    """Each trial can show the next thing that the profile lacks."""
    is_lost = not table.is_readable or 2 * table.rows_rejected > table.rows_read
    new = (guess_lines(grid, layout) if is_lost and not table.advice else []) or list(table.advice)
    if not new:
        return None
    first_rows = next(iter(grid.parts())).head(_ROWS_TRIED)
    grid, lines = replace(grid, parts=lambda: [first_rows]), [Line("", "kind", table.kind)]
    lines += [Line("", "records", grid.records)] if grid.records else []
    for _trial in range(_MOST_TRIALS):
        lines += new
        profile = with_lines(layout.profile, lines)
        tried = find_layout(grid, kinds_of([profile.kind or table.kind]), profile, "draft")
        problem = (
            None if tried.match.is_complete and not tried.match.repeated else cause_of_refusal(grid, tried)
        )
        table = _table_preview(path, grid, tried, problem, options)
        if not (new := [line for line in table.advice if line not in lines]):
            break
    return replace(table, advice=tuple(lines[1:]))


def _with_plant_in_id(grid: Grid, layout: Layout) -> Layout:
    """A profile is taken at its word, so it must spell out the join that the reader makes unasked."""
    if not layout.numbers_units_by_plant:
        return layout
    places = layout.match.places
    below = (cells[places["asset_id"][0] :] for cells in rows_below(grid, layout.header_row))
    if not any(re.match(UNIT_NUMBER, cells[0].strip()) for cells in below if cells):
        return layout
    joined = places | {"asset_id": places["plant"] + places["asset_id"]}
    return replace(layout, match=replace(layout.match, places=joined))


def _header_preview(
    grid: Grid, layout: Layout, problem: Message | None, options: ReadOptions
) -> TablePreview:
    match, header = layout.match, layout.header
    below = [cells for cells in rows_below(grid, layout.header_row) if "".join(cells).strip()]
    names: list[str] = []
    for place, cell in enumerate(header, start=1):
        names.append(cell if cell and cell not in names else f"{cell} ({place})".strip())
    columns = list(zip_longest(header, *below, fillvalue=""))[: len(header)]
    known = type_words(options.settings.types, layout.profile.types)
    types = dict.fromkeys(
        word.strip() for place in match.places.get("type", ())[:1] for word in columns[place][1:]
    )
    return TablePreview(
        file=grid.file,
        sheet=grid.sheet,
        format=grid.format,
        header_row=layout.header_row or None,
        header=header,
        first_rows=pl.DataFrame(
            {
                name: pl.Series(cells[1 : _ROWS_SHOWN + 1], dtype=pl.String)
                for name, cells in zip(names, columns, strict=True)
            }
        ),
        kind=match.kind,
        profile=layout.profile_name,
        columns={name: tuple(header[place] for place in places) for name, places in match.places.items()},
        missing=match.missing,
        unused=layout.unused(),
        problem=problem,
        layout=layout,
        given_timezone=options.timezone,
        unknown_types=tuple(word for word in types if word and fold(word) not in known)[:_MOST_WORDS],
        notices=tuple(grid.notices),
    )


def _with_rows(
    table: TablePreview, path: Path, grid: Grid, layout: Layout, options: ReadOptions
) -> TablePreview:
    source, batcher = describe_source(0, path, grid, layout, options), Batcher(options.settings)
    tallies = []
    unknown_types: dict[str, None] = {}
    for batch in (batch for step in (batcher.add(source, grid, layout), batcher.flush()) for batch in step):
        if batch.sources:
            filled = [column.name for column in batch.records.drop("source") if _says_anything(column)]
            first_records = batch.records.head(_ROWS_SHOWN).select(filled)
            table = replace(table, first_records=first_records, notices=batch.sources[0].notices)
        unknown_types |= dict.fromkeys(batcher.unknown_types)
        tallies.append(_tally(batch.rows.select("outcome", *REASON_COLUMNS, rows=1, first_row="row_number")))
    tally = _tally(pl.concat(tallies))
    reasons = tally.with_columns(encoded_reasons(tally)).select(*_REASONS).cast(pl.Schema(_REASONS))
    counts = dict(reasons.group_by("outcome").agg(pl.sum("rows")).rows())
    return replace(
        table,
        timezone=source.timezone,
        unknown_types=tuple(unknown_types)[:_MOST_WORDS],
        rows_read=sum(counts.values()),
        rows_accepted=counts.get("accepted", 0),
        rows_skipped=counts.get("skipped", 0),
        rows_rejected=counts.get("rejected", 0),
        reasons=reasons.drop_nulls("reason"),
        advice=tuple(batcher.advice),
    )


def _says_anything(column: pl.Series) -> bool:
    return column.any() if column.dtype == pl.Boolean else column.count() > 0


def _tally(rows: pl.DataFrame) -> pl.DataFrame:
    """Reasons that differ only in their figures count together, under the first of them."""
    pattern = pl.col("reason").str.replace_all(r"\d+", "").alias("pattern")
    return (
        rows.group_by("outcome", pattern, maintain_order=True)
        .agg(pl.first(*REASON_COLUMNS), pl.sum("rows"), pl.min("first_row"))
        .drop("pattern")
        .sort("rows", descending=True, maintain_order=True)
    )
