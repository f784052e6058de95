"""Computed frames on disk, each with what it was computed from. The folder is safe to delete."""

import hashlib
import json
import os
import shutil
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from uuid import uuid4

import polars as pl

from gridrel.model.digests import digest
from gridrel.model.messages import Message, decode, encode

MOST_BYTES = 500_000_000
_BLOCK_BYTES = 4096  # what even the smallest file takes
_CHECKSUM_BYTES = 32


@dataclass(frozen=True)
class Entry:
    frame: pl.DataFrame
    notices: list[Message]
    inputs: dict[str, str]  # the fingerprint of each thing that the computation read


class Cache:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._has_grown = False

    def get(self, key: Hashable, fingerprint: Callable[[str], str]) -> Entry | None:
        """None if the entry is missing or damaged, or if any of its inputs has changed."""
        file = self._file(key)
        try:
            content = memoryview(file.read_bytes())
        except OSError:
            return None
        checksum, body = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        if hashlib.sha256(body).digest() != checksum:
            return None
        head, _mark, frame = body.tobytes().partition(b"\n")
        inputs, notices = json.loads(head)
        if any(fingerprint(name) != then for name, then in inputs.items()):
            return None
        with suppress(OSError):
            os.utime(file)
        return Entry(pl.read_ipc(frame), decode(notices), inputs)

    def put(self, key: Hashable, entry: Entry) -> None:
        head = json.dumps([entry.inputs, encode(*entry.notices)]).encode()
        body = head + b"\n" + entry.frame.write_ipc(None, compression="lz4").getvalue()
        draft = self._folder / f"{uuid4().hex}.tmp"
        # A folder that cannot be written to still answers, only more slowly.
        with suppress(OSError):
            self._folder.mkdir(exist_ok=True)
            self._has_grown = True
            draft.write_bytes(hashlib.sha256(body).digest() + body)
            draft.replace(self._file(key))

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

    def _file(self, key: Hashable) -> Path:
        hash(key)  # refuses frames and arrays, whose repr leaves values out
        return self._folder / f"{digest(key)}.arrow"
