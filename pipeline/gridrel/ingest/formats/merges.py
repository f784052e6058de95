"""Where a workbook's cells are merged down over several rows. The workbook library does not say."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import IO, NamedTuple
from xml.parsers import expat

_RANGE = re.compile(rb"""mergeCell\s[^>]*?ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})["']""")
_BLOCK_BYTES = 8_000_000


class Merge(NamedTuple):
    place: int  # its first column, from 0
    first_row: int
    last_row: int


def merges_by_sheet(content: bytes, format_name: str) -> dict[str, list[Merge]]:
    if format_name == "xls":
        return {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {name.lower(): name for name in archive.namelist()}
        if format_name == "ods":
            return _ods_merges(archive.read(members["content.xml"]))
        if "xl/workbook.xml" not in members:
            return {}
        links = _elements(archive.read(members["xl/_rels/workbook.xml.rels"]), "Relationship")
        targets = {link["Id"]: link["Target"].lower().lstrip("/").removeprefix("xl/") for link in links}
        return {
            sheet["name"]: _xlsx_merges(archive, member)
            for sheet in _elements(archive.read(members["xl/workbook.xml"]), "sheet")
            if (member := members.get(f"xl/{targets.get(sheet.get('id', ''))}"))
        }


def column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))


def xml_blocks(stream: IO[bytes]) -> Iterator[bytes]:
    """No tag is cut in two."""
    rest = b""
    while block := stream.read(_BLOCK_BYTES):
        whole, bracket, last = (rest + block).rpartition(b">")
        yield whole + bracket
        rest = last[-_BLOCK_BYTES:]


def _xlsx_merges(archive: zipfile.ZipFile, member: str) -> list[Merge]:
    with archive.open(member) as sheet:
        found = {each for block in xml_blocks(sheet) for each in _RANGE.findall(block)}
    merges = (Merge(column_number(letters) - 1, int(first), int(last)) for letters, first, last in found)
    return sorted(merge for merge in merges if merge.last_row > merge.first_row)


def _ods_merges(document: bytes) -> dict[str, list[Merge]]:
    if b"number-rows-spanned" not in document:
        return {}
    sheets: dict[str, list[Merge]] = {}
    merges: list[Merge] = []
    row = next_row = place = 0
    for tag, values in _walk(document, {"table", "table-row", "table-cell", "covered-table-cell"}):
        if tag == "table":
            merges, next_row = sheets.setdefault(values.get("name", ""), []), 1
        elif tag == "table-row":
            row, next_row, place = next_row, next_row + int(values.get("number-rows-repeated", 1)), 0
        else:
            if (height := int(values.get("number-rows-spanned", 1))) > 1:
                merges.append(Merge(place, row, row + height - 1))
            place += int(values.get("number-columns-repeated", 1))
    return sheets


def _elements(document: bytes, tag: str) -> list[dict[str, str]]:
    return [values for _tag, values in _walk(document, {tag})]


def _walk(document: bytes, tags: set[str]) -> list[tuple[str, dict[str, str]]]:
    """The elements with these tags, in order, and their attributes; all without namespaces."""
    found = []

    def start(name: str, values: dict[str, str]) -> None:
        if (tag := name.rpartition(":")[2]) in tags:
            found.append((tag, {key.rpartition(":")[2]: value for key, value in values.items()}))

    def refuse(*_declaration: object) -> None:
        raise ValueError("DOCTYPE")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.StartDoctypeDeclHandler = start, refuse
    parser.Parse(document, True)
    return found
