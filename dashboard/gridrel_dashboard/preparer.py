"""While the dashboard runs, a process of low priority works out what its pages open with."""

import os
import subprocess
import sys
import threading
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
                if is_large(_quiet(path)):
                    _prepare_apart(path)


def _prepare_apart(path: Path) -> None:
    command = [sys.executable, "-P", "-m", __name__, str(path)]
    idle = getattr(subprocess, "IDLE_PRIORITY_CLASS", 0)
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, creationflags=idle, stderr=subprocess.DEVNULL
    ) as process:
        process.wait()


def _quiet(path: Path) -> Workspace:
    return Workspace(path, on_notice=lambda _notice: None)


def _end_with_the_server() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(19)
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    prepare_pages(_quiet(Path(sys.argv[1])))
