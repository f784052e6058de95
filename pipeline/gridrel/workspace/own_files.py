"""The workspace's own rules, schemes, measures and commentary."""

import hashlib
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from gridrel.analysis.damage.measures import MEASURES_FOLDER
from gridrel.ingest.price_sheet import read_price_sheet
from gridrel.ingest.schemes.finder import SCHEMES_FOLDER, example_schemes, stored_schemes
from gridrel.ingest.studies.rules import copy_shipped_rules
from gridrel.model.language import LANGUAGES
from gridrel.workspace.edits import OwnFile

__all__ = [
    "MEASURES_FOLDER",
    "SCHEMES_FOLDER",
    "as_draft",
    "commentary_file",
    "copy_rules",
    "example_schemes",
    "file_name_of",
    "new_file",
    "read_price_sheet",
    "stored_schemes",
]

_LONGEST_NAME = 40
_DEVICES = re.compile(r"(?i)con|prn|aux|nul|(com|lpt)\d")  # Windows has no files of these names


def copy_rules(workspace: Path) -> list[Path]:
    return copy_shipped_rules(workspace / "rules")


def commentary_file(workspace: Path, month: str, plant: str | None) -> OwnFile:
    """The engineer's own words for one report. They are the same in every language."""
    return OwnFile(workspace, f"commentary/{month}{f'-{file_name_of(plant)}' if plant else ''}.txt")


def new_file(workspace: Path, folder: str, title: str) -> OwnFile:
    """A TOML file that is named after its title, and does not exist yet."""
    stem = _safe(title) or "new"
    taken = {path.stem.casefold() for path in (workspace / folder).glob("*")}
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    name = next(name for name in names if name.casefold() not in taken and not _DEVICES.fullmatch(name))
    return OwnFile(workspace, f"{folder}/{name}.toml")


@contextmanager
def as_draft(file: OwnFile, text: str) -> Iterator[Path]:
    """The text in a file elsewhere, so that it can be tried before it is saved."""
    with TemporaryDirectory(prefix="gridrel-", ignore_cleanup_errors=True) as folder:
        (draft := Path(folder, file.path.name)).write_text(text, encoding="utf-8")
        yield draft


def file_name_of(plant: str) -> str:
    """Safe on any system. A name that loses more than its spaces gains a code, so that two cannot clash."""
    name = _safe(plant)
    if name.replace("-", " ") == plant and name.casefold() not in LANGUAGES:
        return name
    return f"{name}-{hashlib.sha256(plant.encode()).hexdigest()[:6]}".lstrip("-")


def _safe(text: str) -> str:
    return re.sub(r"[\W_]+", "-", text).strip("-")[:_LONGEST_NAME]
