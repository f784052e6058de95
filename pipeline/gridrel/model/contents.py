"""A fingerprint of what frames, arrays and records hold."""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from datetime import date
from functools import lru_cache, wraps
from typing import Any, ParamSpec, TypeVar

import polars as pl
from pydantic import BaseModel

# Sums that are added in another order differ in their last bits. Of a column's numbers, seven digits count.
_DROPPED_BITS = 28

P = ParamSpec("P")
Value = TypeVar("Value")


def content_digest(*values: object) -> str:
    whole = hashlib.sha256()
    for piece in _pieces(values):
        whole.update(len(piece).to_bytes(8) + piece)
    return whole.hexdigest()


def _pieces(value: Any) -> Iterator[bytes]:
    import numpy as np  # the commands that need no estimate start sooner without it

    if isinstance(value, pl.DataFrame):
        yield from _pieces(value.get_columns())
    elif isinstance(value, pl.Series):
        yield f"{value.name} {value.dtype}".encode()
        if value.dtype == pl.List:
            yield from _pieces([value.list.len(), value.explode()])
        elif value.dtype == pl.Float64:
            yield from _pieces(value.to_numpy())
            yield value.is_null().to_numpy().tobytes() if value.has_nulls() else b""
        else:
            yield value.hash().to_numpy().tobytes()
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape}".encode()
        if value.dtype == np.float64:
            bits = np.where(np.isnan(value), np.nan, value + 0.0).view(np.int64)
            yield ((bits + (1 << _DROPPED_BITS - 1)) >> _DROPPED_BITS).tobytes()
        else:
            yield repr(value.tolist()).encode() if value.dtype == object else value.tobytes()
    elif isinstance(value, list | tuple):
        yield f"{len(value)} items".encode()
        for item in value:
            yield from _pieces(item)
    elif isinstance(value, Mapping):
        yield from _pieces(list(value.items()))
    elif is_dataclass(value):
        yield from _pieces([type(value).__name__, *(getattr(value, each.name) for each in fields(value))])
    elif value is None or isinstance(value, str | int | float | date | BaseModel):
        yield repr(value).encode()
    else:
        raise TypeError(f"the content of a {type(value).__name__} cannot be told")


def recent(most: int) -> Callable[[Callable[P, Value]], Callable[P, Value]]:
    """Keeps a pure function's last results in memory, by the content of its arguments."""

    def decorate(function: Callable[P, Value]) -> Callable[P, Value]:
        @lru_cache(most)
        def place_for(_digest: str) -> list[Value]:
            return []

        @wraps(function)
        def recall(*arguments: P.args, **options: P.kwargs) -> Value:
            if not (place := place_for(content_digest(arguments, options))):
                place.append(function(*arguments, **options))
            return place[0]

        return recall

    return decorate
