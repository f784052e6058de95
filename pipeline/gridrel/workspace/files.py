"""Takes files through ingest into the warehouse, as one load."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain
from pathlib import Path

import polars as pl

from gridrel.ingest.read import ReadOptions, read_files
from gridrel.model.batch import Batch
from gridrel.model.errors import GridrelError
from gridrel.model.formats import number
from gridrel.model.language import _
from gridrel.model.version import VERSION
from gridrel.model.zones import zone_argument
from gridrel.warehouse.loading import Load, Reading
from gridrel.workspace.context import Context
from gridrel.workspace.kept import digest
from gridrel.workspace.load_results import file_counts, rejections_text, say_outcome
from gridrel.workspace.settings_file import SETTINGS_FILE, create_missing, write_settings


def read_options(
    workspace: Context, profile: str | Path | None, tz: str | None, kind: str | None
) -> ReadOptions:
    timezone = zone_argument(tz)
    has_zone = "timezone" in workspace.settings.model_fields_set or workspace.has_warehouse
    return ReadOptions(
        profile=str(profile) if profile else None,
        timezone=timezone,
        workspace_timezone=workspace.settings.timezone if has_zone else None,
        kind=kind,
        profiles_dir=workspace.path / "profiles",
        settings=workspace.settings.input,
    )


def reading_of(options: ReadOptions) -> Reading:
    profiles = sorted(options.profiles_dir.glob("*.toml")) if options.profiles_dir else []
    named = [Path(options.profile)] if options.profile and Path(options.profile).is_file() else []
    choices = (options.profile, options.timezone, options.kind)
    contents = [file_digest(file) for file in profiles + named]
    return Reading(digest(VERSION, choices, options.settings, contents), is_explicit=any(choices))


def file_digest(file: Path) -> str:
    try:
        with file.open("rb") as content:
            return hashlib.file_digest(content, "sha256").hexdigest()
    except OSError as error:
        raise GridrelError(
            f"{file}: cannot be read ({error.strerror}). If it is open in Excel, close it and try again."
        ) from error


def load_files(
    workspace: Context, files: Sequence[Path], options: ReadOptions, *, strict: bool
) -> pl.DataFrame:
    """Store the files, all or nothing, and count each one's rows by what became of them."""
    digests = {file: file_digest(file) for file in files}
    reading = reading_of(options)
    known = known_files(workspace).filter(~pl.col("is_undone"), pl.col("reading") == reading.fingerprint)
    seen, new_files = set(known["file_sha256"]), []
    repeats: dict[Path, str] = {}
    for file, sha256 in digests.items():
        if sha256 in seen:
            repeats[file] = sha256
        else:
            seen.add(sha256)
            new_files.append(file)
    if strict and known.filter(pl.col("file_sha256").is_in(list(repeats.values())))["rows_rejected"].sum():
        raise GridrelError(_("A file that is already loaded has rejected rows. See `gridrel quality`."))
    load_id = _store(workspace, new_files, options, reading, digests, strict) if new_files else None
    counts = file_counts(workspace, load_id, repeats)
    if load_id:
        say_outcome(workspace, load_id)
    return counts


def known_files(workspace: Context) -> pl.DataFrame:
    """Each file ever loaded, as it was last read."""
    if workspace.has_warehouse:
        return workspace.query("loads/known_files")
    flags = dict.fromkeys(("is_undone", "is_reading_explicit"), pl.Boolean)
    return pl.DataFrame(
        schema={"file_sha256": pl.String, "reading": pl.String, "rows_rejected": pl.Int64, **flags}
    )


def _store(
    workspace: Context,
    files: Sequence[Path],
    options: ReadOptions,
    reading: Reading,
    digests: dict[Path, str],
    strict: bool,
) -> int:
    settings_file = workspace.path / SETTINGS_FILE
    earlier_settings = settings_file.read_bytes() if settings_file.exists() else None
    batches, zone = _start_reading(workspace, files, options)
    settings = workspace.settings.model_copy(update={"timezone": zone})
    create_missing(workspace.path, zone)
    try:
        with workspace.writing() as store:
            load = Load(store, settings, reading, digests, workspace.progress)
            rows = 0
            for batch in batches:
                load.add(batch)
                rows += batch.rows.height
                workspace.progress(_("Rows read: {rows}").format(rows=number(rows)))
            if strict and (
                problems := rejections_text(store.query("queries/loads/rejections", load_id=load.load_id))
            ):
                raise GridrelError(f"{problems}\n" + _("Nothing was stored, because of --strict."))
            load.finish()
    except BaseException:
        # A failed first load must not fix the zone for the next attempt.
        if not options.workspace_timezone and not workspace.has_warehouse:
            with suppress(OSError):
                if earlier_settings is None:
                    settings_file.unlink()
                else:
                    write_settings(workspace.path, earlier_settings)
        raise
    return load.load_id


def _start_reading(
    workspace: Context, files: Sequence[Path], options: ReadOptions
) -> tuple[Iterator[Batch], str]:
    """The batches, and the workspace's zone: a new one takes it from the caller or the first profile."""
    batches = iter(read_files(list(files), options))
    if options.workspace_timezone:
        return batches, options.workspace_timezone
    first = next(batches)
    suggested = next(
        (source.workspace_timezone for source in first.sources if source.workspace_timezone), None
    )
    zone = options.timezone or suggested
    if zone is None:
        workspace.notify(
            _(
                "No time zone was given, so times are taken as UTC. If they are local, set timezone in "
                "gridrel.toml."
            )
        )
    return chain([first], batches), zone or "UTC"
