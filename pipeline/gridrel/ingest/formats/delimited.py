"""CSV and its relatives, read a block at a time with each row keeping its line number."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import IO, Any

import polars as pl

from gridrel.ingest.formats.encodings import TextDecoder, unicode_encoding
from gridrel.ingest.formats.grid import HEAD_ROWS, Grid, cell_too_long, check_width, head_of, location
from gridrel.ingest.headers import is_usual_header
from gridrel.ingest.units import split_unit
from gridrel.model.batch import CELL_SEPARATOR
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message
from gridrel.model.settings.input import InputSettings

BLOCK_BYTES = 48_000_000
_HEAD_BYTES = 256_000
_LONGEST_LINE = 5_000_000
_MOST_LINES_IN_A_CELL = 200
_SEPARATORS = {"\t": "tab", ";": "semicolon", "|": "pipe", ",": "comma"}


def delimited_grid(file: str, reopen: Callable[[], IO[bytes]], settings: InputSettings) -> Grid:
    notices: list[Message] = []
    decoder = TextDecoder(file, settings.encoding, notices)
    with reopen() as stream:
        opening = stream.read(2000).rstrip(b"\0")
    control_bytes = len(re.findall(rb"[\0-\x08\x0e-\x19]", opening))
    if not unicode_encoding(opening) and control_bytes > 2 + len(opening) / 50:
        raise not_a_table(file)
    with reopen() as stream:
        start = next(text_blocks(decoder, stream, _HEAD_BYTES, file, settings), "")

    lines = start.split("\n")[:HEAD_ROWS]
    declared = re.fullmatch(r'"?sep=(.)"?[,;\s]*', lines[0], re.IGNORECASE)
    separator = declared[1] if declared and declared[1] != '"' else _find_separator(lines)
    head = head_of(_split_rows(start, separator, 1))[1 if declared else 0 :]
    check_width(max((len(cells) for _number, cells in head), default=0), file, settings)

    unfinished: list[int] = []

    def parts() -> Iterator[pl.DataFrame]:
        first_row, text = 1, ""
        with reopen() as stream:
            for text in text_blocks(decoder, stream, BLOCK_BYTES, file, settings):
                yield _split_rows(text, separator, first_row)
                first_row += text.count("\n")
        unfinished[:] = [] if text.endswith("\n") else [first_row]

    encoding = (decoder.encoding or "utf-8").removesuffix("-sig")
    described = f"text, {encoding}, {_SEPARATORS.get(separator, 'one column')}"
    return Grid(file, described, head, parts, separator=separator, notices=notices, unfinished=unfinished)


def not_a_table(file: str) -> GridrelError:
    return GridrelError(Message("not_a_table", file=file))


def text_blocks(
    decoder: TextDecoder, stream: IO[bytes], size: int, file: str, settings: InputSettings
) -> Iterator[str]:
    """Whole lines ending in a line feed, never cut inside a quoted cell."""
    blocks = decoder.blocks(stream, size)
    text = next(blocks)
    for following in blocks:
        cut = _last_row_end(text)
        if len(text) - cut > _LONGEST_LINE:
            raise cell_too_long(location(file), settings)
        if cut:
            yield _with_line_feeds(text[:cut])
        text = text[cut:] + following
    # DOS programs end a file with Ctrl-Z, and some exporters pad it with zeros.
    if text := text.rstrip("\x1a\0"):
        yield _with_line_feeds(text)


def _with_line_feeds(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _last_row_end(text: str) -> int:
    line_end = "\n" if "\n" in text else "\r"
    last = cut = text.rfind(line_end, 0, len(text) - (line_end == "\r")) + 1
    quotes = text.count('"', 0, cut)
    for _line in range(_MOST_LINES_IN_A_CELL):
        if quotes % 2 == 0:
            return cut
        earlier = text.rfind(line_end, 0, max(cut - 1, 0)) + 1
        quotes, cut = quotes - text.count('"', earlier, cut), earlier
    return last


def _find_separator(lines: list[str]) -> str:
    """The one that yields the most known headers, and then the most rows of equal width."""
    lines = [line[:20_000] for line in lines if line.strip()]

    def score(separator: str) -> tuple[int, int]:
        rows = [_split_line(line, separator) for line in lines if separator in line]
        rows = [cells for cells in rows if len(cells) > 1]
        known = max((sum(map(is_usual_header, set(cells))) for cells in rows[:30]), default=0)
        return known if known > 1 else 0, max(Counter(map(len, rows)).values(), default=0)

    best = max(_SEPARATORS, key=score)
    if score(best) == (0, 0) or (best == "," and _is_one_column_with_commas(lines)):
        return CELL_SEPARATOR
    return best


def _is_one_column_with_commas(lines: list[str]) -> bool:
    """'Load, MW' over '1530,5' is one column."""
    is_number = [re.fullmatch(r'"?[-\d\s.]+(,[\d.]+)?"?', line) is not None for line in lines]
    if not any(is_number) or is_number[0]:
        return False
    first = is_number.index(True)
    after_comma = lines[first - 1].partition(",")[2]
    is_header_whole = not after_comma or re.fullmatch(r'\s\S+"?', after_comma) is not None
    return is_header_whole and not split_unit(after_comma)[0] and all(is_number[first:-1])


def _split_rows(text: str, separator: str, first_row: int) -> pl.DataFrame:
    text = text.replace(CELL_SEPARATOR, " ").replace("\0", " ")
    if text.endswith('"'):  # a last line of quotes alone would vanish with them
        text += "\n"
    cells = _lines(text.replace(separator, CELL_SEPARATOR))
    if '"' in text:
        lines = _lines(text)
        quoted = lines.str.contains('"', literal=True)
        # Quotes around cells that hold neither a separator nor a quote can simply go.
        cell = f'("[^"{CELL_SEPARATOR}]*"|[^"{CELL_SEPARATOR}]*)'
        is_simple = cells.str.contains(f"^{cell}({CELL_SEPARATOR}{cell})*$")
        cells = _lines(text.replace(separator, CELL_SEPARATOR).replace('"', ""))
        if unquoted := _unquote(lines, (quoted & ~is_simple).arg_true(), separator):
            cells = cells.scatter(list(unquoted), pl.Series(list(unquoted.values()), dtype=pl.String))
    numbers = pl.int_range(first_row, first_row + len(cells), dtype=pl.Int64, eager=True)
    return pl.DataFrame({"row_number": numbers, "cells": cells}).drop_nulls()


def _lines(text: str) -> pl.Series:
    # The empty first line keeps polars from taking the opening bytes for a mark of compression.
    return pl.read_lines(b"\n" + text.encode(errors="replace")).to_series().slice(1)


def _unquote(lines: pl.Series, quoted: pl.Series, separator: str) -> dict[int, str | None]:
    """The cells of the lines that hold quotes, by index; None for a line that continues a cell."""
    try:
        rows = [CELL_SEPARATOR.join(row) for row in _strict_reader(lines.gather(quoted).to_list(), separator)]
        if len(rows) == len(quoted):
            return dict(zip(quoted.to_list(), rows, strict=True))
    except csv.Error:
        pass
    every_line: list[str] = lines.to_list()
    found: dict[int, str | None] = {}
    for index in quoted.to_list():
        if index not in found:
            cells, line_count = _read_row(every_line, index, separator)
            found[index] = CELL_SEPARATOR.join(cells)
            found.update(dict.fromkeys(range(index + 1, index + line_count)))
    return found


def _read_row(lines: list[str], index: int, separator: str) -> tuple[list[str], int]:
    """One row and the lines it takes. A quote left open must not swallow the rows after it."""
    onward = (lines[later] + "\n" for later in range(index, len(lines)))
    reader = _strict_reader(islice(onward, _MOST_LINES_IN_A_CELL), separator)
    try:
        cells = next(reader)
    except csv.Error:
        return _split_line(lines[index], separator), 1
    taken = lines[index : index + reader.line_num]
    if len(taken) > 1 and len(cells) > 2 and all(line.count(separator) >= len(cells) - 1 for line in taken):
        return lines[index].split(separator), 1
    return cells, len(taken)


def _strict_reader(lines: Iterable[str], separator: str) -> Any:
    return csv.reader(lines, delimiter=separator, strict=True, skipinitialspace=separator != " ")


def _split_line(line: str, separator: str) -> list[str]:
    if line.count('"') % 2 == 0:
        try:
            return next(csv.reader([line], delimiter=separator, skipinitialspace=separator != " "), [])
        except csv.Error:
            pass
    return line.split(separator)
