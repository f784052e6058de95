"""One consistent view of the settings and the warehouse. It notes what each computation reads."""

import sys
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from datetime import datetime
from functools import cache, cached_property
from pathlib import Path
from typing import Any, cast

import polars as pl

from gridrel.analysis.core.context import Context
from gridrel.model.digests import code_digest, digest, file_sha256
from gridrel.model.errors import MissingDataError
from gridrel.model.messages import Message
from gridrel.model.settings.workspace import Settings
from gridrel.warehouse.build import Build, Rebuild, last_build, utc_now
from gridrel.warehouse.database import Database
from gridrel.warehouse.store import Store, sql_text
from gridrel.workspace.cache import Cache, Entry, Value, are_current, name_of
from gridrel.workspace.memory import Memory
from gridrel.workspace.settings_file import read_settings

WAREHOUSE_FILE = "warehouse.duckdb"
_LIBRARIES = ("polars", "duckdb", "numpy", "scipy", "lifelines", "oxidd", "tzdata")
# Refits and reports add to the warehouse's history without making a new build.
_HISTORY = "history"


class Session(Context):
    def __init__(
        self, path: Path, on_notice: Callable[[Message], None], on_progress: Callable[[str], object]
    ) -> None:
        self.path, self._on_notice, self._on_progress = path, on_notice, on_progress
        self._database, self._cache = Database(path / WAREHOUSE_FILE), Cache(path / ".cache")
        self._reader, self._memory = ExitStack(), Memory()
        self._setting_digests: dict[str, str] = {}
        self._opened: tuple[Store, Build] | None = None
        self._collectors: list[list[Message]] = []
        self._inputs: list[dict[str, str]] = []  # of each computation under way

    def close(self) -> None:
        self._close_warehouse()
        self._cache.trim()
        self._memory = Memory()

    @cached_property
    def plain_settings(self) -> Settings:
        return read_settings(self.path)

    @property
    def settings(self) -> Settings:
        return cast("Settings", _WatchedSettings(self.plain_settings, self._note))

    @property
    def has_warehouse(self) -> bool:
        self._note("warehouse")
        return self._database.path.exists()

    @property
    def build(self) -> Build:
        self._note("data")
        return self._open()[1]

    def store_for(self, sql_name: str) -> Store:
        self._note(_HISTORY if f"{_HISTORY}." in sql_text(sql_name) else "data")
        return self._open()[0]

    def input_file(self, path: Path) -> Path:
        self._note(f"file:{path}")
        if path.is_relative_to(self.path):  # so that a copy of the workspace watches its own files too
            self._note(f"own file:{path.relative_to(self.path)}")
        return path

    def now_utc(self) -> datetime:
        self._note("day")
        return utc_now()

    def notify(self, *messages: Message | None) -> None:
        for message in filter(None, messages):
            if not self._collectors:
                self._on_notice(message)
            elif message not in self._collectors[-1]:
                self._collectors[-1].append(message)

    @contextmanager
    def collect_notices(self) -> Iterator[list[Message]]:
        self._collectors.append([])
        try:
            yield self._collectors[-1]
        finally:
            self._collectors.pop()

    def progress(self, step: Message | str) -> None:
        self._on_progress(str(step))

    def cached(
        self, keys: Sequence[Hashable], compute: Callable[[list[int]], Sequence[pl.DataFrame]]
    ) -> list[pl.DataFrame]:
        names = list(map(name_of, keys))
        found = {place: entry for place, name in enumerate(names) if (entry := self._stored(name))}
        if missing := [place for place in range(len(keys)) if place not in found]:
            with self._watching() as (inputs, notices):
                frames = compute(missing)
            for place, frame in zip(missing, frames, strict=True):
                found[place] = self._keep(names[place], Entry(frame, notices, inputs))
                # A calculator that was given its own files writes nothing.
                if self._opened and _HISTORY not in inputs:
                    self._cache.put(names[place], found[place])
        for entry in found.values():
            self._pass_on(entry.inputs, entry.notices)
        # A clone shares the columns, and keeps a caller's change in place from reaching the next caller.
        return [found[place].value.clone() for place in range(len(keys))]

    def is_cached(self, key: Hashable) -> bool:
        return self._stored(name_of(key)) is not None

    def remembered(self, key: Hashable, make: Callable[[], Value]) -> Value:
        if (entry := self._recalled(name := name_of(key))) is None:
            with self._watching() as (inputs, notices):
                value = make()
            entry = self._keep(name, Entry(value, notices, inputs))
        self._pass_on(entry.inputs, entry.notices)
        return cast("Value", entry.value)

    def store(self) -> Store:
        """The warehouse, first brought up to date with the settings and this release's format."""
        return self._open()[0]

    @contextmanager
    def writing(self) -> Iterator[Store]:
        """Change the warehouse, all or nothing. Ask no question inside the block."""
        self._close_warehouse()
        with self._database.writing(self._on_notice) as store:
            yield store

    def reread_settings(self) -> None:
        vars(self).pop("plain_settings", None)
        self._setting_digests.clear()

    def _stored(self, name: str) -> Entry[pl.DataFrame] | None:
        if (entry := self._recalled(name)) is None and (entry := self._cache.get(name, self._fingerprint)):
            self._keep(name, entry)
        return entry

    def _recalled(self, name: str) -> Entry[Any] | None:
        entry = self._memory.get(name)
        return entry if entry and are_current(entry.inputs, self._fingerprint) else None

    def _keep(self, name: str, entry: Entry[Value]) -> Entry[Value]:
        if _HISTORY not in entry.inputs:
            self._memory.put(name, entry)
        return entry

    def _open(self) -> tuple[Store, Build]:
        while self._opened is None:
            settings = self.plain_settings
            if not self._database.path.exists():
                raise MissingDataError(Message("no_warehouse", path=self.path))
            store = self._reader.enter_context(self._database.reading())
            if (build := last_build(store)) and build.is_current(settings):
                self._opened = store, build
            else:
                with self.writing() as store:
                    # Another process may have done it while this one waited.
                    if not ((build := last_build(store)) and build.is_current(settings)):
                        Rebuild(store, settings, self.progress).finish()
        return self._opened

    def _close_warehouse(self) -> None:
        self._reader.close()
        self._opened = None

    @contextmanager
    def _watching(self) -> Iterator[tuple[dict[str, str], list[Message]]]:
        inputs = {"code": self._fingerprint("code")}
        self._inputs.append(inputs)
        try:
            with self.collect_notices() as notices:
                yield inputs, notices
        except BaseException:
            # Whoever catches the error has a result that rests on the same inputs.
            self._inputs.pop()
            self._pass_on(inputs, notices)
            raise
        self._inputs.pop()

    def _pass_on(self, inputs: dict[str, str], notices: list[Message]) -> None:
        if self._inputs:
            self._inputs[-1] |= inputs
        self.notify(*notices)

    def _note(self, name: str) -> None:
        if self._inputs and name not in self._inputs[-1]:
            self._inputs[-1][name] = self._fingerprint(name)

    def _fingerprint(self, name: str) -> str:
        match name.split(":", 1):
            case ["code"]:
                return _release_digest()
            case ["warehouse"]:
                return str(self._database.path.exists())
            case ["data"]:
                return self._open()[1].build_id if self._database.path.exists() else ""
            case ["setting", key]:
                if key not in self._setting_digests:
                    self._setting_digests[key] = digest(getattr(self.plain_settings, key))
                return self._setting_digests[key]
            case ["own file", path]:
                return _file_digest(self.path / path)
            case ["file", path]:
                return _file_digest(Path(path))
            case ["day"]:
                return f"{utc_now():%Y-%m-%d}"
        return ""


class _WatchedSettings:
    """Stands for the settings, and tells which of their top-level keys are read."""

    def __init__(self, settings: Settings, on_read: Callable[[str], None]) -> None:
        self._settings, self._on_read = settings, on_read

    def __getattr__(self, key: str) -> Any:
        if key not in Settings.model_fields:
            raise AttributeError(key)
        self._on_read(f"setting:{key}")
        return getattr(self._settings, key)


def _file_digest(path: Path) -> str:
    try:
        return digest(sorted(file.name for file in path.iterdir())) if path.is_dir() else file_sha256(path)
    except (OSError, ValueError):
        return ""  # its reader will say what is wrong


@cache
def _release_digest() -> str:
    # An installed library's folder of metadata has its version in its name.
    libraries = sorted(
        found.name
        for name in _LIBRARIES
        for folder in sys.path
        for found in Path(folder).glob(f"{name}*-info")
    )
    return digest(code_digest("gridrel", "gridrel_sql", "gridrel_data"), libraries)
