"""What one session has computed or read from the cache, so that its other tables need not do so again."""

from collections import OrderedDict
from dataclasses import is_dataclass
from typing import Any

import polars as pl

from gridrel.workspace.cache import Entry

MOST_BYTES = 700_000_000
_LEAST_BYTES = 10_000


class Memory:
    def __init__(self) -> None:
        self._entries: OrderedDict[str, tuple[Entry[Any], int]] = OrderedDict()
        self._bytes = 0

    def get(self, name: str) -> Entry[Any] | None:
        if name not in self._entries:
            return None
        self._entries.move_to_end(name)
        return self._entries[name][0]

    def put(self, name: str, entry: Entry[Any]) -> None:
        """Past MOST_BYTES, those that were used longest ago are forgotten."""
        size = _size(entry.value)
        self._bytes += size - self._entries.pop(name, (None, 0))[1]
        self._entries[name] = entry, size
        while self._bytes > MOST_BYTES:
            self._bytes -= self._entries.popitem(last=False)[1][1]


def _size(value: object) -> int:
    """Of the frames in it, which are nearly all of it."""
    if isinstance(value, pl.DataFrame):
        return int(value.estimated_size()) + _LEAST_BYTES
    parts = value if isinstance(value, tuple) else vars(value).values() if is_dataclass(value) else ()
    return sum(map(_size, parts)) or _LEAST_BYTES
