"""Takes files through ingest into the warehouse, as one load."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import Any

import polars as pl

from gridrel.analysis.core.limits import lost_rows
from gridrel.analysis.records.load_tables import load_history
from gridrel.analysis.records.questions import LoadsQuestion
from gridrel.ingest.files import find_files
from gridrel.ingest.options import ReadOptions
from gridrel.ingest.read import read_files
from gridrel.ingest.reasons import encoded_reasons
from gridrel.model.batch import Batch
from gridrel.model.digests import digest, file_sha256
from gridrel.model.errors import GridrelError, MissingDataError, check_choice, unreadable
from gridrel.model.input_columns import STORED_KINDS
from gridrel.model.messages import Message, decode
from gridrel.model.version import VERSION
from gridrel.model.zones import zone_argument
from gridrel.warehouse.loading import Load, Reading, undo_load
from gridrel.workspace.session import Session
from gridrel.workspace.settings_file import SETTINGS_FILE, create_missing, write_settings

_NOTICES_SHOWN = 10
_SAVED_TOGETHER_S = 60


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
    session: Session, files: Sequence[Path], options: ReadOptions, *, strict: bool
) -> pl.DataFrame:
    """Store the files, all or nothing, and count each one's rows by what became of them."""
    digests, reading = {file: _sha256(file) for file in files}, _reading(options)
    counted = {sha256: row for sha256, row in _known_files(session).items() if not row["is_undone"]}
    known = {sha256: row for sha256, row in counted.items() if row["reading"] == reading.fingerprint}
    new: dict[str, Path] = {}
    for file, sha256 in digests.items():
        if sha256 not in known:
            new.setdefault(sha256, file)
    if strict and any(known[sha256]["rows_rejected"] for sha256 in digests.values() if sha256 in known):
        raise GridrelError(Message("rejected_before"))
    load_id = _store(session, list(new.values()), options, reading, digests, strict) if new else None
    repeats = [(file.name, sha256) for file, sha256 in digests.items() if new.get(sha256) != file]
    repeated = pl.DataFrame(repeats, {"name": pl.String, "file_sha256": pl.String}, orient="row")
    session.notify(*(_outcome(session, load_id) if load_id else ()))
    return session.query("loads/file_counts", load_id=load_id, repeated_files=repeated)


def load_inbox(session: Session, *, strict: bool) -> pl.DataFrame:
    inbox = session.path / "inbox"
    if not inbox.is_dir() and not session.has_warehouse:
        raise MissingDataError(Message("no_workspace", path=session.path))
    options, known, new = read_options(session), _known_files(session), []
    fingerprint = _reading(options).fingerprint
    for file in _oldest_first(inbox):
        last = known.get(_sha256(file))
        if last and last["is_undone"]:
            session.notify(Message("undone_file", file=file.name))
        # A changed profile or [input] setting may read an old file differently.
        elif not last or not (last["is_reading_explicit"] or last["reading"] == fingerprint):
            new.append(file)
    if new:
        return load_files(session, new, options, strict=strict)
    session.notify(Message("nothing_new", inbox=inbox))
    return pl.DataFrame(schema={"load": pl.Int64})


def reverse_load(session: Session, load: int) -> None:
    row = load_history(session, LoadsQuestion(load=load))
    if row.is_empty():
        raise GridrelError(Message("no_such_load", load=load))
    if row["is_undone"].item():
        raise GridrelError(Message("already_undone", load=load))
    with session.writing() as store:
        undo_load(store, session.plain_settings, load, session.progress)


def _oldest_first(inbox: Path) -> list[Path]:
    """A later export corrects an earlier one. Files saved together go by name."""
    try:
        files = find_files([inbox]) if inbox.is_dir() else []
    except MissingDataError:
        return []
    saved_at, group_of, group, previous = {file: file.stat().st_mtime for file in files}, {}, 0, 0.0
    for file in sorted(files, key=saved_at.__getitem__):
        group += saved_at[file] - previous > _SAVED_TOGETHER_S
        group_of[file], previous = group, saved_at[file]
    return sorted(files, key=group_of.__getitem__)


def _sha256(file: Path) -> str:
    try:
        return file_sha256(file)
    except OSError as error:
        raise unreadable(file, error) from error


def _reading(options: ReadOptions) -> Reading:
    profiles = sorted(options.profiles_dir.glob("*.toml")) if options.profiles_dir else []
    named = [Path(options.profile)] if options.profile and Path(options.profile).is_file() else []
    choices = (options.profile, options.timezone, options.kind)
    contents = [_sha256(file) for file in profiles + named]
    return Reading(digest(VERSION, choices, options.settings, contents), is_explicit=any(choices))


def _known_files(session: Session) -> dict[str, dict[str, Any]]:
    """Each file ever loaded, by its SHA-256, as it was last read."""
    rows = session.query("loads/known_files").iter_rows(named=True) if session.has_warehouse else ()
    return {row["file_sha256"]: row for row in rows}


def _store(
    session: Session,
    files: list[Path],
    options: ReadOptions,
    reading: Reading,
    digests: dict[Path, str],
    strict: bool,
) -> int:
    settings_file = session.path / SETTINGS_FILE
    earlier_settings = settings_file.read_bytes() if settings_file.exists() else None
    batches, zone = _start_reading(session, files, options)
    settings = session.plain_settings.model_copy(update={"timezone": zone})
    create_missing(session.path, zone)
    try:
        with session.writing() as store:
            load, rows = Load(store, settings, reading, digests, session.progress), 0
            for batch in batches:
                load.add(batch)
                rows += batch.rows.height
                session.progress(Message("rows_read", rows=rows))
            if strict and (
                problems := _rejections(store.query("queries/loads/rejections", load_id=load.load_id))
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
                    write_settings(session.path, earlier_settings)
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


def _outcome(session: Session, load_id: int) -> Iterator[Message]:
    """What a load tells the person who ran it."""
    notices = encoded_reasons(session.query("loads/notices", load_id=load_id))
    yield from decode("\n".join(notices.head(_NOTICES_SHOWN)))
    if notices.len() > _NOTICES_SHOWN:
        yield Message("more_notices", count=notices.len() - _NOTICES_SHOWN)
    if problems := _rejections(session.query("loads/rejections", load_id=load_id)):
        yield problems
    yield from lost_rows(session)
    changes = session.query("loads/changes", load_id=load_id).filter("is_reported")
    if months := changes["month"].unique().sort().to_list():
        yield Message("reported_months_changed", months=months)


def _rejections(rejected: pl.DataFrame) -> Message | None:
    """The first rejected rows, each with its place, cause and remedy, and how many there are in all."""
    lines = [
        decode(reason)[0].at(f"{file}{f', sheet {sheet}' if sheet else ''}, row {row}")
        for (file, sheet, row), reason in zip(
            rejected["file", "sheet", "row_number"].rows(), encoded_reasons(rejected), strict=True
        )
    ]
    if lines and (more := rejected["total"][0] - rejected.height):
        lines.append(Message("more_rejected", count=more))
    return Message("rejected", rows=lines) if lines else None
