"""Opens a file by what it holds, whatever its name says, through any zip or gzip around it."""

import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO

from gridrel.ingest.documents import DOCUMENT_OPENINGS, has_document_name
from gridrel.ingest.files import MB, check_size, is_clutter
from gridrel.ingest.formats.delimited import delimited_grid, not_a_table
from gridrel.ingest.formats.encodings import unicode_encoding
from gridrel.ingest.formats.grid import Grid, damaged
from gridrel.ingest.formats.json_records import json_grids
from gridrel.ingest.formats.parquet import parquet_grid
from gridrel.model.errors import GridrelError, unreadable
from gridrel.model.messages import Message
from gridrel.model.settings.input import InputSettings

Reopen = Callable[[], IO[bytes]]

MOST_XML_MB = 100
MOST_PACKING = 200  # logs pack about tenfold
_ANY_PACKING_BELOW_MB = 50
_DEEPEST_NESTING = 3
_OTHER_FORMATS = (*DOCUMENT_OPENINGS, b"Rar!", b"7z\xbc\xaf", b"BZh9", b"\xfd7zXZ")
_BROKEN_PACKING = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, lzma.LZMAError, EOFError)


@contextmanager
def open_grids(path: Path, settings: InputSettings, known_sheets: set[str]) -> Iterator[list[Grid]]:
    """Every table in the file. Their rows can be read for as long as the block lasts.

    A workbook with one of `known_sheets` is a published report, whose other sheets are only its cover.
    """
    name = path.name.encode(errors="replace").decode()
    size = check_size(path, settings)
    try:
        with ExitStack() as open_files:
            opener = _Opener(name, size, settings, known_sheets, open_files)
            yield opener.grids(name, lambda: path.open("rb"), 0, path)
    except _BROKEN_PACKING as error:
        raise damaged(name, error) from error
    except OSError as error:
        raise unreadable(name, error) from error


@dataclass
class _Opener:
    """Opens one file on disk, and keeps count of what it unpacks to."""

    _name: str
    _size: int
    _settings: InputSettings
    _known_sheets: set[str]
    _open_files: ExitStack
    _unpacked: int = 0

    def grids(self, file: str, reopen: Reopen, depth: int, path: Path | None = None) -> list[Grid]:
        with reopen() as stream:
            start = stream.read(4000)
        if depth > _DEEPEST_NESTING or start.startswith(_OTHER_FORMATS):
            raise not_a_table(file)
        if start.startswith(b"PK") and start[2:4] in (b"\x03\x04", b"\x05\x06"):
            return self._zip(file, reopen, depth, path)
        if start.startswith(b"\x1f\x8b"):
            return self._gzip(file, reopen, depth)
        if start.startswith(b"\xd0\xcf\x11\xe0"):
            return self._workbook(file, reopen, "xls")
        if start.startswith(b"PAR1"):
            return [parquet_grid(file, path or _content(reopen), self._settings)]
        opening = "".join(start.decode(unicode_encoding(start) or "latin-1", errors="ignore").split())
        if opening.startswith("<"):
            return [self._xml(file, reopen, opening)]
        if opening.startswith(('{"', "[{")):
            return json_grids(file, reopen, self._settings)
        return [delimited_grid(file, reopen, self._settings)]

    def _zip(self, file: str, reopen: Reopen, depth: int, path: Path | None) -> list[Grid]:
        try:
            archive = self._open_files.enter_context(zipfile.ZipFile(path or io.BytesIO(_content(reopen))))
            self._count(sum(member.file_size for member in archive.infolist()))
            names = {name.lower() for name in archive.namelist()}
            if names & {"xl/workbook.xml", "xl/workbook.bin"}:
                return self._workbook(file, reopen, "xlsx")
            if {"content.xml", "mimetype"} <= names:
                return self._workbook(file, reopen, "ods")
            if "[content_types].xml" in names:
                raise not_a_table(file)
            grids, documents = [], []
            for name, member in sorted(_members(archive), key=lambda named: named[0].casefold()):
                if member.flag_bits & 1:
                    raise GridrelError(Message("password", file=file))
                if has_document_name(name):
                    documents.append(f"{file}/{name}")
                else:
                    grids += self.grids(f"{file}/{name}", partial(archive.open, member), depth + 1)
            if documents and not grids:
                raise not_a_table(documents[0])
            for grid in grids if documents else ():
                grid.notices.append(Message("documents_skipped", files=", ".join(documents)))
        except (RuntimeError, ValueError) as error:  # a method of packing or a name that zipfile cannot read
            raise damaged(file, error) from error
        return grids

    def _gzip(self, file: str, reopen: Reopen, depth: int) -> list[Grid]:
        def unpacked() -> IO[bytes]:
            return gzip.GzipFile(fileobj=self._open_files.enter_context(reopen()))  # type: ignore[return-value]

        with unpacked() as stream:  # gzip does not state a size that can be trusted
            while block := stream.read(8 * MB):
                self._count(len(block))
        return self.grids(file, unpacked, depth + 1)

    def _workbook(self, file: str, reopen: Reopen, format_name: str) -> list[Grid]:
        from gridrel.ingest.formats.workbook import workbook_grids

        return workbook_grids(file, _content(reopen), format_name, self._settings, self._known_sheets)

    def _xml(self, file: str, reopen: Reopen, opening: str) -> Grid:
        from gridrel.ingest.formats.entsoe import entsoe_grid

        if any(tag in opening.lower() for tag in ("<html", "<table")):  # web systems export these as .xls
            raise not_a_table(file)
        with reopen() as stream:
            content = stream.read(MOST_XML_MB * MB + 1)
        if len(content) > MOST_XML_MB * MB:
            raise GridrelError(Message("xml_too_large", file=file, limit=MOST_XML_MB))
        return entsoe_grid(file, content)

    def _count(self, size: int) -> None:
        self._unpacked += size
        if self._unpacked > self._settings.max_unpacked_mb * MB:
            raise GridrelError(
                Message("unpacks_too_large", file=self._name, limit=self._settings.max_unpacked_mb)
            )
        if self._unpacked > max(_ANY_PACKING_BELOW_MB * MB, MOST_PACKING * self._size):
            raise GridrelError(Message("unpacks_too_far", file=self._name, limit=MOST_PACKING))


def _content(reopen: Reopen) -> bytes:
    with reopen() as stream:
        return stream.read()


def _members(archive: zipfile.ZipFile) -> Iterator[tuple[str, zipfile.ZipInfo]]:
    for member in archive.infolist():
        name = member.filename
        if not member.flag_bits & 0x800 and not name.isascii():
            # Without the UTF-8 flag, the name is UTF-8 all the same or in Windows' Cyrillic DOS code page.
            raw = name.encode("cp437", errors="replace")
            name = raw.decode("cp866") if "\ufffd" in raw.decode(errors="replace") else raw.decode()
        if not member.is_dir() and not any(is_clutter(part) for part in name.split("/") if part.strip(".")):
            yield name, member
