"""The loads and settings that the report came from: with the same ones, its figures come out the same."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import polars as pl

from gridrel.analysis.core.columns import FILE
from gridrel.analysis.records.load_tables import FILE_SHA256, LOAD_FILES, LOADS
from gridrel.model import formats
from gridrel.model.answer import Answer
from gridrel.model.digests import file_sha256
from gridrel.model.language import N_, _, current_language
from gridrel.model.tables import TEXT, Column, by_key
from gridrel.model.version import VERSION
from gridrel.report.document import Block, Text, table
from gridrel.report.scope import Scope

# These change no figure, and the dashboard's may name its users.
_NOT_SHOWN = {"name", "language", "dashboard", "report"}
_LONGEST_LINE = 1500
_SETTING = (TEXT("setting", N_("Setting"), ""), TEXT("value", N_("Value"), ""))


def sources(scope: Scope) -> Iterator[Block]:
    workspace, observed = scope.workspace, scope.workspace.observed
    sentence = _("Made by gridrel {version} from these loads, which cover {first} to {last}.")
    yield Text(
        sentence.format(
            version=VERSION, first=formats.day(observed.first_day), last=formats.day(observed.last_day)
        )
    )
    loads = scope.ask(LOADS).filter(is_undone=False).without("is_undone").largest_first("load")
    columns = ("load", "loaded", "files", "first_file", "rows_read", "rows_rejected")
    yield from table(_("Loads, newest first"), _("Loads"), loads, columns, top=scope.top)
    yield from table(_("Files"), _("Files"), scope.ask(LOAD_FILES).filter("is_counted").without("is_counted"))
    yield from _studies_and_rules(workspace.path)
    chosen = workspace.settings.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude=_NOT_SHOWN)
    settings = list(_flattened(chosen))
    line = "; ".join(f"{key} = {value}" for key, value in settings)
    if len(line) > _LONGEST_LINE:
        line = line[: line.rfind("; ", 0, _LONGEST_LINE) + 2] + "…"
    sentence = _("Settings, which the workbook lists in full (all others are at their defaults): {settings}")
    yield Text(sentence.format(settings=line or formats.MISSING), "note")
    yield from _listing(_("Settings"), _SETTING, settings)
    if current_language() != "en":
        yield Text(_("This report's wording was translated from English by a language model."), "note")


def _studies_and_rules(folder: Path) -> Iterator[Block]:
    """These are read from the folder as they stand, so no load vouches for them."""
    paths = sorted(
        path for name in ("studies", "rules") for path in (folder / name).glob("*") if path.is_file()
    )
    files = [(path.relative_to(folder).as_posix(), file_sha256(path)) for path in paths]
    yield from _listing(_("Studies and rules"), (FILE, FILE_SHA256), files)


def _listing(title: str, columns: Sequence[Column], rows: list[tuple[str, str]]) -> Iterator[Block]:
    frame = pl.DataFrame(rows, [column.name for column in columns], orient="row")
    return table(title, title, Answer(frame, by_key(columns)))


def _flattened(values: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in values.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            whole = int(value) if isinstance(value, float) and value.is_integer() else value
            yield f"{prefix}{key}", json.dumps(whole, ensure_ascii=False)
