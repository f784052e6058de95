"""While the dashboard runs, a process of low priority works out what its pages open with."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from gridrel import Workspace
from gridrel.model.errors import GridrelError
from gridrel.workspace.prepared import change_times, is_large, prepare_pages

_SECONDS_BETWEEN_LOOKS = 5


def keep_prepared(path: Path) -> None:
    """Prepare now, and after each load or change of settings. It never returns."""
    prepared: list[int] = []
    while True:
        time.sleep(_SECONDS_BETWEEN_LOOKS)
        # The pages say what is wrong with a workspace.
        with suppress(GridrelError, OSError):
            if (now := change_times(path)) != prepared:
                prepared = now
                if is_large(Workspace(path, on_notice=lambda _notice: None)):
                    _prepare_apart(path)


def _prepare_apart(path: Path) -> None:
    subprocess.run(
        [sys.executable, "-P", "-m", __name__, str(path)],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),
        check=False,
    )


def _end_if_the_server_has(_step: str) -> None:
    """Nobody reads the pipe then."""
    try:
        os.write(sys.stdout.fileno(), b".")
    except OSError:
        os._exit(0)


if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(19)
    prepare_pages(Workspace(sys.argv[1], on_progress=_end_if_the_server_has))
