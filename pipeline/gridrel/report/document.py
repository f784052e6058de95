"""A report before it has a format. Every format is written from this, so they agree."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import plotly.graph_objects as go

from gridrel.model.answer import Answer
from gridrel.model.tables import ENDS
from gridrel.report.wording import shortened

Emphasis = Literal["missed", "total"]
LONGEST_LIST = 25


@dataclass(frozen=True)
class Text:
    text: str
    style: Literal["body", "point", "own", "caveat", "note"] = "body"  # own: the engineer's words
    lead: str = ""  # the topic, set in bold in front


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Card:
    """A headline figure, with what it stands against."""

    column: str
    name: str
    value: str
    comparisons: Sequence[tuple[str, str]]
    is_on_target: bool | None


@dataclass(frozen=True)
class Cards:
    cards: tuple[Card, ...]
    answer: Answer  # the same figures as numbers


@dataclass(frozen=True)
class Table:
    """The workbook gets the whole answer; the page gets `columns` of its first `top` rows."""

    title: str
    sheet: str
    answer: Answer
    columns: Sequence[str] = ()  # none keeps the table off the page
    top: int | None = None
    headers: Mapping[str, str] = field(default_factory=dict)  # where a column's own label is too long
    groups: Sequence[tuple[str, int]] = ()  # headings over runs of the page's columns
    emphasis: Mapping[tuple[int, str], Emphasis] = field(default_factory=dict)  # by row number and column


@dataclass(frozen=True)
class Chart:
    """A figure for the page, and its numbers for a native chart."""

    title: str
    sheet: str
    figure: go.Figure
    kind: Literal["column", "line", "bar"]
    answer: Answer
    series: Mapping[str, str]  # the colour of each column that is drawn
    categories: str = "month"

    @property
    def bounds(self) -> dict[str, str]:
        """The ends of the lines' intervals, each in its line's colour."""
        ends = ((name + end, colour) for name, colour in self.series.items() for end in ENDS[1:])
        return {name: colour for name, colour in ends if self.kind == "line" and name in self.answer.frame}

    @property
    def table(self) -> Table:
        numbers = self.answer.frame.select(self.categories, *self.series, *self.bounds)
        return Table(self.title, self.sheet, self.answer.with_frame(numbers))


Block = Heading | Text | Cards | Table | Chart


@dataclass(frozen=True)
class Section:
    key: str
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Report:
    title: str
    subject: str  # whose fleet, or which plant
    period: str
    marks: tuple[str, ...]  # what every page must carry: synthetic data, a partial month
    language: str
    signatures: tuple[tuple[str, str], ...]  # role and name
    sections: Sequence[Section]

    @property
    def running_title(self) -> str:
        return " · ".join(part for part in (self.subject, self.period, *self.marks) if part)


def table(
    title: str,
    sheet: str,
    answer: Answer,
    columns: Sequence[str] = (),
    *,
    top: int | None = None,
    headers: Mapping[str, str] | None = None,
) -> Iterator[Block]:
    """The table without its empty columns, then its rows' notes; nothing if it has no rows."""
    if not answer:
        return
    # The currency is in the headers.
    names = [n for n in answer.frame.columns if (answer[n].count() or n in columns[:1]) and n != "currency"]
    # The workbook leads with the page's columns too.
    places = {name + end: place for place, name in enumerate(columns) for end in ENDS}
    frame = answer.frame.select(sorted(names, key=lambda name: places.get(name, len(columns))))
    shown = [name for name in columns if name in names]
    yield Table(title, sheet, replace(answer, frame=frame), shown, top, headers or {})
    if columns and "note" in names:
        yield from _notes(answer.head(top or len(answer)), columns[0])


def _notes(rows: Answer, key: str) -> Iterator[Text]:
    for noted in rows.known("note").split("note"):
        names = "" if len(noted) == len(rows) else f"{', '.join(map(shortened, noted.texts(key)))}: "
        yield Text(names + noted["note"][0], "note")
