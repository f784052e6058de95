"""JSON Lines, or one document. Each list of objects in a document is a table that could be the log."""

import json
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import IO, Any

from gridrel.ingest.formats.delimited import BLOCK_BYTES, text_blocks
from gridrel.ingest.formats.encodings import TextDecoder
from gridrel.ingest.formats.grid import Grid, check_width, damaged, head_of, list_rows
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message
from gridrel.model.settings.input import InputSettings

Record = dict[str, Any]
Path = tuple[str, ...]  # the keys of the lists, from the outermost

# Numbers stay as they were written, so that an id keeps its digits.
_JSON = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)
_WRAPPERS = ("attributes", "properties", "fields", "record", "_source")  # services put each record in one
_MOST_LISTS = 20
_OPENING_BYTES = 1_000_000


def json_grids(file: str, reopen: Callable[[], IO[bytes]], settings: InputSettings) -> list[Grid]:
    notices: list[Message] = []
    decoder = TextDecoder(file, settings.encoding, notices)

    def grid(parts: Iterable[Iterable[tuple[int, Any]]], records: str | None = None) -> Grid:
        names: dict[str, None] = {}

        def cells(record: Any) -> list[str]:
            if not isinstance(record, dict):
                return [_text(record)]
            if not record.keys() <= names.keys():
                names.update(dict.fromkeys(record))
                check_width(len(names), file, settings)
            return [_text(record.get(name)) for name in names]

        rows = [list_rows((number, cells(record)) for number, record in part) for part in parts]
        "".join(names).encode()  # half of a surrogate pair is valid JSON, but not text
        head = [(0, tuple(names)), *head_of(rows[0])]
        return Grid(
            file, "JSON", head, lambda: rows, has_own_header=True, notices=[*notices], records=records
        )

    try:
        with reopen() as stream:
            opening = next(decoder.blocks(stream, _OPENING_BYTES))
        with reopen() as stream:
            if _is_json_lines(opening):
                return [grid(_lines(text_blocks(decoder, stream, BLOCK_BYTES, file, settings)))]
            document = _JSON.decode("".join(decoder.blocks(stream, BLOCK_BYTES)))
        top = list(map(_flat, document if isinstance(document, list) else [_with_named_cells(document)]))
        return [
            grid([enumerate(chain.from_iterable(_rows(top, paths)), 1)], name)
            for name, paths in _tables(top).items()
        ]
    except GridrelError:
        raise
    except (ValueError, RecursionError) as error:
        raise damaged(file, error) from error


def _is_json_lines(text: str) -> bool:
    """Several lines, most of them whole objects."""
    lines = [line for line in text.splitlines()[:20] if line.strip()]
    whole = sum(isinstance(_line(line), dict) for line in lines)
    return len(lines) > 1 and lines[0].lstrip().startswith("{") and 2 * whole >= len(lines)


def _lines(blocks: Iterable[str]) -> Iterator[Iterable[tuple[int, Any]]]:
    first_row = 1
    for text in blocks:
        yield enumerate(map(_line, text.removesuffix("\n").split("\n")), first_row)
        first_row += text.count("\n")


def _line(line: str) -> Any:
    """A line that is no object becomes a row of one cell."""
    try:
        record = _JSON.decode(line)
    except (ValueError, RecursionError):
        return line
    return _flat(record) if isinstance(record, dict) else line


def _flat(record: Any) -> Any:
    """{"unit": {"name": …}} has the column unit.name."""
    if not isinstance(record, dict) or not any(isinstance(value, dict) for value in record.values()):
        return record
    flat = {}
    for key, value in record.items():
        if not isinstance(value, dict):
            flat[key] = value
            continue
        for name, inner in _flat(value).items():
            flat[name if key in _WRAPPERS and name not in record else f"{key}.{name}"] = inner
    return flat


def _with_named_cells(document: Record) -> Record:
    """Some programs write the names once, and each row as a list."""
    names, key = document.get("columns"), "data" if "data" in document else "rows"
    if not isinstance(names, list) or not isinstance(rows := document.get(key), list):
        return document
    return {
        key: [
            dict(zip(map(_text, names), row, strict=False)) if isinstance(row, list) else row for row in rows
        ]
    }


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(item, dict) for item in value)


def _paths(records: Iterable[Any]) -> Iterator[Path]:
    for record in records:
        for key, value in record.items() if isinstance(record, dict) else ():
            if _is_table(value):
                yield (key,)
                yield from ((key, *path) for path in _paths(map(_flat, value)))


def _tables(top: list[Any]) -> dict[str, list[Path]]:
    """By name. Lists of one name at one depth are one table: items.*.periods."""
    alike: dict[tuple[int, str], list[Path]] = {}
    for path in dict.fromkeys(_paths(top)):
        alike.setdefault((len(path), path[-1]), []).append(path)
    tables: dict[str, list[Path]] = {"": []}
    for paths in list(alike.values())[:_MOST_LISTS]:
        tables[".".join(keys[0] if len(set(keys)) == 1 else "*" for keys in zip(*paths, strict=True))] = paths
    return tables


def _rows(records: list[Any], paths: list[Path], name: str = "outer") -> list[list[Any]]:
    """For each record, those at the ends of the paths inside it, each with the values of those around it.

    A record that lacks the list altogether is still a row, so that nothing is lost unseen.
    """
    inner: dict[int, list[Any]] = {}
    for key in dict.fromkeys(path[0] for path in paths):
        lists = {
            place: record[key]
            for place, record in enumerate(records)
            if isinstance(record, dict) and isinstance(record.get(key), list)
        }
        onward = [path[1:] for path in paths if path[0] == key and path[1:]]
        found = iter(_rows([_flat(item) for items in lists.values() for item in items], onward, key))
        for place, items in lists.items():
            inner.setdefault(place, []).extend(chain.from_iterable(islice(found, len(items))))
    # An outer value never fills in for an inner one, such as the end that an open event lacks.
    taken = {key for rows in inner.values() for row in rows if isinstance(row, dict) for key in row}

    def joined(row: Any, record: Any) -> Any:
        if not paths or not isinstance(record, dict):
            return record
        own = {
            f"{name}.{key}" if key in taken else key: value
            for key, value in record.items()
            if not isinstance(value, list)
        }
        return row | own if isinstance(row, dict) else row

    return [[joined(row, record) for row in inner.get(place, [{}])] for place, record in enumerate(records)]


def _text(value: Any) -> str:
    if value is None:
        return ""
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return text if text.isascii() else text.encode(errors="replace").decode()
