"""What every question works with: the settings, one consistent view of the warehouse, and notices."""

import logging
import os
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import polars as pl

from gridrel.model.errors import GridrelError, MissingDataError, UsageError, suggestion
from gridrel.model.formats import day_in_notice
from gridrel.model.language import _
from gridrel.model.selection import Moment, Period, Selection, day_span
from gridrel.model.settings.workspace import Settings
from gridrel.model.version import VERSION
from gridrel.model.zones import midnight_utc
from gridrel.warehouse.build import Build, Rebuild, last_build
from gridrel.warehouse.database import Database
from gridrel.warehouse.store import Store
from gridrel.workspace.kept import Result, digest, kept_result
from gridrel.workspace.limits import log_limits
from gridrel.workspace.settings_file import read_settings

Names = str | Iterable[str] | None


@dataclass
class _Session:
    reader: ExitStack = field(default_factory=ExitStack)
    settings: Settings | None = None
    store: Store | None = None
    build: Build | None = None
    said: set[str] = field(default_factory=set)


class _ThreadState(threading.local):
    def __init__(self) -> None:
        self.session: _Session | None = None
        self.collectors: list[list[str]] = []


class Context:
    def __init__(
        self,
        path: str | os.PathLike[str] = ".",
        *,
        on_notice: Callable[[str], None] | None = None,
        on_progress: Callable[[str], None] | None = None,
    ) -> None:
        self.path = Path(path).expanduser().absolute()
        self.progress = on_progress or (lambda step: None)
        self._on_notice = on_notice or logging.getLogger("gridrel").warning
        self._database = Database(self.path / "warehouse.duckdb")
        self._thread = _ThreadState()

    @contextmanager
    def session(self) -> Iterator[_Session]:
        """Within the block, every answer comes from the same data and settings, and a notice is said once."""
        if self._thread.session is not None:
            yield self._thread.session
            return
        self._thread.session = session = _Session()
        try:
            with session.reader:
                yield session
        finally:
            self._thread.session = None

    @property
    def settings(self) -> Settings:
        with self.session() as session:
            session.settings = session.settings or read_settings(self.path)
            return session.settings

    def notify(self, text: str) -> None:
        collectors = self._thread.collectors
        with self.session() as session:
            if collectors:
                if text not in collectors[-1]:
                    collectors[-1].append(text)
            elif text not in session.said:
                session.said.add(text)
                self._on_notice(text)

    @contextmanager
    def collect_notices(self) -> Iterator[list[str]]:
        """Gather the block's notices in a list instead of saying them."""
        self._thread.collectors.append([])
        try:
            yield self._thread.collectors[-1]
        finally:
            self._thread.collectors.pop()

    @property
    def has_warehouse(self) -> bool:
        return self._database.path.exists()

    @property
    def has_data(self) -> bool:
        """Whether there are assets and an observed period to ask about."""
        if not self.has_warehouse:
            return False
        build = self.build
        return bool(build.facts["assets"]) and build.observed.start_utc < build.observed.end_utc

    @property
    def build(self) -> Build:
        with self.reading(), self.session() as session:
            assert session.build is not None
            return session.build

    @property
    def observed(self) -> Period:
        with self.session():
            observed = self.build.observed
            if not self.has_data:
                raise MissingDataError(
                    _(
                        "This workspace has no events in an observed period. Load an outage log with "
                        "`gridrel load FILE`, or check observed_from and observed_to in gridrel.toml."
                    )
                )
            return Period(observed.start_utc, observed.end_utc, self.settings.timezone)

    def limits(self) -> list[str]:
        """What this log cannot support; `select` says these."""
        with self.session():
            return list(log_limits(self.build, self.observed, self.settings.is_synthetic))

    def select(
        self,
        start: Moment | None = None,
        end: Moment | None = None,
        classes: Names = (),
        plants: Names = (),
        assets: Names = (),
    ) -> Selection:
        """The asked part of the observed period, with the filters checked against the fleet."""
        first, after_last = (day_span(start)[0] if start else None), (day_span(end)[1] if end else None)
        if first and after_last and first >= after_last:
            raise UsageError(
                _("The period starts ({start}) after it ends ({end}).").format(start=start, end=end)
            )
        with self.session():
            observed = self.observed
            zone = observed.timezone
            start_utc = max(observed.start_utc, midnight_utc(first, zone)) if first else observed.start_utc
            end_utc = (
                min(observed.end_utc, midnight_utc(after_last, zone)) if after_last else observed.end_utc
            )
            days = {"first": day_in_notice(observed.first_day), "last": day_in_notice(observed.last_day)}
            if start_utc >= end_utc:
                raise MissingDataError(
                    _(
                        "There is no data for that period: the log covers {first} to {last}. If it covers "
                        "more, set observed_from or observed_to in gridrel.toml."
                    ).format(**days)
                )
            for limit in self.limits():
                self.notify(limit)
            return Selection(start_utc, end_utc, zone, **self.filters(classes, plants, assets))

    def filters(self, classes: Names, plants: Names, assets: Names) -> dict[str, tuple[str, ...]]:
        """The names as the warehouse spells them; an unknown one is an error naming the nearest."""
        return {
            "classes": self._known("asset_class", classes),
            "plants": self._known("plant", plants),
            "assets": self._known("asset_id", assets),
        }

    def query(self, name: str, selection: Selection | None = None, **parameters: Any) -> pl.DataFrame:
        """Run sql/queries/<name>.sql. A selection binds $start_utc, $end_utc, $classes, $plants and
        $assets; $timezone is always bound. A frame among the parameters becomes a temporary table."""
        with self.reading() as store:
            bound = {
                "timezone": self.settings.timezone,
                **(vars(selection) if selection else {}),
                **parameters,
            }
            for key, value in bound.items():
                if isinstance(value, pl.DataFrame):
                    store.provide(key, value)
                elif isinstance(value, tuple):
                    bound[key] = list(value)
            return store.query(f"queries/{name}", **bound)

    def kept(self, name: str, key: object, compute: Callable[[], pl.DataFrame]) -> pl.DataFrame:
        """The result of `compute`, and its notices, kept until data or settings change. The repr of
        `key` must tell apart everything else that the result depends on."""

        def compute_with_notices() -> Result:
            with self.collect_notices() as notices:
                return compute(), notices

        with self.session():
            generation = self.path / ".cache" / digest(VERSION, self.build.build_id, self.settings)
            frame, notices = kept_result(generation, f"{name}-{digest(key)}", compute_with_notices)
            for notice in notices:
                self.notify(notice)
            return frame

    @contextmanager
    def reading(self) -> Iterator[Store]:
        """The warehouse, first brought up to date with the settings and this release's format."""
        with self.session() as session:
            while session.store is None:
                settings = self.settings
                if not self.has_warehouse:
                    raise MissingDataError(
                        _(
                            "No data is loaded in {path}. Load an outage log with `gridrel load FILE`, "
                            "or name another workspace with -w."
                        ).format(path=self.path)
                    )
                store = session.reader.enter_context(self._database.reading())
                session.build = last_build(store)
                if session.build is not None and session.build.is_current(settings):
                    session.store = store
                else:
                    self._catch_up()
            yield session.store

    @contextmanager
    def writing(self) -> Iterator[Store]:
        """Change the warehouse, all or nothing. Ask no question inside the block."""
        with self.session() as session:
            session.reader.close()
            session.store = None
            with self._database.writing(self._on_notice) as store:
                yield store
            session.reader.close()
            session.store = session.settings = None

    def _catch_up(self) -> None:
        with self.writing() as store:
            build = last_build(store)
            # Another process may have done it while this one waited.
            if build is None or not build.is_current(self.settings):
                Rebuild(store, self.settings, self.progress).finish()

    def _known(self, column: str, names: Names) -> tuple[str, ...]:
        wanted = [names] if isinstance(names, str) else list(() if names is None else names)
        if not wanted:
            return ()
        spellings = self.kept("names", None, lambda: self.query("names")).filter(pl.col("kind") == column)
        known = {typed.casefold(): name for typed, name in spellings.select("typed", "name").iter_rows()}
        for name in wanted:
            if name.strip().casefold() not in known:
                problem = _("No asset has {column} '{name}'.").format(column=column, name=name)
                raise GridrelError(problem + suggestion(name, known.values()))
        return tuple(sorted({known[name.strip().casefold()] for name in wanted}))
