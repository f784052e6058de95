"""Ctrl+C ends quietly, whichever library meets it and whatever error that library makes of it."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

EXIT_CODE = 130
_presses: list[int] = []


@contextmanager
def quiet_interrupts() -> Iterator[None]:
    def interrupt(number: int, _frame: FrameType | None) -> None:
        _presses.append(number)
        if len(_presses) > 1:
            os._exit(EXIT_CODE)  # the warehouse is never written in place, so this is safe
        raise KeyboardInterrupt

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        exit_if_interrupted()


def exit_if_interrupted() -> None:
    if _presses:
        sys.exit(EXIT_CODE)
