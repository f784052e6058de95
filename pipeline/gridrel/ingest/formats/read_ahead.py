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
_FILES_AHEAD = 6
_SMALL_BYTES = 2_000_000


def with_workbooks_opened(
    paths: Iterable[Path], settings: InputSettings, known_sheets: set[str]
) -> Iterator[tuple[Path, list[Grid] | None]]:
    """Each path in order, with its sheets if it is a small, sound workbook."""

    def sheets(path: Path) -> list[Grid] | None:
        try:
            if path.suffix.lower() != ".xlsx" or path.stat().st_size > _SMALL_BYTES:
                return None
            with open_grids(path, settings, known_sheets) as grids:
                return grids if all(grid.sheet is not None for grid in grids) else None
        except (GridrelError, OSError):
            return None  # the caller meets the fault in its turn, and words it in its own language

    waiting: deque[tuple[Path, Future[list[Grid] | None]]] = deque()
    with ThreadPoolExecutor(_THREADS) as pool:
        for path in paths:
            waiting.append((path, pool.submit(sheets, path)))
            if len(waiting) > _FILES_AHEAD:
                first, opened = waiting.popleft()
                yield first, opened.result()
        for path, opened in waiting:
            yield path, opened.result()
