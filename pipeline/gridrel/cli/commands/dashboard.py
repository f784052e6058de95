from typing import Annotated

import typer

from gridrel.cli import options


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
