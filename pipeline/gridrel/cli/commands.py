"""The commands that are no question. Heavy imports stay inside the command, so that --help is quick."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame, say


def demo(
    serve: Annotated[bool, typer.Option(help="Open the dashboard once the demo is built.")] = True,
    port: Annotated[
        int | None,
        typer.Option(min=1, max=65535, help="The dashboard's port; by default the first free from 8501."),
    ] = None,
    workspace: Annotated[
        Path,
        typer.Option(
            "--workspace", "-w", envvar="GRIDREL_WORKSPACE", metavar="DIR", help="A new or empty folder."
        ),
    ] = Path("demo-workspace"),
) -> None:
    """Build a workspace of synthetic data and show its dashboard.

    \b
    gridrel demo
    gridrel demo --no-serve -w trial
    """
    from gridrel.demo.build import build_demo

    say(f"Building the demo in {workspace}: six years of an invented utility, all of it synthetic...")
    built = build_demo(workspace.expanduser())
    folder = f'"{workspace}"' if " " in str(workspace) else workspace
    say(f"The demo is ready. For its monthly report, run: gridrel report -w {folder}")
    if serve:
        from gridrel_dashboard.launcher import serve as serve_dashboard

        serve_dashboard(built.path, port=port)


def init(
    tz: Annotated[
        str | None, typer.Option(metavar="ZONE", help="The zone in which months are counted.")
    ] = None,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Start a workspace: settings, and folders for files and reports.

    \b
    gridrel init --tz Europe/Kyiv
    """
    opened = open_workspace(workspace)
    opened.init(tz=tz)
    say(f"Put exports in {opened.path / 'inbox'} and run `gridrel refresh`.")


def load(
    paths: Annotated[list[Path], typer.Argument(help="Files, folders or zips.")],
    profile: Annotated[
        str | None, typer.Option(metavar="NAME|FILE", help="How the source's columns map.")
    ] = None,
    tz: Annotated[
        str | None, typer.Option(metavar="ZONE", help="The zone of the files' local times.")
    ] = None,
    kind: Annotated[str | None, typer.Option(metavar="NAME", help="events, assets, demand, ...")] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show how it would be read; store nothing.")
    ] = False,
    strict: options.StrictOption = False,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Load outage logs, registers and other field data.

    \b
    gridrel load outages.xlsx assets.csv --tz Europe/Kyiv
    gridrel load journal.csv --dry-run
    """
    frame = open_workspace(workspace).load(
        *paths, profile=profile, tz=tz, kind=kind, dry_run=dry_run, strict=strict
    )
    print_frame(frame, output_format)


def refresh(
    strict: options.StrictOption = False,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Load what is new in inbox/ and refit the statistics.

    \b
    gridrel refresh
    """
    print_frame(open_workspace(workspace).refresh(strict=strict), output_format)


def undo(
    load: Annotated[int, typer.Argument(max=2**31 - 1, help="Its number, from `gridrel loads`.")],
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Reverse one load; later loads stay.

    \b
    gridrel undo 7
    """
    print_frame(open_workspace(workspace).undo(load), output_format)


def confirm(
    file: Annotated[str, typer.Argument(help="The file's name, as `gridrel quality` gives it.")],
    rows: Annotated[list[int], typer.Argument(max=2**31 - 1, min=0, help="The numbers of its rows.")],
    sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The sheet, if several have the row.")
    ] = None,
    load: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=2**31 - 1, help="The load, if several have the row.")
    ] = None,
    remark: Annotated[str | None, typer.Option(metavar="TEXT", help="Who checked it, and how.")] = None,
    withdraw: Annotated[bool, typer.Option("--withdraw", help="Take a confirmation back.")] = False,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Say that a doubted row was checked and is right.

    \b
    gridrel confirm log.xlsx 8 --remark "The rotor was rewound"
    """
    frame = open_workspace(workspace).confirm(
        file, *rows, sheet=sheet, load=load, remark=remark, withdraw=withdraw
    )
    print_frame(frame, output_format)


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
    docx: Annotated[bool, typer.Option("--docx", help="Also write it for Word.")] = False,
    draft: Annotated[
        bool, typer.Option("--draft", help="Write to reports/drafts, and record nothing.")
    ] = False,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Write the monthly report into reports/, as HTML and xlsx, and print the paths.

    \b
    gridrel report
    gridrel report --month 2024-03 --pdf --docx
    gridrel report --plant "North TPP" --lang uk
    """
    from gridrel.report.write import write_report

    opened = open_workspace(workspace)
    folder = opened.path / "reports" / "drafts" if draft else None
    for plant in plants or (None,):
        paths = write_report(
            opened,
            month,
            plant=plant,
            language=language and language.value,
            pdf=pdf,
            docx=docx,
            folder=folder,
        )
        print(*paths, sep="\n")


def dashboard(
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="By default the first free one from 8501.")
    ] = None,
    host: Annotated[
        str, typer.Option(help="The address to listen on. On any but loopback it is read-only by default.")
    ] = "127.0.0.1",
    browser: Annotated[bool, typer.Option(help="Open it in a browser when run from a terminal.")] = True,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Serve the dashboard until Ctrl+C.

    \b
    gridrel dashboard
    gridrel dashboard --host 0.0.0.0 --port 8080 --no-browser
    """
    from gridrel_dashboard.launcher import serve

    serve(workspace, host, port, open_browser=browser)


def sql(
    query: Annotated[str, typer.Argument(help="One SELECT, in DuckDB's SQL.")],
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Query the warehouse, read-only.

    \b
    gridrel sql "select cause, count(*) from core.events group by cause"
    """
    print_frame(open_workspace(workspace).sql(query), output_format)


class ExportFormat(StrEnum):
    parquet = "parquet"
    csv = "csv"
    json = "json"


def export(
    folder: Annotated[Path, typer.Argument(help="Where to write a file a table.")],
    output_format: Annotated[
        ExportFormat,
        typer.Option("--format", help="The files' format; json writes Parquet and lists the files as JSON."),
    ] = ExportFormat.parquet,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """Write the warehouse's tables as Parquet or CSV.

    \b
    gridrel export lakehouse
    gridrel export tables --format csv
    """
    file_format = "csv" if output_format is ExportFormat.csv else "parquet"
    listing = options.Format.json if output_format is ExportFormat.json else options.Format.table
    print_frame(open_workspace(workspace).export(folder, file_format=file_format), listing)
