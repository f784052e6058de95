"""Which files are still to be stored. A file is known by its bytes, and by its folder and name."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gridrel.ingest.files import check_size
from gridrel.ingest.options import ReadOptions
from gridrel.ingest.surroundings import names_give_values
from gridrel.model.digests import digest, file_sha256
from gridrel.model.errors import unreadable
from gridrel.model.version import VERSION
from gridrel.warehouse.edition_rules import is_same_folder
from gridrel.warehouse.loading import Origin, Reading
from gridrel.workspace.session import Session

Stored = dict[str, Any]  # a row of sql/queries/loads/known_files.sql


@dataclass
class Plan:
    reading: Reading
    stored: list[Stored]  # what the plan rests on
    new: dict[Path, Origin] = field(default_factory=dict)
    repeated: dict[Path, str] = field(default_factory=dict)  # with the SHA-256 of each
    undone: list[Path] = field(default_factory=list)
    has_old_rejects: bool = False


def fingerprints(files: Sequence[Path], options: ReadOptions) -> dict[Path, str]:
    for file in files:
        check_size(file, options.settings)
    return {file: _sha256(file) for file in files}


def plan_load(
    session: Session, digests: dict[Path, str], options: ReadOptions, *, is_refresh: bool, is_upload: bool
) -> Plan:
    """A refresh leaves out an undone file, and one that was loaded with flags of its own."""
    stored = session.query("loads/known_files").to_dicts() if session.has_warehouse else []
    plan, offered = Plan(_reading(options), stored), set(digests.values())
    by_digest, by_name = _grouped(stored, "file_sha256"), _grouped(stored, "name")
    taken: set[str] = set()
    first_names = {row["file_sha256"]: row["name"] for row in reversed(stored)}
    says_more = names_give_values(options)
    for file, sha256 in digests.items():
        # Two units that stopped together can have the same bytes under two names.
        if first_names.setdefault(sha256, file.name.lower()) != file.name.lower() and says_more(file.name):
            offered.add(sha256 := digest(sha256, file.name.lower()))
        folder, same = None if is_upload else _folder(session.path, file), by_digest[sha256]
        namesakes = [row for row in by_name[file.name.lower()] if is_same_folder(folder, row["folder"])]
        last, current = _last_standing(same), _last_standing(namesakes)
        is_put_back = bool(same) and current is not None and _has_given_way(current, sha256, offered)
        is_undone = namesakes[-1]["file_sha256"] == sha256 if is_put_back else bool(same) and not last
        if is_refresh and is_undone:
            plan.undone.append(file)
        elif not is_put_back and (
            sha256 in taken or (last and _is_read_alike(last, plan.reading, is_refresh))
        ):
            plan.repeated[file] = sha256
            plan.has_old_rejects |= bool(last and last["rows_rejected"])
        else:
            taken.add(sha256)
            copy = max((row["copy"] for row in same), default=0) + is_put_back
            plan.new[file] = Origin(sha256, folder, copy)
    return plan


def _grouped(stored: list[Stored], key: str) -> defaultdict[str, list[Stored]]:
    groups = defaultdict(list)
    for row in stored:
        groups[row[key]].append(row)
    return groups


def _last_standing(rows: list[Stored]) -> Stored | None:
    return next((row for row in reversed(rows) if not row["is_undone"]), None)


def _has_given_way(current: Stored, sha256: str, offered: set[str]) -> bool:
    """Whether these bytes took that file's place. If its folder is unknown, it may still lie in another."""
    return current["file_sha256"] not in (offered if current["folder"] is None else {sha256})


def _is_read_alike(last: Stored, reading: Reading, is_refresh: bool) -> bool:
    """A changed profile or [input] setting may read an old file differently."""
    return bool(last["reading"] == reading.fingerprint or (is_refresh and last["is_reading_explicit"]))


def _folder(workspace: Path, file: Path) -> str:
    """Within the workspace it is relative, so that the workspace can be moved."""
    folder, home = file.parent.resolve(), workspace.resolve()
    return (folder.relative_to(home) if folder.is_relative_to(home) else folder).as_posix()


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
