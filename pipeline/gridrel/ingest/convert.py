"""Rows of one layout in, their verdicts and typed records out."""

from dataclasses import dataclass
from datetime import datetime

import polars as pl

from gridrel.ingest.cells import Cells, each_distinct
from gridrel.ingest.conflicts import check_conflicts
from gridrel.ingest.daily_windows import daily_windows, with_windows
from gridrel.ingest.events import finish_events, withdrawals
from gridrel.ingest.fields import Fields
from gridrel.ingest.footers import skip_non_data_rows
from gridrel.ingest.identities import complete_ids
from gridrel.ingest.last_rows import check_last_rows
from gridrel.ingest.layout import Layout
from gridrel.ingest.levels import finish_levels
from gridrel.ingest.merged_cells import check_merges, notice_lost_merges
from gridrel.ingest.remedies import advise
from gridrel.ingest.series import finish_times
from gridrel.ingest.statuses import mark_cancelled
from gridrel.ingest.surroundings import refuse_second_title
from gridrel.ingest.values.conventions import Conventions
from gridrel.ingest.values.times import TIME
from gridrel.ingest.verdicts import Verdicts
from gridrel.ingest.vocabulary import fold
from gridrel.model.input_columns import DTYPES, KINDS
from gridrel.model.messages import Message


@dataclass(frozen=True)
class Converted:
    rows: pl.DataFrame
    records: pl.DataFrame
    has_local_times: bool
    covers: dict[int, tuple[datetime, datetime]]  # by source, where the rows themselves say
    unknown_types: tuple[str, ...]
    reported_days: pl.DataFrame | None


def convert(
    rows: pl.DataFrame,
    layout: Layout,
    conventions: Conventions,
    zone: str,
    as_of: dict[int, datetime],
    spans: list[pl.DataFrame],
    unfinished: dict[int, int],
) -> Converted:
    """`rows` has `source`, `row_number` and `cells`; `as_of` dates snapshots; `spans` are merged cells.

    `unfinished` has each source's last row, where no line end follows it.
    """
    kind = layout.match.kind
    cells, verdicts = Cells(rows, layout), Verdicts(rows.height)
    fields = Fields(cells, conventions, zone, verdicts)
    fields.read_text()
    complete_ids(fields)
    if kind == "events":
        mark_cancelled(fields)
    _apply_keep(cells, verdicts)
    if layout.profile.from_heading_row:
        _skip_headings(fields)
    if conventions.separator is not None:
        verdicts.reject(cells.is_long, "too_many_cells")
        check_last_rows(cells, verdicts, unfinished)
    if spans:
        check_merges(fields, pl.concat(spans))
    fields.read_typed()

    covers: dict[int, tuple[datetime, datetime]] = {}
    unknown_types: tuple[str, ...] = ()
    reported_days = windows = None
    is_levels = "power_percent" in fields.values
    if is_levels:
        reported_days = finish_levels(fields)
        extents = reported_days.group_by("source").agg(pl.min("start"), pl.max("end"))
        covers = {source: (start, end) for source, start, end in extents.rows()}
    elif kind == "events":
        finish_events(fields, rows["source"].replace_strict(as_of, return_dtype=TIME) if as_of else None)
        windows = daily_windows(fields)
    refuse_second_title(fields)
    skip_non_data_rows(fields)
    notice_lost_merges(fields)
    if kind != "events":
        finish_times(fields)
        check_conflicts(fields)
    elif not is_levels:
        is_unknown = verdicts.is_rejected & fields.values["type"].is_null()
        unknown_types = tuple(
            fields.values["type_code"].filter(is_unknown).drop_nulls().unique(maintain_order=True)
        )
    if verdicts.is_rejected.any():
        advise(fields)
    if conventions.separator is not None:
        verdicts.doubt(cells.is_short, "too_few_cells")

    is_recorded = verdicts.is_accepted | withdrawals(fields) if kind == "events" else verdicts.is_accepted
    records = rows.select("source", "row_number").with_columns(
        fields.values[column.name].cast(DTYPES[column.type]).alias(column.name)
        if column.name in fields.values
        else pl.lit(None, DTYPES[column.type]).alias(column.name)
        for column in KINDS.get(kind, layout.match.columns)
    )
    records = records if is_recorded.all() else records.filter(is_recorded)
    return Converted(
        rows.with_columns(verdicts.columns()),
        records if windows is None else with_windows(records, windows),
        fields.has_local_times() and not is_levels,
        covers,
        unknown_types,
        reported_days,
    )


def _skip_headings(fields: Fields) -> None:
    cells = fields.cells
    fields.verdicts.skip(cells.is_heading, "heading_row")
    if (is_nested := cells.is_heading & cells.is_heading.shift(fill_value=False)).any():
        fields.notices.append(Message("headings_in_a_row", row=cells.rows["row_number"].filter(is_nested)[0]))
    if fields.layout.match.kind == "events":  # such a list also names the units that had no outage
        said = [
            cells.written(name).is_null()
            for name in ("type", "start", "end")
            if name in cells.layout.match.places
        ]
        fields.verdicts.skip(pl.select(pl.all_horizontal(said)).to_series(), "no_event")


def _apply_keep(cells: Cells, verdicts: Verdicts) -> None:
    for header, wanted in cells.layout.profile.keep.items():
        folded = {fold(value) for value in wanted}
        text = cells.under(header)
        is_wanted = each_distinct(text, fold).fill_null("").is_in(list(folded))
        verdicts.skip(~is_wanted, "not_kept", header=header, value=text)
