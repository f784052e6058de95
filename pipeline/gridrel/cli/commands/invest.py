from pathlib import Path
from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame

_BRIEF = (
    "rank", "measure", "npv", "irr", "profitability_index", "payback_years", "chance_pays",
    "equivalent_capacity_mw", "currency",
)  # fmt: skip


def invest(
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE]...", help="Measure files or folders; by default studies/measures."),
    ] = None,
    show: options.ShowOption = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Rank remedies by NPV, with IRR, payback and the chance that each pays.

    \b
    --show flows        costs, benefits and present value, a row a year
    --show sensitivity  the NPV as each input moves down and up

    \b
    gridrel invest
    gridrel invest new-boiler-tubes.toml --show sensitivity
    """
    frame = open_workspace(workspace).invest(*files or (), show=show)
    print_frame(frame, output_format, brief=None if show else _BRIEF)
