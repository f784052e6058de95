"""Write docs/reference/tables.md from the declared questions and tables: python -m tests.manual"""

import inspect
from collections import defaultdict
from dataclasses import MISSING
from pathlib import Path

from gridrel.analysis.catalogue import QUESTIONS, tables_of
from gridrel.model.tables import CURRENCY

PAGE = Path(__file__).parent.parent / "docs" / "reference" / "tables.md"

_HEAD = """# Every option, table and key

This page is made from the declarations in the source. The methods are in each topic's own page.

`--show` picks a table. A key marked ± has two more beside it, `…_low` and `…_high`: the ends of its 95%
interval, unless the topic's page gives another level. A key in brackets comes only with some options. A share
runs from 0 to 1, money is in the currency of the settings, and what the data cannot support is null.
"""
_TYPES = {"percent": "share", "month": "month", "figure": "as `figure`"}


def reference():
    return "\n".join([_HEAD, *map(_command, QUESTIONS)])


def _command(question):
    tables = list(tables_of(question))
    summary = inspect.cleandoc(question.__doc__).splitlines()[0]
    parts = [f"## {question.command()}\n", f"{summary}\n"]
    if options := list(map(_option, question.parameters())):
        parts.append(_grid(("Option", "In Python", "Meaning"), options))
    shows = [(_show(table), table.about, _keys(table)) for table in tables]
    parts += [
        _grid(("`--show`", "Table", "Keys"), shows),
        _grid(("Key", "Label", "Type", "Meaning"), _meanings(tables)),
    ]
    return "\n".join(parts)


def _option(parameter):
    notes = [parameter.option.help]
    if parameter.choices:
        notes.append(f"One of {_codes(parameter.choices)}.")
    if parameter.option.within:
        notes.append(f"It is {parameter.option.within}.")
    if parameter.default is not MISSING and parameter.default and parameter.type is not bool:
        default = parameter.default if parameter.repeats else [parameter.default]
        notes.append(f"By default {_codes(default)}.")
    if parameter.repeats:
        notes.append("It can be repeated.")
    return f"`{parameter.flag}`", f"`{parameter.name}`", " ".join(notes)


def _show(table):
    return f"`{table.show}`" if table.show else "(default)"


def _keys(table):
    return ", ".join(
        (f"(`{name}`)" if column.is_optional else f"`{name}`")
        + ("±" if f"{name}_low" in table.columns else "")
        for name, column in table.columns.items()
        if not column.end
    )


def _meanings(tables):
    """A row for each key; one that means another thing in another table says in which."""
    uses = defaultdict(lambda: defaultdict(list))
    for table in tables:
        for name, column in table.columns.items():
            if not column.end:
                uses[name][_described(column)].append(_show(table))
    for name, senses in uses.items():
        for described, shows in senses.items():
            where = f" in {', '.join(dict.fromkeys(shows))}" if len(senses) > 1 else ""
            yield f"`{name}`{where}", *described


def _described(column):
    quantity = column.quantity
    kind = (
        "money" if quantity.unit == CURRENCY else quantity.unit or _TYPES.get(quantity.style, quantity.type)
    )
    values = f" Values: {_codes(column.words)}." if len(column.words) > 1 else ""
    return column.label, kind, column.meaning + values


def _codes(values):
    return ", ".join(f"`{value}`" for value in values)


def _grid(header, rows):
    lines = (header, ["---"] * len(header), *rows)
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
