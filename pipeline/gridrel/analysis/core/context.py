"""What a computation may read, and the decorators that cache it.

Everything passes through the context, so the cache knows what a result rests on. A cached function reads
only its arguments, which are immutable values, and the context.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from contextlib import AbstractContextManager
from datetime import date, datetime
from functools import wraps
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, TypeVar

import polars as pl

from gridrel.model.contents import content_digest
from gridrel.model.errors import MissingDataError
from gridrel.model.messages import Message
from gridrel.model.selection import Selection
from gridrel.model.settings.workspace import Settings
from gridrel.warehouse.build import Build
from gridrel.warehouse.store import Store

P = ParamSpec("P")
Value = TypeVar("Value")
Part = TypeVar("Part", bound=Hashable)


class Context(ABC):
    """One consistent view of a workspace."""

    path: Path

    @property
    @abstractmethod
    def settings(self) -> Settings: ...

    @property
    @abstractmethod
    def has_warehouse(self) -> bool: ...

    @property
    @abstractmethod
    def build(self) -> Build: ...

    @abstractmethod
    def store_for(self, sql_name: str) -> Store:
        """The open warehouse, in order to run this file of sql/."""

    @abstractmethod
    def input_file(self, path: Path) -> Path:
        """Call it before reading a file, or listing a folder."""

    @abstractmethod
    def now_utc(self) -> datetime:
        """A result that reads the clock is cached for that day only."""

    @abstractmethod
    def notify(self, *messages: Message | None) -> None: ...

    @abstractmethod
    def collect_notices(self) -> AbstractContextManager[list[Message]]:
        """Gather the block's notices in a list instead of saying them."""

    @abstractmethod
    def progress(self, step: Message | str) -> None: ...

    @abstractmethod
    def cached(
        self, keys: Sequence[Hashable], compute: Callable[[list[int]], Sequence[pl.DataFrame]]
    ) -> list[pl.DataFrame]:
        """A frame for each key. `compute` is given the places of those that are not in the cache."""

    @abstractmethod
    def is_cached(self, key: Hashable) -> bool: ...

    @abstractmethod
    def remembered(self, key: Hashable, make: Callable[[], Value]) -> Value:
        """The same for any object, kept only while this context lasts."""

    @property
    def has_data(self) -> bool:
        """Whether there are assets and an observed period to ask about."""
        if not self.has_warehouse:
            return False
        build = self.build
        return bool(build.facts["assets"]) and build.observed.start_utc < build.observed.end_utc

    @property
    def observed(self) -> Selection:
        """Every asset, over the whole observed period."""
        observed = self.build.observed
        if not self.has_data:
            raise MissingDataError(Message("nothing_observed"))
        return Selection(observed.start_utc, observed.end_utc, self.settings.timezone)

    def query(self, name: str, selection: Selection | None = None, **parameters: Any) -> pl.DataFrame:
        """Run sql/queries/<name>.sql.

        A selection binds $start_utc, $end_utc, $classes, $plants and $assets; $timezone is always bound.
        A frame among the parameters becomes a temporary table.
        """
        store = self.store_for(f"queries/{name}")
        return store.query(f"queries/{name}", **self._bound(store, selection, parameters))

    def run(self, sql_name: str, selection: Selection | None = None, **parameters: Any) -> None:
        """Run sql/<sql_name>.sql, which makes temporary tables for a query."""
        store = self.store_for(sql_name)
        store.run(sql_name, **self._bound(store, selection, parameters))

    def _bound(self, store: Store, selection: Selection | None, parameters: dict[str, Any]) -> dict[str, Any]:
        bound = {"timezone": self.settings.timezone, **(vars(selection) if selection else {}), **parameters}
        for name, value in bound.items():
            if isinstance(value, pl.DataFrame):
                store.provide(name, value)
        return {name: list(value) if isinstance(value, tuple) else value for name, value in bound.items()}


def cached(
    function: Callable[Concatenate[Context, P], pl.DataFrame],
) -> Callable[Concatenate[Context, P], pl.DataFrame]:
    @wraps(function)
    def recall(context: Context, /, *arguments: P.args, **options: P.kwargs) -> pl.DataFrame:
        key = _key(function, arguments, options)
        return context.cached([key], lambda _missing: [function(context, *arguments, **options)])[0]

    return recall


def cached_each(
    function: Callable[Concatenate[Context, Sequence[Part], P], list[pl.DataFrame]],
) -> Callable[Concatenate[Context, Sequence[Part], P], list[pl.DataFrame]]:
    """For a function that gives a frame for each of many months. It is asked only for the missing ones."""

    @wraps(function)
    def recall(
        context: Context, parts: Sequence[Part], /, *arguments: P.args, **options: P.kwargs
    ) -> list[pl.DataFrame]:
        keys = [_key(function, (part, *arguments), options) for part in parts]
        return context.cached(
            keys,
            lambda missing: function(context, [parts[place] for place in missing], *arguments, **options),
        )

    return recall


def remembered(
    function: Callable[Concatenate[Context, P], Value],
) -> Callable[Concatenate[Context, P], Value]:
    """Keeps any object in memory only. It must have read all that it needs before it is returned."""

    @wraps(function)
    def recall(context: Context, /, *arguments: P.args, **options: P.kwargs) -> Value:
        key = _key(function, arguments, options)
        return context.remembered(key, lambda: function(context, *arguments, **options))

    return recall


def by_content(function: Callable[P, pl.DataFrame]) -> Callable[Concatenate[Context, P], pl.DataFrame]:
    """Caches a function that reads nothing but its arguments, which may be frames and arrays.

    So it outlasts any load or setting that leaves them as they were, as a new month does for a closed one.
    """

    def recall(context: Context, /, *arguments: P.args, **options: P.kwargs) -> pl.DataFrame:
        key = _key(function, (content_digest(arguments, options),), {})
        return context.cached([key], lambda _missing: [function(*arguments, **options)])[0]

    return recall


def _key(
    function: Callable[..., object], arguments: tuple[object, ...], options: dict[str, object]
) -> Hashable:
    return function.__module__, function.__qualname__, arguments, *options.items()


def split_by_month(table: pl.DataFrame, months: Sequence[date]) -> list[pl.DataFrame]:
    parts = table.partition_by("month", as_dict=True)
    return [parts.get((month,), table.clear()) for month in months]
