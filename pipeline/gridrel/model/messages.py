"""Notices, notes and row reasons. Each is a code with arguments, and is put into words only when shown.

The English sentence of each code is in data/messages.
"""

import json
import tomllib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from functools import cache
from importlib import resources
from pathlib import PurePath
from string import Formatter
from typing import Any, Literal

from gridrel.model import formats
from gridrel.model.controls import CONTROLS
from gridrel.model.language import _, current_outlet
from gridrel.model.settings.labels import labels_of

MOST_LISTED = 6
RANKS = ("first", "usual", "last")

# What a template may name after a colon, beside Python's own formats: "{day:day}".
_STYLES: dict[str, Callable[[Any], str]] = {
    "amount": formats.amount,
    "count": formats.number,
    "day": formats.day,
    "lines": lambda lines: "\n".join(map(str, lines)),
    "month": lambda month: formats.month(month, short=True),
    "percent": lambda share: formats.percent(share, 0),
    "precise": lambda value: formats.significant(value, 4),
    "rough": lambda value: formats.significant(value, 2),
    "setting": lambda keys: _settings_named(keys),
}


@dataclass(frozen=True)
class Sentence:
    """What is so, and then the remedy for each outlet. Only the terminal's may name a flag or a key."""

    text: str = ""
    terminal: str = ""  # never translated
    page: str = ""  # for the dashboard and the report
    control: str = ""  # where in the dashboard it is mended
    rank: Literal["first", "usual", "last"] = "usual"  # among the notices of one answer

    @property
    def template(self) -> str:
        """For the present reader."""
        outlet = current_outlet()
        pointer = CONTROLS[self.control].pointer if self.control and outlet == "page" else ""
        remedy = self.terminal if outlet == "terminal" else _(self.page)
        return " ".join(filter(None, (_(self.text), remedy, pointer)))


@cache
def sentences() -> dict[str, Sentence]:
    files = (resources.files("gridrel_data") / "messages").iterdir()
    return {code: sentence for file in files for code, sentence in read_sentences(file.read_text("utf-8"))}


def read_sentences(text: str) -> Iterable[tuple[str, Sentence]]:
    for code, parts in tomllib.loads(text).items():
        yield code, Sentence(parts) if isinstance(parts, str) else Sentence(**parts)


@cache
def templates() -> dict[str, str]:
    """The English sentence of every code, as a terminal shows it and the warehouse stores it."""
    return {code: f"{each.text} {each.terminal}".strip() for code, each in sentences().items()}


def rank_of(code: str) -> int:
    return RANKS.index(sentences().get(code, Sentence()).rank)


class Message:
    """`Message("gaps", count=3)`; `str()` words it.

    An argument is text, a number, a date, another message, or a sequence of these. Floats and dates
    are written as the reader's language writes them, and a sequence with commas.
    """

    def __init__(self, code: str, /, **arguments: Any) -> None:
        self.code, self.arguments = code, arguments

    def __str__(self) -> str:
        return _Wording().format(sentences()[self.code].template, **self.arguments)

    def __repr__(self) -> str:
        return f"Message({self.encoded})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and self.encoded == other.encoded

    def __hash__(self) -> int:
        return hash(self.encoded)

    def at(self, place: "str | Message") -> "Message":
        """The same message after the name of the file or thing that it is about."""
        return Message("at", place=place, message=self)

    def __add__(self, ending: "str | Message") -> "Message":
        return Message("joined", message=self, ending=ending)

    @property
    def encoded(self) -> str:
        """One line of JSON, for a cell of a frame or an entry of the cache."""
        return json.dumps(self, default=_plain, ensure_ascii=False)


def verbatim(text: str) -> Message:
    """Text that is not ours to translate, or that was stored in words."""
    return Message("verbatim", text=text)


def listed(items: Iterable[Any]) -> list[Any]:
    """An argument that names only the first few."""
    every = list(items)
    return [*every[:MOST_LISTED], "…"] if len(every) > MOST_LISTED else every


def encode(*messages: Message | None) -> str | None:
    """A cell that holds these messages, a line each; null if there are none."""
    return "\n".join(message.encoded for message in messages if message) or None


def decode(cell: str | None) -> list[Message]:
    return [json.loads(line, object_hook=_rich) for line in cell.split("\n")] if cell else []


def worded(cell: str | None) -> str | None:
    return " ".join(map(str, decode(cell))) or None


class _Wording(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec:
            return _STYLES[format_spec](value) if format_spec in _STYLES else format(value, format_spec)
        if isinstance(value, list | tuple):
            return ", ".join(self.format_field(item, "") for item in value)
        if isinstance(value, float):
            return formats.trimmed(value)
        return formats.day_in_notice(value) if isinstance(value, date) else str(value)


def _settings_named(keys: Any) -> str:
    names = [keys] if isinstance(keys, str) else keys
    if current_outlet() == "terminal":
        return ", ".join(map(str, names))
    return ", ".join(labels_of(name) if isinstance(name, str) else str(name) for name in names)


def _plain(value: object) -> object:
    if isinstance(value, Message):
        return {"code": value.code, "arguments": list(value.arguments.items())}
    if type(value) is date:
        return {"date": value.isoformat()}
    if isinstance(value, PurePath):
        return str(value)
    raise TypeError(f"A message cannot carry {value!r}")


def _rich(value: dict[str, Any]) -> Message | date:
    if "date" in value:
        return date.fromisoformat(value["date"])
    return Message(value["code"], **dict(value["arguments"]))


def percentage(ratio: float, decimals: int = 0) -> Message:
    return Message("percentage", number=round(100.0 * ratio, decimals))
