"""Opens the next small workbooks on other threads: their parser leaves Python free meanwhile."""

from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from gridrel.ingest.formats.containers import open_grids
from gridrel.ingest.formats.grid import Grid
from gridrel.model.errors import GridrelError
from gridrel.model.settings.input import InputSettings

_THREADS = 2
# Far enough ahead to keep the threads busy while a batch is checked and stored.
_FILES_AHEAD = 200
_BYTES_AHEAD = 12_000_000
_SMALL_BYTES = 2_000_000


def with_workbooks_opened(
    paths: Iterable[Path], settings: InputSettings, known_sheets: set[str]
) -> Iterator[tuple[Path, list[Grid] | None]]:
    """Each path in order, with its sheets if it is a small, sound workbook."""

    def sheets(path: Path) -> list[Grid] | None:
        try:
            with open_grids(path, settings, known_sheets) as grids:
                return grids if all(grid.sheet is not None for grid in grids) else None
        except GridrelError:
            return None  # the caller meets the fault in its turn, and words it in its own language

    waiting: deque[tuple[Path, int, Future[list[Grid] | None] | None]] = deque()
    pool, held = ThreadPoolExecutor(_THREADS), 0
    try:
        for path in paths:
            size = _size_if_small_workbook(path)
            waiting.append((path, size, pool.submit(sheets, path) if size else None))
            held += size
            while len(waiting) > _FILES_AHEAD or held > _BYTES_AHEAD:
                first, size, opened = waiting.popleft()
                held -= size
                yield first, opened.result() if opened else None
        while waiting:
            first, _size, opened = waiting.popleft()
            yield first, opened.result() if opened else None
    finally:
        pool.shutdown(cancel_futures=True)


def _size_if_small_workbook(path: Path) -> int:
    try:
        size = path.stat().st_size if path.suffix.lower() == ".xlsx" else 0
    except OSError:
        return 0
    return size if size <= _SMALL_BYTES else 0
