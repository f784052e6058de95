"""Changing some values of a TOML file, with its comments and its layout left as they are."""

import re
import tomllib
from collections.abc import Iterator, Mapping, MutableMapping
from datetime import date
from typing import Any, NamedTuple
from uuid import uuid4

import tomlkit

from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message


class Entry(NamedTuple):
    """In a list of tables, the one whose `key` has this value."""

    key: str
    value: str | date


KeyPath = tuple[str | Entry, ...]
Changes = Mapping[KeyPath, Any]  # None removes a key


def value_at(values: Any, path: KeyPath) -> Any:
    for step in path:
        values = None if values is None else _child(values, step)
    return values


def differences(old: Mapping[str, Any], new: Mapping[str, Any], path: KeyPath = ()) -> dict[KeyPath, Any]:
    """The changes that turn one document into the other."""
    changes: dict[KeyPath, Any] = {}
    for key in {**old, **new}:
        before, after = old.get(key), new.get(key)
        if isinstance(after, dict) and isinstance(before, dict | None):
            changes |= differences(before or {}, after, (*path, key))
        elif before != after:
            changes[*path, key] = after
    return changes


def with_changes(text: str, changes: Changes, file_name: str) -> str:
    """The result is read back, so that a layout which the editor mistakes can never change another value."""
    expected = tomllib.loads(text)
    try:
        for path, value in changes.items():
            _change(expected, path, value)
            text = _edited(text, path, value)
        is_faithful = _filled(tomllib.loads(text)) == _filled(expected)
    except (tomllib.TOMLDecodeError, tomlkit.exceptions.TOMLKitError, ValueError):
        is_faithful = False
    if not is_faithful:
        raise GridrelError(Message("cannot_edit", file=file_name))
    return text


def leaves(values: Any, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    """Each value with its place. The tables of a list are known by their date or their name."""
    if isinstance(values, dict):
        for key, value in values.items():
            yield from leaves(value, (*path, key))
    elif isinstance(values, list | tuple) and values and isinstance(values[0], dict):
        for number, table in enumerate(values, start=1):
            key = "from" if "from" in table else "name"
            rest = {name: value for name, value in table.items() if name != key}
            yield from leaves(rest, (*path, Entry(key, table.get(key, str(number)))))
    else:
        yield path, values


def _edited(text: str, path: KeyPath, value: Any) -> str:
    document, mark = tomlkit.parse(text), uuid4().hex
    old = value_at(document, path)
    has_comment = value is None and bool(hasattr(old, "trivia") and old.trivia.comment)
    _change(document, path, mark if has_comment and not isinstance(old, dict) else value)
    # A key that goes leaves its comment on a line of its own.
    return re.sub(rf'(?m)^.*"{mark}"[ \t]*', "", tomlkit.dumps(document))


def _change(table: Any, path: KeyPath, value: Any) -> None:
    step, *rest = path
    if not rest:
        if value is not None:
            table[step] = value
        elif step in table:
            del table[step]
        return
    if _child(table, step) is None:
        if value is None:
            return
        _add(table, step, rest[0])
    child = _child(table, step)
    _change(child, tuple(rest), value)
    is_bare = not child or (isinstance(step, Entry) and len(child) == 1)
    if is_bare and "#" not in getattr(child, "as_string", str)():
        del table[list(table).index(child) if isinstance(step, Entry) else step]


def _child(table: Any, step: str | Entry) -> Any:
    if isinstance(step, Entry):
        return next((each for each in table if str(each.get(step.key)) == str(step.value)), None)
    return table.get(step)


def _add(table: Any, step: str | Entry, inner: str | Entry) -> None:
    is_inline = isinstance(table, tomlkit.items.InlineTable | tomlkit.items.Array)
    if type(table) in (dict, list) or is_inline:
        new: Any = [] if isinstance(inner, Entry) else tomlkit.inline_table() if is_inline else {}
    else:
        new = tomlkit.aot() if isinstance(inner, Entry) else tomlkit.table()
    if isinstance(step, Entry):
        new[step.key] = step.value
        table.append(new)
    else:
        table[step] = new


def _filled(values: Any) -> Any:
    """Without the tables that hold nothing, which stay in a file only for their comments."""
    if isinstance(values, MutableMapping):
        return {key: kept for key, value in values.items() if (kept := _filled(value)) not in ({}, [])}
    if isinstance(values, list):
        return [_filled(each) for each in values if not (isinstance(each, dict) and len(each) == 1)]
    return values
