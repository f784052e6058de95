"""DuckDB instances with no file of their own. Starting one takes as long as several queries."""

import atexit
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

import duckdb

# DuckDB spills to disk past this; with the reader and allocator slack, the process stays under 4 GB.
MEMORY_LIMIT = "1150MB"
_MOST_IDLE = 2

_idle: list[duckdb.DuckDBPyConnection] = []


@contextmanager
def connected(*, is_read_only: bool) -> Iterator[duckdb.DuckDBPyConnection]:
    """No other connection shares its instance, so it can never be served a file that has been replaced."""
    engine = _idle_or_new() if is_read_only else _new(is_for_writing=True)
    connection = engine.cursor()
    try:
        connection.execute("set enable_progress_bar = false")
        if not is_read_only:
            # Packing doubles takes a twentieth of a large load, and saves only a sixth of the file.
            connection.execute("set disabled_compression_methods = 'alp,alprd'")
        yield connection
    finally:
        with suppress(duckdb.Error):
            connection.close()
        if is_read_only and len(_idle) < _MOST_IDLE and _is_made_ready(engine):
            _idle.append(engine)
        else:
            with suppress(duckdb.Error):
                engine.close()


@atexit.register
def _close_idle() -> None:
    """An instance removes its temporary folder only when it is closed."""
    while _idle:
        _idle.pop().close()


def _idle_or_new() -> duckdb.DuckDBPyConnection:
    try:
        return _idle.pop()
    except IndexError:
        return _new()


def _new(*, is_for_writing: bool = False) -> duckdb.DuckDBPyConnection:
    return duckdb.connect(
        config={
            "autoinstall_known_extensions": False,
            "memory_limit": MEMORY_LIMIT,
            "allocator_background_threads": is_for_writing,
            "temp_directory": str(Path(tempfile.gettempdir()) / f"gridrel-{uuid4().hex}"),
        }
    )


def _is_made_ready(engine: duckdb.DuckDBPyConnection) -> bool:
    """Lets go of the file. An instance that has broken down, or was locked by `sql`, refuses this."""
    try:
        engine.execute(f"detach warehouse; set memory_limit = '{MEMORY_LIMIT}'")
    except duckdb.Error:
        return False
    return True
