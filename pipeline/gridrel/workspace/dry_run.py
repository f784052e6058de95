"""How files would be read, without storing anything; and saving a profile for them."""

import re
from collections.abc import Sequence
from pathlib import Path

import polars as pl

from gridrel.ingest.draft import profile_toml
from gridrel.ingest.preview import TablePreview, preview
from gridrel.ingest.read import ReadOptions
from gridrel.model.errors import GridrelError
from gridrel.model.language import _
from gridrel.workspace.context import Context
from gridrel.workspace.files import read_options
from gridrel.workspace.load_results import COUNTS

__all__ = ["TablePreview", "dry_run_files", "preview_file", "profile_toml", "save_profile"]

TABLES_EXPLAINED = 5
RECORDS_SHOWN = 3


def preview_file(
    workspace: Context,
    path: Path,
    *,
    profile: str | Path | None = None,
    tz: str | None = None,
    kind: str | None = None,
) -> list[TablePreview]:
    return preview(path, read_options(workspace, profile, tz, kind))


def save_profile(workspace: Context, name: str, text: str) -> Path:
    if not re.fullmatch(r"\w[\w \-]{0,63}", name):
        raise GridrelError(_("A profile's name may hold only letters, digits, spaces and dashes."))
    path = workspace.path / "profiles" / f"{name.strip()}.toml"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise GridrelError(f"{path}: cannot be written ({error.strerror}). Check the folder.") from error
    return path


def dry_run_files(workspace: Context, files: Sequence[Path], options: ReadOptions) -> pl.DataFrame:
    """A row a file. Duplicates show only against the warehouse, so here they count as accepted."""
    tables = [table for file in files for table in preview(file, options)]
    explained = sorted(tables, key=lambda table: table.is_readable)[:TABLES_EXPLAINED]
    for table in explained:
        workspace.notify(_explanation(table))
    workspace.notify(_("This was a dry run: nothing was stored."))
    rows = [
        {
            "file": table.file,
            "kind": table.kind,
            "profile": table.profile,
            **{name: getattr(table, name, 0) for name in COUNTS},
            "note": table.problem,
        }
        for table in tables
    ]
    schema = {
        **dict.fromkeys(("file", "kind", "profile"), pl.String),
        **dict.fromkeys(COUNTS, pl.Int64),
        "note": pl.String,
    }
    return (
        pl.DataFrame(rows, schema=schema)
        .group_by("file", maintain_order=True)
        .agg(pl.first("kind", "profile"), pl.sum(*COUNTS), pl.col("note").drop_nulls().first())
    )


def _explanation(table: TablePreview) -> str:
    place = f"{table.file}, sheet {table.sheet}" if table.sheet else table.file
    lines = [
        f"{place}: {table.format}; read as {table.kind}"
        + (f"; header in row {table.header_row}" if table.header_row else "")
    ]
    lines += [f"  {name} <- {' + '.join(headers)}" for name, headers in table.columns.items()]
    for label, names in (
        ("missing", table.missing),
        ("not used", table.unused),
        ("unknown types", table.unknown_types),
    ):
        if names:
            lines.append(f"  {label}: {', '.join(names)}")
    for record in table.first_records.drop("source", strict=False).head(RECORDS_SHOWN).iter_rows(named=True):
        values = (
            f"{name} = {value}{' UTC' if hasattr(value, 'hour') else ''}"
            for name, value in record.items()
            if value is not None
        )
        lines.append("  " + ", ".join(values))
    for row in table.reasons.head(TABLES_EXPLAINED).iter_rows(named=True):
        lines.append(f"  {row['outcome']}: {row['rows']}, first in row {row['first_row']}: {row['reason']}")
    lines += [f"  {notice}" for notice in table.notices]
    if not table.is_readable or table.unknown_types:
        lines += [
            "",
            _("A draft profile. Correct it and save it in profiles/ as a .toml file:"),
            "",
            table.draft,
        ]
    return "\n".join(lines)
