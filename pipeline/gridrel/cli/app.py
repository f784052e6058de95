"""The gridrel command: gathers its subcommands, and turns errors into messages and exit codes."""

import functools
import gc
import io
import os
import sys
from collections.abc import Callable
from typing import Annotated, Any

import typer

from gridrel.analysis.catalogue import QUESTIONS
from gridrel.cli import commands
from gridrel.cli.interrupts import exit_if_interrupted, quiet_interrupts
from gridrel.cli.output import say
from gridrel.cli.questions import add_question
from gridrel.model.errors import GridrelError, UsageError
from gridrel.model.version import VERSION

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"gridrel {VERSION}")
        raise typer.Exit


@app.callback()
def _gridrel(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Outage logs in; availability, failure rates, reserve, damage and risk out.

    \b
    Try it:        gridrel demo
    Your own log:  gridrel load outages.xlsx --tz Europe/Kyiv
                   gridrel dashboard
    """


def _with_exit_codes(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def run(*arguments: Any, **options: Any) -> None:
        try:
            command(*arguments, **options)
        except GridrelError as error:
            exit_if_interrupted()
            say(f"Error: {error}")
            raise typer.Exit(2 if isinstance(error, UsageError) else 1) from error

    return run


# In the order of the work: load, ask, publish.
_command: Callable[..., None]
for _command in (
    commands.demo,
    commands.init,
    commands.load,
    commands.refresh,
    commands.undo,
    commands.confirm,
):
    app.command()(_with_exit_codes(_command))
for _question in QUESTIONS:
    add_question(app, _question, _with_exit_codes)
for _command in (commands.report, commands.dashboard, commands.sql, commands.export):
    app.command()(_with_exit_codes(_command))


def main() -> None:
    # Windows would write redirected output in its code page, which lacks λ and most names.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # A quick question is mostly start-up, where the search for pydantic's plugins and the garbage
    # collector's passes over freshly imported modules both come to nothing.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    gc.set_threshold(200_000)
    # The matrices here are small, so waking threads for each product costs more than it saves.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        with quiet_interrupts():
            app(prog_name="gridrel")
    except Exception as error:
        if os.environ.get("GRIDREL_DEBUG"):
            raise
        say(
            f"Error: gridrel failed unexpectedly ({type(error).__name__}: {error}). Please report this, "
            "with the output of the same command run with GRIDREL_DEBUG=1."
        )
        sys.exit(1)
    finally:
        gc.freeze()
