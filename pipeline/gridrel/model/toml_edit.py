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
    for path, value in changes.items():
        _change(expected, path, value, is_inline=False)
        tries = [each for each in _ways(text, path, value) if each is not None and _says(each, expected)]
        if not tries:
            raise GridrelError(Message("cannot_edit", file=file_name))
        text = max(tries, key=lambda each: each.count("#"))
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


def _ways(text: str, path: KeyPath, value: Any) -> Iterator[str | None]:
    yield _edited(text, path, value)
    if value is not None:
        # Under a dotted key, a new table can only be written inline.
        yield _edited(text, path, value, is_inline=True)
        return
    # tomlkit's deleting can take comments along. So the line of the key, or of its inline table, is cut out.
    for end, step in enumerate(path, start=1):
        if isinstance(step, str) and (marked := _edited(text, path[:end], mark := uuid4().hex)):
            yield re.sub(rf'(?m)^.*"{mark}"[ \t]*', "", marked)


def _edited(text: str, path: KeyPath, value: Any, *, is_inline: bool = False) -> str | None:
    document = tomlkit.parse(text)
    try:
        _change(document, path, value, is_inline)
    except (tomlkit.exceptions.TOMLKitError, ValueError):
        return None
    return tomlkit.dumps(document)


def _says(text: str, values: Mapping[str, Any]) -> bool:
    try:
        return bool(_filled(tomllib.loads(text)) == _filled(values))
    except tomllib.TOMLDecodeError:
        return False


def _change(table: Any, path: KeyPath, value: Any, is_inline: bool) -> None:
    step, *rest = path
    if not rest:
        if value is not None:
            table[step] = value
        elif step in table:
            del table[step]
        return
    if _child(table, step) is None:
        if value is not None:
            is_inline |= isinstance(table, tomlkit.items.InlineTable | tomlkit.items.Array)
            _add(table, path, value, is_inline)
        return
    child = _child(table, step)
    _change(child, tuple(rest), value, is_inline)
    is_bare = not child or (isinstance(step, Entry) and len(child) == 1)
    if is_bare and not _may_hold_comments(child):
        del table[list(table).index(child) if isinstance(step, Entry) else step]


def _may_hold_comments(table: Any) -> bool:
    if isinstance(table, tomlkit.items.Item):
        return "#" in table.trivia.comment + table.as_string()
    return type(table) not in (dict, list)  # a table that stands in several places


def _child(table: Any, step: str | Entry) -> Any:
    if isinstance(step, Entry):
        return next((each for each in table if str(each.get(step.key)) == str(step.value)), None)
    return table.get(step)


def _add(table: Any, path: KeyPath, value: Any, is_inline: bool) -> None:
    """The new tables are filled before they are attached, because tomlkit may attach a copy."""
    step, *rest = path
    if rest:
        inner: Any = [] if isinstance(rest[0], Entry) else {}
        if type(table) not in (dict, list):
            makers = (tomlkit.array, tomlkit.inline_table) if is_inline else (tomlkit.aot, tomlkit.table)
            inner = makers[isinstance(inner, dict)]()
        if isinstance(step, Entry):
            inner[step.key] = step.value
        _add(inner, tuple(rest), value, is_inline)
        value = inner
    if isinstance(step, Entry):
        table.append(value)
    else:
        table[step] = value


def _filled(values: Any) -> Any:
    """Without the tables that hold nothing, which stay in a file only for their comments."""
    if isinstance(values, MutableMapping):
        return {key: kept for key, value in values.items() if (kept := _filled(value)) not in ({}, [])}
    if isinstance(values, list):
        return [_filled(each) for each in values if not (isinstance(each, dict) and len(each) == 1)]
    return values
