"""How files would be read, without storing anything; and saving a profile for them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import polars as pl
from polars import col

from gridrel.analysis.core.columns import FILE_ROW
from gridrel.analysis.core.table import frame_of
from gridrel.analysis.records.load_tables import ROW_COUNTS
from gridrel.ingest.advice import Line
from gridrel.ingest.draft import profile_toml
from gridrel.ingest.options import ReadOptions
from gridrel.ingest.preview import TablePreview, preview
from gridrel.model.answer import Answer
from gridrel.model.errors import GridrelError, unwritable
from gridrel.model.event_types import TYPE_WORDS
from gridrel.model.input_columns import KINDS
from gridrel.model.messages import Message, decode, encode, verbatim
from gridrel.model.tables import Column, Quantity, by_key
from gridrel.model.zones import in_zone
from gridrel.workspace.loading import read_options
from gridrel.workspace.session import Session

__all__ = [
    "Line",
    "TablePreview",
    "dry_run_files",
    "first_records",
    "preview_file",
    "profile_toml",
    "save_profile",
]

_TABLES_EXPLAINED = 5
_RECORDS_SHOWN = 3


def preview_file(
    session: Session, path: Path, *, profile: Path | None = None, tz: str | None = None
) -> list[TablePreview]:
    return preview(path, read_options(session, profile, tz))


def first_records(table: TablePreview) -> Answer:
    """As they would be stored, with times in the file's zone."""
    words = {"type": TYPE_WORDS}
    columns = [replace(FILE_ROW, name="row_number")] + [
        Column(each.name, Quantity(each.type, "amount"), each.label, "", words=words.get(each.name, {}))
        for each in KINDS[table.kind]
        if each.label
    ]
    local = in_zone(col(pl.Datetime), table.timezone)
    return Answer(table.first_records.with_columns(local), by_key(columns)).select(*by_key(columns))


def save_profile(session: Session, name: str, text: str) -> Path:
    if not re.fullmatch(r"\w[\w \-]{0,63}", name):
        raise GridrelError(Message("bad_profile_name"))
    path = session.path / "profiles" / f"{name.strip()}.toml"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise unwritable(path, error) from error
    return path


def dry_run_files(session: Session, files: Sequence[Path], options: ReadOptions) -> pl.DataFrame:
    """A row a file. Duplicates show only against the warehouse, so here they count as accepted."""
    tables = [table for file in files for table in preview(file, options)]
    for table in sorted(tables, key=lambda table: table.is_readable)[:_TABLES_EXPLAINED]:
        session.notify(Message("reading", lines=list(_explanation(table))))
    session.notify(Message("dry_run"))
    counts = [column.name for column in ROW_COUNTS]
    rows = frame_of(
        {"file": table.file, "kind": table.kind, "profile": table.profile, "note": encode(table.problem)}
        | {name: getattr(table, name, 0) for name in counts}
        for table in tables
    )
    return rows.group_by("file", maintain_order=True).agg(
        pl.first("kind", "profile"), pl.sum(*counts), col("note").drop_nulls().first()
    )


def _explanation(table: TablePreview) -> Iterator[str | Message]:
    place = f"{table.file}, sheet {table.sheet}" if table.sheet else table.file
    yield f"{place}: {table.format}; read as {table.kind}" + (
        f"; header in row {table.header_row}" if table.header_row else ""
    )
    yield from (f"  {name} <- {' + '.join(headers)}" for name, headers in table.columns.items())
    listings = {"missing": table.missing, "not used": table.unused, "unknown types": table.unknown_types}
    yield from (f"  {label}: {', '.join(names)}" for label, names in listings.items() if names)
    for record in table.first_records.drop("source", strict=False).head(_RECORDS_SHOWN).iter_rows(named=True):
        yield "  " + ", ".join(
            f"{name} = {value}{' UTC' if isinstance(value, datetime) else ''}"
            for name, value in record.items()
            if value is not None
        )
    for row in table.reasons.head(_TABLES_EXPLAINED).iter_rows(named=True):
        yield decode(row["reason"])[0].at(
            f"  {row['outcome']}: {row['rows']}, first in row {row['first_row']}"
        )
    yield from (verbatim("  ") + notice for notice in table.notices)
    if not table.is_readable or table.unknown_types or table.suggestion:
        yield from ("", Message("draft_profile"), "", table.draft)
    if (tried := table.suggestion) and tried.problem:
        yield tried.problem
    elif tried:
        yield from (notice for notice in tried.notices if notice.code in ("no_end_column", "no_loss_column"))
        yield Message(
            "draft_result",
            accepted=tried.rows_accepted,
            skipped=tried.rows_skipped,
            rejected=tried.rows_rejected,
        )
