"""Tells a damaged warehouse from other faults. DuckDB finds the damage only when a query reads that block."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message

_HEADER_BYTES, _BLOCK_BYTES = 3 * 4096, 256 * 1024
_SIGNS = re.compile(
    "Corrupt database file|Could not read enough bytes|not a valid DuckDB database|Failed to deserialize"
)


class DamagedWarehouseError(GridrelError):
    def __init__(self, path: Path) -> None:
        super().__init__(Message("damaged_warehouse", path=path))


def check_length(path: Path) -> None:
    """A file that was copied only in part may still answer some questions. A whole one has whole blocks."""
    if (path.stat().st_size - _HEADER_BYTES) % _BLOCK_BYTES:
        raise DamagedWarehouseError(path)


@contextmanager
def damage_named(path: Path) -> Iterator[None]:
    """Whatever error the damage has become on its way up, it is called damage."""
    try:
        yield
    except DamagedWarehouseError:
        raise
    except Exception as error:
        cause: BaseException | None = error
        while cause is not None:
            if _SIGNS.search(str(cause)):
                raise DamagedWarehouseError(path) from error
            cause = cause.__cause__ or cause.__context__
        raise
