"""Which files a list of paths stands for."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from gridrel.ingest.documents import is_document
from gridrel.model.errors import GridrelError, MissingDataError, unreadable
from gridrel.model.messages import Message, listed
from gridrel.model.settings.input import InputSettings

MB = 1_000_000
_CLUTTER_NAMES = ("thumbs.db", "desktop.ini", "__macosx")
_CLUTTER_STARTS = (".", "~$", "readme", "license", "warehouse.duckdb")
_CLUTTER_ENDS = (".toml", ".md", ".lock", ".tmp", ".part", ".crdownload", ".lnk")
_WORKSPACE_FOLDERS = ("profiles", "reports", "studies")


def find_files(paths: Iterable[str | Path], notify: Callable[[Message], None] | None = None) -> list[Path]:
    """The files named, and those in the folders named, each folder in name order.

    A letter or a picture in a folder is left out, and `notify` is told.
    """
    found: dict[Path, Path] = {}
    for path in map(Path, paths):
        try:
            if not path.exists():
                raise GridrelError(Message("no_such_path", path=path))
            files = list(_walk(path, set())) if path.is_dir() else [path]
        except OSError as error:
            raise unreadable(error.filename or path, error) from error
        if documents := {file for file in files if path.is_dir() and is_document(file)}:
            if notify:
                notify(Message("documents_skipped", files=listed(sorted(file.name for file in documents))))
            files = [file for file in files if file not in documents]
        if not files:
            raise MissingDataError(Message("nothing_to_load", path=path))
        for file in files:
            found.setdefault(file.resolve(), file)
    return list(found.values())


def check_size(path: Path, settings: InputSettings) -> int:
    """The file's size in bytes. One above the limit is refused before any of it is read."""
    name = path.name.encode(errors="replace").decode()
    try:
        size = path.stat().st_size
    except OSError as error:
        raise unreadable(name, error) from error
    if size > settings.max_file_mb * MB:
        raise GridrelError(Message("file_too_large", file=name, limit=settings.max_file_mb))
    return size


def is_clutter(name: str) -> bool:
    """Whether a name in a folder or an archive is one that programs leave beside the data."""
    name = name.casefold()
    return name in _CLUTTER_NAMES or name.startswith(_CLUTTER_STARTS) or name.endswith(_CLUTTER_ENDS)


def _walk(folder: Path, seen: set[Path]) -> Iterator[Path]:
    if folder.resolve() in seen:  # a link back to a parent
        return
    seen.add(folder.resolve())
    is_workspace = (folder / "gridrel.toml").is_file()
    for path in sorted(folder.iterdir(), key=lambda path: (path.name.casefold(), path.name)):
        if is_clutter(path.name) or (is_workspace and path.name in _WORKSPACE_FOLDERS):
            continue
        if path.is_dir():
            yield from _walk(path, seen)
        elif path.is_file():
            yield path
