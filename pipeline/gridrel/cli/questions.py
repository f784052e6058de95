"""A command for each question, made from its declaration."""

import inspect
from collections.abc import Callable
from dataclasses import MISSING
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from gridrel.analysis.catalogue import find_table, tables_of
from gridrel.analysis.core.question import Parameter, Question
from gridrel.analysis.risk.questions import RiskQuestion
from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_answer, say, say_ranked


def add_question(
    app: typer.Typer, question: type[Question], wrap: Callable[[Callable[..., None]], Callable[..., None]]
) -> None:
    def command(
        workspace: Path,
        output_format: options.Format,
        show: str | None = None,
        copy_rules: bool = False,
        notes: bool = False,
        **given: Any,
    ) -> None:
        opened = open_workspace(workspace)
        if copy_rules:
            return _copy_rules(opened.path)
        asked = question(**{name: _plain(value) for name, value in given.items()})
        table = find_table(asked, show)
        with opened.session() as session, opened.collect_notices() as notices:
            try:
                answer = table.answer(session, asked)
            finally:
                say_ranked(notices, is_whole=notes or output_format is not options.Format.table)
        return print_answer(table, answer, output_format)

    class WithTables(TyperCommand):
        def format_epilog(self, ctx: Any, formatter: Any) -> None:
            # Listed only when help is asked for, because the tables bring their libraries with them.
            with formatter.section("Tables"):
                tables = tables_of(question)
                formatter.write_dl(
                    [(f"--show {one.show}" if one.show else "(default)", one.about) for one in tables]
                )

    parameters = [
        *map(_parameter, question.parameters()),
        _keyword("show", options.ShowOption, None),
        *([_keyword("copy_rules", options.CopyRulesOption, False)] if question is RiskQuestion else []),
        _keyword("notes", options.NotesOption, False),
        _keyword("output_format", options.FormatOption, options.Format.table),
        _keyword("workspace", options.WorkspaceOption, options.HERE),
    ]
    run = wrap(command)
    vars(run)["__signature__"] = inspect.Signature(parameters)
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    summary, examples = inspect.cleandoc(question.__doc__ or "").split("\n\n")
    app.command(question.command(), cls=WithTables, help=f"{summary}\n\n\b\n{examples}")(run)


def _parameter(declared: Parameter) -> inspect.Parameter:
    option = declared.option
    kind: Any = (
        StrEnum(declared.name, {choice: choice for choice in declared.choices})
        if declared.choices
        else declared.type
    )
    text = (
        f"{option.help} It can be repeated." if declared.repeats and not option.is_argument else option.help
    )
    if option.is_argument:
        described = typer.Argument(metavar=option.metavar, help=text)
    else:
        described = typer.Option(declared.flag, metavar=option.metavar, help=text)
    if declared.repeats:
        return _keyword(declared.name, Annotated[list[kind] | None, described], None)
    default = inspect.Parameter.empty if declared.default is MISSING else declared.default
    return _keyword(declared.name, Annotated[kind | None if default is None else kind, described], default)


def _keyword(name: str, annotation: Any, default: Any) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_plain, value))
    return value.value if isinstance(value, StrEnum) else value


def _copy_rules(workspace: Path) -> None:
    from gridrel.workspace.own_files import copy_rules

    say("\n".join(f"Wrote {path}" for path in copy_rules(workspace)) or "rules/ already has every file.")
