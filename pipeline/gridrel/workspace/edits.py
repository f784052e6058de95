"""A file of the workspace that is edited in the dashboard. Each saving is whole, and can be undone."""

import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from uuid import uuid4

from filelock import FileLock
from pydantic import BaseModel

from gridrel.model.digests import digest
from gridrel.model.errors import GridrelError, unreadable, unwritable
from gridrel.model.messages import Message
from gridrel.model.toml_edit import Changes, with_changes
from gridrel.model.toml_file import check_model, parse_toml, toml_text

HISTORY_FOLDER = ".history"
_MOST_KEPT = 50
_NO_FILE = ".none"


@dataclass(frozen=True)
class OwnFile:
    workspace: Path
    name: str  # its path inside the workspace
    blank: str = ""  # its text before it exists

    @property
    def path(self) -> Path:
        return self.workspace / self.name

    @property
    def text(self) -> str:
        content = self._content()
        return self.blank if content is None else toml_text(content, self.path.name)

    @property
    def values(self) -> dict[str, Any]:
        return parse_toml(self.text.encode(), self.path.name)

    @property
    def version(self) -> str:
        return digest(self._content())[:16]

    def changed(self, changes: Changes) -> str:
        """The text as it would be with these changes."""
        return with_changes(self.text, changes, self.path.name)

    def save_changes(self, changes: Changes, model: type[BaseModel]) -> None:
        """Only these keys change, so another person's edit of other keys is kept."""

        def checked() -> str:
            text = self.changed(changes)
            check_model(tomllib.loads(text), model, self.path.name)
            return text

        self._save(checked)

    def save(self, text: str | None) -> None:
        """None removes the file."""
        self._save(lambda: text)

    @property
    def can_undo(self) -> bool:
        """Not after an edit by hand, which going back would lose."""
        return any(last.stem.endswith(self.version) for last in self._earlier()[-1:])

    def undo(self) -> None:
        with self._writing():
            if not self.can_undo:
                raise GridrelError(Message("cannot_undo_edit", file=self.path.name))
            last = self._earlier()[-1]
            replace_file(self.path, None if last.suffix == _NO_FILE else last.read_bytes())
            last.unlink()

    def _save(self, new_text: Callable[[], str | None]) -> None:
        with self._writing():
            text, old, earlier = new_text(), self._content(), self._earlier()
            if (new := None if text is None else text.encode()) == old:
                return
            number = int(earlier[-1].stem.partition("-")[0]) + 1 if earlier else 1
            # A copy is named after what took its place, so a later edit by hand shows.
            copy = self._history / f"{number:06}-{digest(new)[:16]}{_NO_FILE if old is None else '.old'}"
            replace_file(copy, old or b"")
            replace_file(self.path, new)
            for stale in earlier[: 1 - _MOST_KEPT]:
                stale.unlink()

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            self._history.mkdir(parents=True, exist_ok=True)
            with FileLock(self.workspace / HISTORY_FOLDER / "lock"):
                yield
        except OSError as error:
            raise unwritable(self.path, error) from error

    @property
    def _history(self) -> Path:
        return self.workspace / HISTORY_FOLDER / self.name

    def _earlier(self) -> list[Path]:
        return sorted(self._history.glob("[0-9]*-*.*"))

    def _content(self) -> bytes | None:
        try:
            return self.path.read_bytes()
        except (FileNotFoundError, NotADirectoryError):
            return None
        except OSError as error:
            raise unreadable(self.path, error) from error


def replace_file(path: Path, content: bytes | None) -> None:
    """A reader sees the old file or the new one, never a part."""
    if content is None:
        path.unlink(missing_ok=True)
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid4().hex}.tmp")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
