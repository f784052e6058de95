"""The loads and settings that the report came from: with the same ones, its figures come out the same."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl

from gridrel.analysis.core.columns import FILE
from gridrel.analysis.records.load_tables import FILE_SHA256, LOAD_FILES, LOADS
from gridrel.model import formats
from gridrel.model.answer import Answer
from gridrel.model.digests import file_sha256
from gridrel.model.language import _, current_language
from gridrel.model.tables import by_key
from gridrel.model.version import VERSION
from gridrel.report.document import Block, Text, table
from gridrel.report.scope import Scope
from gridrel.report.sections.settings import settings_table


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
    yield from settings_table(scope)
    if current_language() != "en":
        yield Text(_("This report's wording was translated from English by a language model."), "note")


def _studies_and_rules(folder: Path) -> Iterator[Block]:
    """These are read from the folder as they stand, so no load vouches for them."""
    paths = sorted(
        path for name in ("studies", "rules") for path in (folder / name).glob("*") if path.is_file()
    )
    files = [(path.relative_to(folder).as_posix(), file_sha256(path)) for path in paths]
    frame, title = pl.DataFrame(files, [FILE.name, FILE_SHA256.name], orient="row"), _("Studies and rules")
    return table(title, title, Answer(frame, by_key([FILE, FILE_SHA256])))
