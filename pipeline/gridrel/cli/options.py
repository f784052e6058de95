"""The options that commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


WorkspaceOption = Annotated[
    Path,
    typer.Option(
        "--workspace", "-w", envvar="GRIDREL_WORKSPACE", metavar="DIR", show_default=False,
        help="The workspace folder; by default the current one.",
    ),
]  # fmt: skip
FormatOption = Annotated[Format, typer.Option("--format", help="How to print the table.")]
StrictOption = Annotated[bool, typer.Option("--strict", help="Store nothing if any row is rejected.")]
NotesOption = Annotated[bool, typer.Option("--notes", help="Also print the notes on the method.")]
CopyRulesOption = Annotated[
    bool, typer.Option("--copy-rules", help="Put the shipped fuzzy rules in rules/, to edit.")
]
ShowOption = Annotated[
    str | None, typer.Option("--show", metavar="NAME", help="One of the tables listed below.")
]

HERE = Path()
