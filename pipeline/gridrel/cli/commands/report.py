from enum import StrEnum
from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace


class Language(StrEnum):
    en = "en"
    uk = "uk"


def report(
    month: Annotated[
        str | None, typer.Option(metavar="YYYY-MM", help="By default the last complete one.")
    ] = None,
    plants: Annotated[
        list[str] | None,
        typer.Option("--plant", metavar="NAME", help="Only this plant; repeat for a report each."),
    ] = None,
    language: Annotated[
        Language | None, typer.Option("--lang", help="By default the workspace's language.")
    ] = None,
    pdf: Annotated[bool, typer.Option("--pdf", help="Also print it, with Chrome, Edge or Chromium.")] = False,
    draft: Annotated[
        bool, typer.Option("--draft", help="Write to reports/drafts, and record nothing.")
    ] = False,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Write the monthly report into reports/, as HTML and xlsx, and print the paths.

    \b
    gridrel report
    gridrel report --month 2024-03 --pdf
    gridrel report --plant "North TPP" --lang uk
    """
    from gridrel.report.write import write_report

    opened = open_workspace(workspace)
    folder = opened.path / "reports" / "drafts" if draft else None
    for plant in plants or (None,):
        paths = write_report(
            opened, month, plant=plant, language=language and language.value, pdf=pdf, folder=folder
        )
        print(*paths, sep="\n")
