"""The warehouse file. It is never written in place: a writer changes a copy and renames it over the
original, so readers are not locked out and a crash or a full disk leaves the last good file."""

import os
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message
from gridrel.warehouse.engines import connected
from gridrel.warehouse.integrity import check_length
from gridrel.warehouse.migrations import migrate, start_format, stored_format
from gridrel.warehouse.store import Store

WRITER_WAIT_S = 600
SWAP_WAIT_S = 120


class Database:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._draft = path.with_name(f".{path.name}.new")
        self._swap_marker = path.with_name(f".{path.name}.swap")

    @contextmanager
    def reading(self) -> Iterator[Store]:
        """A consistent view of the file as it is now. Keep it short: on Windows it delays a writer."""
        self._give_way_to_writer()
        check_length(self.path)
        with self._attached(self.path, is_read_only=True) as store:
            stored_format(store, str(self.path))
            yield store

    @contextmanager
    def writing(self, on_wait: Callable[[Message], None]) -> Iterator[Store]:
        """All of the block's changes, or none of them. A second writer waits its turn."""
        try:
            with self._writer_lock(on_wait):
                try:
                    with self._open_draft() as store:
                        yield store
                    self._swap_in()
                finally:
                    self._discard_draft()
        except (OSError, duckdb.IOException, duckdb.FatalException, duckdb.TransactionException) as error:
            raise GridrelError(
                f"{self.path} could not be written: {error}. Nothing was changed. "
                "Check the free disk space and your right to write to the folder, then try again."
            ) from error
        except duckdb.OutOfMemoryException as error:
            raise GridrelError(
                f"{self.path} could not be written: memory or temporary disk space ran out. Nothing was "
                "changed. Free some, or load fewer files at a time."
            ) from error

    @contextmanager
    def _open_draft(self) -> Iterator[Store]:
        self._discard_draft()
        is_new = not self.path.exists()
        if not is_new:
            check_length(self.path)
            shutil.copyfile(self.path, self._draft)
        with self._attached(self._draft, is_read_only=False) as store:
            if is_new:
                start_format(store)
            migrate(store, str(self.path))
            # One transaction, so that data is compressed and written once.
            store.connection.begin()
            yield store
            store.connection.commit()
            store.connection.execute("checkpoint warehouse")

    @contextmanager
    def _attached(self, file: Path, *, is_read_only: bool) -> Iterator[Store]:
        with connected(is_read_only=is_read_only) as connection:
            quoted = str(file).replace("'", "''")
            options = "type duckdb, read_only" if is_read_only else "type duckdb, storage_version 'v1.4.0'"
            try:
                connection.execute(f"attach '{quoted}' as warehouse ({options}); use warehouse")
            except duckdb.Error as error:
                if not file.exists() or not self.path.exists():
                    raise OSError(error) from error
                raise GridrelError(
                    f"{self.path} cannot be opened: {error}. Close any program that has it open for writing."
                ) from error
            yield Store(connection)

    @contextmanager
    def _writer_lock(self, on_wait: Callable[[Message], None]) -> Iterator[None]:
        from filelock import FileLock, Timeout

        lock = FileLock(self.path.with_name(f".{self.path.name}.lock"))
        try:
            try:
                lock.acquire(timeout=0.5)
            except Timeout:
                on_wait(Message("waiting_for_writer"))
                lock.acquire(timeout=WRITER_WAIT_S)
        except Timeout as error:
            raise GridrelError(
                f"{self.path} is still being written by another gridrel. Try again when it has finished."
            ) from error
        try:
            yield
        finally:
            lock.release()

    def _swap_in(self) -> None:
        with self._draft.open("r+b") as draft:
            os.fsync(draft.fileno())
        if self.path.exists():
            with suppress(OSError):
                shutil.copymode(self.path, self._draft)
        deadline = time.monotonic() + SWAP_WAIT_S
        while True:
            try:
                self._draft.replace(self.path)
                return
            except PermissionError as error:
                # Windows will not rename over an open file: ask new readers to wait for the old to finish.
                if time.monotonic() > deadline:
                    raise GridrelError(
                        f"{self.path} is held open by another program. Nothing was changed. "
                        "Close that program and try again."
                    ) from error
                self._swap_marker.touch()
                time.sleep(0.05)

    def _give_way_to_writer(self) -> None:
        # A marker that is no longer being touched was left by a writer that died.
        with suppress(OSError):
            while abs(time.time() - self._swap_marker.stat().st_mtime) < 2:
                time.sleep(0.05)

    def _discard_draft(self) -> None:
        for leftover in (self._draft, self._draft.with_name(f"{self._draft.name}.wal"), self._swap_marker):
            leftover.unlink(missing_ok=True)
