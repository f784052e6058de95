"""Takes files through ingest into the warehouse, as one load."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from pathlib import Path

import polars as pl

from gridrel.analysis.core.table import presented
from gridrel.analysis.records.load_outcome import load_outcome, rejections
from gridrel.analysis.records.load_tables import LOADED_FILES, load_history
from gridrel.analysis.records.questions import LoadsQuestion
from gridrel.ingest.files import find_files
from gridrel.ingest.options import ReadOptions
from gridrel.ingest.read import read_files
from gridrel.model.batch import Batch
from gridrel.model.errors import GridrelError, MissingDataError, check_choice
from gridrel.model.input_columns import STORED_KINDS
from gridrel.model.messages import Message
from gridrel.model.zones import zone_argument
from gridrel.warehouse.loading import Load, undo_load
from gridrel.workspace.edits import replace_file
from gridrel.workspace.new_files import Plan, fingerprints, plan_load
from gridrel.workspace.session import Session
from gridrel.workspace.settings_file import SETTINGS_FILE, create_missing

_SAVED_TOGETHER_S = 60


class _OvertakenError(Exception):
    """Another gridrel changed the loads while this one waited for its turn to write."""


def has_zone(session: Session) -> bool:
    """A new workspace takes its zone from its first load."""
    return "timezone" in session.plain_settings.model_fields_set or session.has_warehouse


def read_options(
    session: Session, profile: str | Path | None = None, tz: str | None = None, kind: str | None = None
) -> ReadOptions:
    if kind is not None:
        check_choice("kind", kind, STORED_KINDS)
    return ReadOptions(
        profile=str(profile) if profile else None,
        timezone=zone_argument(tz),
        workspace_timezone=session.settings.timezone if has_zone(session) else None,
        kind=kind,
        profiles_dir=session.path / "profiles",
        settings=session.settings.input,
    )


def load_files(
    session: Session,
    files: Sequence[Path],
    options: ReadOptions,
    *,
    strict: bool,
    is_refresh: bool = False,
    is_upload: bool = False,
) -> pl.DataFrame:
    """Store the files, all or nothing, and count each one's rows by what became of them."""
    digests = fingerprints(files, options)
    while True:
        plan = plan_load(session, digests, options, is_refresh=is_refresh, is_upload=is_upload)
        if strict and plan.has_old_rejects and not is_refresh:
            raise GridrelError(Message("rejected_before"))
        try:
            load_id = _store(session, plan, options, strict) if plan.new else None
            break
        except _OvertakenError:
            options = replace(options, workspace_timezone=session.settings.timezone)
    session.notify(*(Message("undone_file", file=file.name) for file in plan.undone))
    if is_refresh and not load_id:
        session.notify(Message("nothing_new", inbox=session.path / "inbox"))
        return pl.DataFrame(schema={"load": pl.Int64})
    new = {origin.sha256 for origin in plan.new.values()}
    repeats = [
        (file.name, sha256) for file, sha256 in plan.repeated.items() if not is_refresh or sha256 in new
    ]
    repeated = pl.DataFrame(repeats, {"name": pl.String, "file_sha256": pl.String}, orient="row")
    session.notify(*(load_outcome(session, load_id) if load_id else ()))
    return session.query("loads/file_counts", load_id=load_id, repeated_files=repeated)


def load_uploads(
    session: Session, files: Sequence[Path], profile: Path | None, tz: str | None
) -> pl.DataFrame:
    """A browser does not tell a file's folder, so an upload follows any earlier file of its name."""
    counts = load_files(session, files, read_options(session, profile, tz), strict=False, is_upload=True)
    return presented(session, counts, LOADED_FILES).frame


def load_inbox(session: Session, *, strict: bool) -> pl.DataFrame:
    inbox = session.path / "inbox"
    if not inbox.is_dir() and not session.has_warehouse:
        raise MissingDataError(Message("no_workspace", path=session.path))
    files = _oldest_first(session, inbox)
    return load_files(session, files, read_options(session), strict=strict, is_refresh=True)


def reverse_load(session: Session, load: int) -> None:
    row = load_history(session, LoadsQuestion(load=load))
    if row.is_empty():
        raise GridrelError(Message("no_such_load", load=load))
    if row["is_undone"].item():
        raise GridrelError(Message("already_undone", load=load))
    with session.writing() as store:
        undo_load(store, session.plain_settings, load, session.progress)


def _oldest_first(session: Session, inbox: Path) -> list[Path]:
    """A later export corrects an earlier one. Files saved together go by name."""
    try:
        files = find_files([inbox], session.notify) if inbox.is_dir() else []
    except MissingDataError:
        return []
    saved_at, group_of, group, previous = {file: file.stat().st_mtime for file in files}, {}, 0, 0.0
    for file in sorted(files, key=saved_at.__getitem__):
        group += saved_at[file] - previous > _SAVED_TOGETHER_S
        group_of[file], previous = group, saved_at[file]
    return sorted(files, key=group_of.__getitem__)


def _store(session: Session, plan: Plan, options: ReadOptions, strict: bool) -> int:
    settings_file = session.path / SETTINGS_FILE
    earlier_settings = settings_file.read_bytes() if settings_file.exists() else None
    batches, zone = _start_reading(session, list(plan.new), options)
    settings = session.plain_settings.model_copy(update={"timezone": zone})
    create_missing(session.path, zone)
    try:
        with session.writing() as store:
            if store.query("queries/loads/known_files").to_dicts() != plan.stored:
                raise _OvertakenError
            load, rows = Load(store, settings, plan.reading, plan.new, session.progress), 0
            for batch in batches:
                load.add(batch)
                rows += batch.rows.height
                session.progress(Message("rows_read", rows=rows))
            if strict and (
                problems := rejections(store.query("queries/loads/rejections", load_id=load.load_id))
            ):
                raise GridrelError(problems + "\n" + Message("strict"))
            load.finish()
    except BaseException:
        # A failed first load must not fix the zone for the next attempt.
        if not options.workspace_timezone and not session.has_warehouse:
            with suppress(OSError):
                if earlier_settings is None:
                    settings_file.unlink()
                else:
                    replace_file(settings_file, earlier_settings)
        raise
    finally:
        session.reread_settings()
    return load.load_id


def _start_reading(session: Session, files: list[Path], options: ReadOptions) -> tuple[Iterator[Batch], str]:
    """The batches, and the workspace's zone: a new one takes it from the caller or the first profile."""
    batches = iter(read_files(files, options))
    if options.workspace_timezone:
        return batches, options.workspace_timezone
    first = next(batches)
    zone = options.timezone or next(
        filter(None, (source.workspace_timezone for source in first.sources)), None
    )
    if zone is None:
        session.notify(Message("no_zone"))
    return chain([first], batches), zone or "UTC"
