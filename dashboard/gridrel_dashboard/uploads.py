"""Uploaded files: putting them on disk for the reader, and showing how they would be read."""

import re
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from gridrel import Workspace
from gridrel.analysis.core.table import presented
from gridrel.analysis.records.load_tables import LOADED_FILES, PREVIEW_REASONS, TABLE_KIND
from gridrel.model.answer import Row
from gridrel.model.input_columns import KINDS
from gridrel.model.language import _
from gridrel.workspace.dry_run import TablePreview, first_records, preview_file
from gridrel_dashboard import blocks, tables

_MOST_PREVIEWS = 8
_ROWS_SHOWN = 5


def safe_name(name: str) -> str:
    """The browser's name for a file, with no folder and nothing that Windows forbids."""
    name = re.sub(r'[<>:"|?*\x00-\x1f]', "_", name)
    return PureWindowsPath(name).name.strip(". ")[-120:] or "upload"


def uploader_key() -> str:
    return f"upload-{st.session_state.get('uploads-done', 0)}"


def clear() -> None:
    """A new key empties the uploader."""
    st.session_state["uploads-done"] = st.session_state.get("uploads-done", 0) + 1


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
    recent: dict[Hashable, list[TablePreview]] = st.session_state.setdefault("previews", {})
    key = (upload.file_id, zone, profile, repr(workspace.settings))
    if key not in recent:
        with st.spinner(_("Reading the file…")), on_disk([upload]) as (path,), workspace.session() as session:
            draft = path.parent.parent / "draft.toml"
            draft.write_text(profile or "", encoding="utf-8")
            recent[key] = preview_file(session, path, profile=draft if profile else None, tz=zone)
    recent[key] = recent.pop(key)
    for stale in list(recent)[:-_MOST_PREVIEWS]:
        del recent[stale]
    return recent[key]


def show_as_written(table: TablePreview) -> None:
    blocks.heading(_("The file as it is written"))
    tables.as_written(table.first_rows.head(_ROWS_SHOWN), "as-written")


def show_as_read(workspace: Workspace, table: TablePreview) -> None:
    blocks.heading(_("How it will be read"))
    if table.missing:
        names = ", ".join(
            _(column.label) or column.name for column in KINDS[table.kind] if column.name in table.missing
        )
        blocks.notice(_("No column is chosen for: {names}.", names=names), "warning")
        return
    if table.problem:
        blocks.notice(str(table.problem), "warning")
        return
    facts = [TABLE_KIND.cell(table.kind), _("times in {zone}", zone=table.timezone)]
    if table.profile not in (None, "draft"):
        facts.append(_("profile {name}", name=table.profile))
    if table.unused:
        facts.append(_("columns not used: {names}", names=", ".join(table.unused)))
    blocks.caption("; ".join(facts))
    blocks.figures(
        Row(vars(table), LOADED_FILES), "rows_read", "rows_accepted", "rows_skipped", "rows_rejected"
    )
    if records := first_records(table).head(_ROWS_SHOWN):
        tables.table(records, "as-read", targets=dict.fromkeys(records.columns))
    if table.reasons.height:
        with workspace.session() as session:
            tables.table(presented(session, table.reasons, PREVIEW_REASONS), "reasons", top=5)
    for notice in table.notices:
        blocks.notice(str(notice))
