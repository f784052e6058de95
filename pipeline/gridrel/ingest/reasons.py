"""The row reasons, notices and limits that the warehouse stores, as messages again."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

import polars as pl

from gridrel.model.messages import Message, templates, verbatim

# The English sentence, the code, and the arguments as JSON. Before format 3 there was only the sentence.
REASON_COLUMNS = ("reason", "reason_code", "reason_arguments")

_TEXT_ARGUMENT = r'("\w+"):("(?:[^"\\]|\\.)*"),?'


def encoded_reasons(stored: pl.DataFrame) -> pl.Series:
    """`reason` as encoded messages, from a frame that has the REASON_COLUMNS."""
    # Rows can be millions, and their arguments are all text: that JSON is rearranged without being parsed.
    openings = {code: Message(code).encoded.removesuffix("]}") for code in templates()}
    arguments = pl.col("reason_arguments").fill_null("").str.strip_chars("{}")
    pairs = arguments.str.replace_all(_TEXT_ARGUMENT, "[$1, $2], ").str.strip_suffix(", ")
    cell = pl.col("reason_code").replace_strict(openings, default=None, return_dtype=pl.String) + pairs + "]}"
    cells = stored.select(reason=pl.when(arguments.str.contains(f"^({_TEXT_ARGUMENT})*$")).then(cell))[
        "reason"
    ]
    rest = (cells.is_null() & stored["reason"].is_not_null()).arg_true()
    others = [_stored_message(*row).encoded for row in stored.select(REASON_COLUMNS)[rest].iter_rows()]
    return cells.scatter(rest, pl.Series(others, dtype=pl.String))


def limit_messages(stored: Iterable[Mapping[str, Any]]) -> list[Message]:
    """The `limits` fact as messages. A limit from before format 3 is known by its English sentence."""
    codes = {template: code for code, template in templates().items()}
    rows = ([limit[name] for name in REASON_COLUMNS] for limit in stored)
    messages = (_stored_message(text, code or codes.get(text), arguments) for text, code, arguments in rows)
    return list(dict.fromkeys(messages))


def _stored_message(text: str, code: str | None, arguments: str | None) -> Message:
    def rebuilt(code: Any, arguments: dict[str, Any]) -> Message:
        inner = {name: rebuilt(**value) for name, value in arguments.items() if isinstance(value, dict)}
        return Message(code, **arguments | inner)

    try:
        message = rebuilt(code, json.loads(arguments or "{}"))
        str(message)
    except KeyError:  # no code, or one that this release cannot word
        return verbatim(text)
    return message
