"""Uploaded files: putting them on disk for the reader, and showing how they would be read."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory

import polars as pl
import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from gridrel import Workspace
from gridrel.charts import labels
from gridrel.model.language import _, current_language
from gridrel.workspace.dry_run import TablePreview, preview_file
from gridrel_dashboard import blocks, tables

_PREVIEWS_KEPT = 8
_ROWS_SHOWN = 5


def safe_name(name: str) -> str:
    """The browser's name for a file, with no folder and nothing that Windows forbids."""
    name = re.sub(r'[<>:"|?*\x00-\x1f]', "_", name)
    return PureWindowsPath(name).name.strip(". ")[-120:] or "upload"


@contextmanager
def on_disk(uploads: Sequence[UploadedFile]) -> Iterator[list[Path]]:
    with TemporaryDirectory(prefix="gridrel-", ignore_cleanup_errors=True) as folder:
        paths = [Path(folder, str(place), safe_name(upload.name)) for place, upload in enumerate(uploads)]
        for path, upload in zip(paths, uploads, strict=True):
            path.parent.mkdir()
            path.write_bytes(upload.getvalue())
        yield paths


def previews(
    workspace: Workspace, upload: UploadedFile, zone: str | None, profile: str | None = None
) -> list[TablePreview]:
    """How each table of the file would be read, under the text of a profile if one is given."""
    # Each change to the form runs the page again, and a large file is slow to read.
    kept = st.session_state.setdefault("previews", {})
    key = (upload.file_id, zone, profile, current_language(), repr(workspace.settings))
    if key not in kept:
        with st.spinner(_("Reading the file…")), on_disk([upload]) as (path,):
            draft = path.parent.parent / "draft.toml"
            draft.write_text(profile or "", encoding="utf-8")
            kept[key] = preview_file(workspace, path, profile=draft if profile else None, tz=zone)
    kept[key] = kept.pop(key)
    for stale in list(kept)[:-_PREVIEWS_KEPT]:
        del kept[stale]
    return kept[key]


def show_as_written(table: TablePreview) -> None:
    blocks.heading(_("The file as it is written"))
    tables.verbatim(table.first_rows.head(_ROWS_SHOWN), "as-written")


def show_as_read(table: TablePreview) -> None:
    blocks.heading(_("How it will be read"))
    if table.missing:
        names = ", ".join(labels.label(column) for column in table.missing)
        blocks.notice(_("No column is chosen for: {names}.").format(names=names), "warning")
        return
    if table.problem:
        blocks.notice(table.problem, "warning")
        return
    facts = [labels.cell("kind", table.kind), _("times in {zone}").format(zone=table.timezone)]
    if table.profile not in (None, "draft"):
        facts.append(_("profile {name}").format(name=table.profile))
    if table.unused:
        facts.append(_("columns not used: {names}").format(names=", ".join(table.unused)))
    blocks.caption("; ".join(facts))
    blocks.figures(vars(table), "rows_read", "rows_accepted", "rows_skipped", "rows_rejected")
    records = table.first_records.head(_ROWS_SHOWN).rename({"row_number": "row"}, strict=False)
    records = records.drop("type_code", "is_cancelled", "measurements", strict=False).with_columns(
        pl.col(pl.Datetime).dt.replace_time_zone("UTC").dt.convert_time_zone(table.timezone)
    )
    if records.height:
        tables.table(records, "as-read", targets=dict.fromkeys(records.columns))
    if table.reasons.height:
        tables.table(table.reasons, "reasons", ["outcome", "rows", "first_row", "reason"], top=5)
    for notice in table.notices:
        blocks.notice(notice)
