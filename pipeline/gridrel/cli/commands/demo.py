from pathlib import Path
from typing import Annotated

import typer

from gridrel.cli.output import say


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
