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
FromOption = Annotated[str | None, typer.Option("--from", metavar="DATE", help="First year, month or day.")]
ToOption = Annotated[
    str | None, typer.Option("--to", metavar="DATE", help="Last year, month or day, included.")
]
ClassOption = Annotated[
    list[str] | None, typer.Option("--class", metavar="NAME", help="Only this class; repeats.")
]
PlantOption = Annotated[
    list[str] | None, typer.Option("--plant", metavar="NAME", help="Only this plant; repeats.")
]
AssetOption = Annotated[
    list[str] | None, typer.Option("--asset", metavar="ID", help="Only this asset; repeats.")
]
StrictOption = Annotated[bool, typer.Option("--strict", help="Store nothing if any row is rejected.")]
MonthlyOption = Annotated[bool, typer.Option("--monthly", help="A row for each month.")]
ShowOption = Annotated[
    str | None, typer.Option("--show", metavar="NAME", help="A detail table, as listed above.")
]

HERE = Path()
