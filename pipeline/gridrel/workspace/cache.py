"""Computed frames on disk, each with what it was computed from. The folder is safe to delete."""

import hashlib
import json
import os
import shutil
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar
from uuid import uuid4

import polars as pl

from gridrel.model.digests import digest
from gridrel.model.messages import Message, decode, encode

MOST_BYTES = 500_000_000
_BLOCK_BYTES = 4096  # what even the smallest file takes
_CHECKSUM_BYTES = 32
_LARGE_BYTES = 1_000_000

Value = TypeVar("Value")


@dataclass(frozen=True)
class Entry(Generic[Value]):
    value: Value
    notices: list[Message]
    inputs: dict[str, str]  # the fingerprint of each thing that the computation read


def are_current(inputs: dict[str, str], fingerprint: Callable[[str], str]) -> bool:
    return all(fingerprint(name) == then for name, then in inputs.items())


def name_of(key: Hashable) -> str:
    hash(key)  # refuses frames and arrays, whose repr leaves values out
    return digest(key)


class Cache:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._has_grown = False

    def get(self, name: str, fingerprint: Callable[[str], str]) -> Entry[pl.DataFrame] | None:
        """None if the entry is missing or damaged, or if any of its inputs has changed."""
        file = self._file(name)
        try:
            with file.open("rb") as content:
                checksum, head, frame = content.read(_CHECKSUM_BYTES), content.readline(), content.read()
        except OSError:
            return None
        if _checksum(head, frame) != checksum:
            return None
        inputs, notices = json.loads(head)
        if not are_current(inputs, fingerprint):
            return None
        with suppress(OSError):
            os.utime(file)
        return Entry(_read(frame), decode(notices), inputs)

    def put(self, name: str, entry: Entry[pl.DataFrame]) -> None:
        head = json.dumps([entry.inputs, encode(*entry.notices)]).encode() + b"\n"
        frame = _written(entry.value)
        draft = self._folder / f"{uuid4().hex}.tmp"
        # A folder that cannot be written to still answers, only more slowly.
        with suppress(OSError):
            self._folder.mkdir(exist_ok=True)
            self._has_grown = True
            draft.write_bytes(b"".join((_checksum(head, frame), head, frame)))
            draft.replace(self._file(name))

    def trim(self) -> None:
        """Drop the entries that were used longest ago, until the rest fit in MOST_BYTES."""
        if not self._has_grown:
            return
        self._has_grown, files, total = False, [], 0
        with suppress(OSError):
            for file in list(os.scandir(self._folder)):
                if file.is_dir():  # an earlier release's
                    shutil.rmtree(file, ignore_errors=True)
                else:
                    with suppress(OSError):
                        files.append((file.stat().st_mtime_ns, file.stat().st_size, file.path))
        for _used, size, path in sorted(files, reverse=True):
            if (total := total + max(size, _BLOCK_BYTES)) > MOST_BYTES:
                with suppress(OSError):
                    Path(path).unlink()

    def _file(self, name: str) -> Path:
        return self._folder / f"{name}.arrow"


def _written(frame: pl.DataFrame) -> bytes:
    """Arrow's files are written by all the cores, and its streams with far less to set up."""
    write = frame.write_ipc if frame.estimated_size() > _LARGE_BYTES else frame.write_ipc_stream
    return write(None, compression="lz4").getvalue()


def _read(content: bytes) -> pl.DataFrame:
    return pl.read_ipc(content) if content.startswith(b"ARROW1") else pl.read_ipc_stream(content)


def _checksum(head: bytes, frame: bytes) -> bytes:
    return hashlib.sha256(head + hashlib.sha256(frame).digest()).digest()
