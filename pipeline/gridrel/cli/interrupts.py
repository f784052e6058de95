"""Ctrl+C ends quietly, whichever library meets it and whatever error that library makes of it."""

import os
import signal
import socket
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

EXIT_CODE = 130
_GRACE_S = 1.5
_pressed = threading.Event()


@contextmanager
def quiet_interrupts() -> Iterator[None]:
    def interrupt(*_signal: object) -> None:
        _pressed.set()
        raise KeyboardInterrupt

    # Python handles a signal only between its own steps, but it writes to this socket at once.
    heard, told = socket.socketpair()
    told.setblocking(False)
    signal.set_wakeup_fd(told.fileno())
    signal.signal(signal.SIGINT, interrupt)
    threading.Thread(target=_end_a_long_query, args=[heard], daemon=True).start()
    try:
        yield
    finally:
        signal.set_wakeup_fd(-1)
        told.close()
        exit_if_interrupted()


def exit_if_interrupted() -> None:
    if _pressed.is_set():
        sys.exit(EXIT_CODE)


def _end_a_long_query(heard: socket.socket) -> None:
    with heard:
        while number := heard.recv(1):
            if number[0] == signal.SIGINT:
                time.sleep(_GRACE_S)
                os._exit(EXIT_CODE)  # the warehouse is never written in place, so this is safe
