"""Tables go to standard output; notices and progress to standard error."""

import json
import math
import sys
import time
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from gridrel.cli.options import Format

if TYPE_CHECKING:
    import polars as pl

    from gridrel.analysis.core.table import Table
    from gridrel.model.answer import Answer
    from gridrel.workspace.api import Workspace
    from gridrel.workspace.base import Notice

QUIET_START_S = 2
_FEW_NOTICES = 3


def open_workspace(path: Path) -> "Workspace":
    from gridrel.workspace.api import Workspace

    return Workspace(path, on_notice=say, on_progress=_progress_printer())


def say(text: str) -> None:
    from gridrel.cli.text_table import printable

    print(printable(text, keep="\n"), file=sys.stderr)


def say_ranked(notices: "list[Notice]", *, is_whole: bool) -> None:
    """The weightiest first. Notes on the method give way when there is much to say; no other notice does."""
    from gridrel.workspace.base import ranked

    ordered = ranked(notices)
    count = len(ordered) if is_whole else max(sum(not each.is_minor for each in ordered), _FEW_NOTICES)
    count += len(ordered) == count + 1  # one line is as short as its count
    for notice in ordered[:count]:
        say(notice)
    if len(ordered) > count:
        say(f"Notes on the method: {len(ordered) - count} more. Add --notes to read them.")


def print_answer(table: "Table[...]", answer: "Answer", output_format: Format) -> None:
    if output_format is not Format.table:
        return print_frame(answer.frame, output_format)
    from gridrel.cli.layouts import terminal_text

    text, hint = terminal_text(table, answer)
    print(text)
    if hint:
        say(hint)


def print_frame(frame: "pl.DataFrame", output_format: Format) -> None:
    if output_format is Format.json:
        rows = ({key: _defined(value) for key, value in row.items()} for row in frame.iter_rows(named=True))
        lines = (json.dumps(row, ensure_ascii=False, default=_json_text) for row in rows)
        print("[" + ",\n ".join(lines) + "]")
    elif output_format is Format.csv:
        from gridrel.model.safe_csv import safe_csv

        sys.stdout.write(safe_csv(frame))
    else:
        from gridrel.cli.text_table import text_table

        print(text_table(frame))


def _defined(value: object) -> object:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _json_text(value: object) -> str:
    return value.isoformat() if isinstance(value, date) else str(value)


def _progress_printer() -> Callable[[str], None]:
    """Work that ends quickly prints nothing; longer work, a line a second at most."""
    next_time = time.monotonic() + QUIET_START_S

    def show(step: str) -> None:
        nonlocal next_time
        if time.monotonic() >= next_time:
            next_time = time.monotonic() + 1
            say(f"{step}...")

    return show
