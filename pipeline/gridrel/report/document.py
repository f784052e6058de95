"""A report before it has a format. The page and the workbook are both written from this, so they agree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import plotly.graph_objects as go
import polars as pl

from gridrel.charts import labels

Emphasis = Literal["missed", "total"]


@dataclass(frozen=True)
class Text:
    text: str
    style: Literal["body", "caveat", "note"] = "body"
    lead: str = ""  # the topic, set in bold in front


@dataclass(frozen=True)
class Card:
    """A headline figure, with what it stands against."""

    column: str
    name: str
    value: str
    comparisons: tuple[tuple[str, str], ...]
    is_on_target: bool | None


@dataclass(frozen=True)
class Cards:
    cards: tuple[Card, ...]
    frame: pl.DataFrame  # the same figures as numbers


@dataclass(frozen=True)
class Table:
    """The workbook gets the whole frame; the page gets `columns` of its first `top` rows."""

    title: str
    sheet: str
    frame: pl.DataFrame
    columns: Sequence[str] = ()  # none keeps the table off the page
    top: int | None = None
    headers: Mapping[str, str] = field(default_factory=dict)  # where a column's own label is too long
    groups: Sequence[tuple[str, int]] = ()  # headings over runs of the page's columns
    emphasis: Mapping[tuple[int, str], Emphasis] = field(default_factory=dict)  # by row number and column

    def format_of(self, column: str, row: Mapping[str, Any]) -> str:
        """The labelled column whose format this cell takes: its own, or the one that its row is about."""
        return row["figure"] if "figure" in row and isinstance(row[column], float) else column

    def header(self, column: str, currency: str | None) -> str:
        return self.headers.get(column) or labels.label(column, currency)


@dataclass(frozen=True)
class Chart:
    """A figure for the page, and its numbers for a native chart: categories, then a column a series."""

    title: str
    sheet: str
    figure: go.Figure
    frame: pl.DataFrame
    kind: Literal["column", "line", "bar"]
    colours: Sequence[str]


Block = Text | Cards | Table | Chart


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
    currency: str | None
    signatures: tuple[tuple[str, str], ...]  # role and name
    sections: Sequence[Section]

    @property
    def running_title(self) -> str:
        return " · ".join(part for part in (self.subject, self.period, *self.marks) if part)
