"""The monthly routine: take in what is new, and fit the statistics again."""

from pathlib import Path

import polars as pl

from gridrel.ingest.read import find_files
from gridrel.model.errors import MissingDataError
from gridrel.model.language import _
from gridrel.workspace.context import Context
from gridrel.workspace.files import file_digest, known_files, load_files, read_options, reading_of
from gridrel.workspace.load_results import FILE_SCHEMA

SAVED_TOGETHER_S = 60


def refresh(workspace: Context, *, strict: bool = False) -> pl.DataFrame:
    """Load what is new in inbox/, refit, and prepare the dashboard; a row for each file loaded."""
    inbox = workspace.path / "inbox"
    if not inbox.is_dir() and not workspace.has_warehouse:
        raise MissingDataError(
            _("{path} is not a workspace. Run `gridrel init` there, or name another with -w.").format(
                path=workspace.path
            )
        )
    options = read_options(workspace, None, None, None)
    fingerprint = reading_of(options).fingerprint
    known = {row["file_sha256"]: row for row in known_files(workspace).iter_rows(named=True)}
    new_files = []
    for file in _inbox_files(workspace):
        last = known.get(file_digest(file))
        if last and last["is_undone"]:
            workspace.notify(
                _("{file} was undone, so it is left out. To bring it back, use `gridrel load`.").format(
                    file=file.name
                )
            )
        # A changed profile or [input] setting may read an old file differently.
        elif not last or not (last["is_reading_explicit"] or last["reading"] == fingerprint):
            new_files.append(file)
    if new_files:
        loaded = load_files(workspace, new_files, options, strict=strict)
    else:
        workspace.notify(_("There is nothing new in {inbox}.").format(inbox=inbox))
        loaded = pl.DataFrame(schema=FILE_SCHEMA)
    if workspace.has_data:
        from gridrel.workspace.prepared import prepare_pages
        from gridrel.workspace.statistics.refit import refit

        workspace.progress(_("Fitting the statistics"))
        refit(workspace)
        prepare_pages(workspace)
    return loaded


def _inbox_files(workspace: Context) -> list[Path]:
    """Oldest first, because a later export corrects an earlier one; files saved together, by name."""
    inbox = workspace.path / "inbox"
    try:
        files = find_files([inbox]) if inbox.is_dir() else []
    except MissingDataError:
        return []
    saved_at, group_of, group, previous = {file: file.stat().st_mtime for file in files}, {}, 0, 0.0
    for file in sorted(files, key=saved_at.__getitem__):
        group += saved_at[file] - previous > SAVED_TOGETHER_S
        group_of[file], previous = group, saved_at[file]
    return sorted(files, key=group_of.__getitem__)
