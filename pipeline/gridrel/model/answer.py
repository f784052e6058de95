"""A table's rows together with its declared columns, so that no outlet has to guess what a value is."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import polars as pl

from gridrel.model import formats
from gridrel.model.tables import ENDS, Column


@dataclass(frozen=True)
class Row:
    values: Mapping[str, Any]
    columns: Mapping[str, Column]

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    def column(self, name: str) -> Column:
        """The column whose style this cell takes: its own, or that of the figure which the row is about."""
        column = self.columns[name]
        return self.columns["figure"].figures[self["figure"]] if column.quantity.style == "figure" else column

    def estimate(self, name: str, *, is_brief: bool = False) -> tuple[str, str]:
        """The value as text, and its interval if it has one."""
        column, low, high = self.column(name), self.values.get(f"{name}_low"), self.values.get(f"{name}_high")
        if high is None or low == high:
            return column.cell(self[name], is_brief=is_brief), ""
        return formats.interval(
            self[name], low, high, is_share=column.quantity.style == "percent", is_brief=is_brief
        )

    def text(self, name: str, *, is_brief: bool = False) -> str:
        """The same in one piece: 1,290 (870–2,010)."""
        value, interval = self.estimate(name, is_brief=is_brief)
        return f"{value} ({interval})" if interval else value


@dataclass(frozen=True)
class Answer:
    frame: pl.DataFrame
    columns: Mapping[str, Column]

    def __getitem__(self, name: str) -> pl.Series:
        return self.frame[name]

    def __len__(self) -> int:
        return self.frame.height

    def row(self, index: int = 0) -> Row:
        return Row(self.frame.row(index, named=True), self.columns)

    def rows(self) -> Iterator[Row]:
        return (Row(values, self.columns) for values in self.frame.iter_rows(named=True))

    def title(self, name: str) -> str:
        return self.columns[name].title

    def texts(self, name: str, *, is_brief: bool = False) -> list[str]:
        return [row.text(name, is_brief=is_brief) for row in self.rows()]

    def has_any(self, name: str) -> bool:
        """Whether the column holds anything but nulls and zeros."""
        return bool((self.frame[name] != 0).any())

    def with_frame(self, frame: pl.DataFrame) -> "Answer":
        """Other rows, or fewer columns, of the same table."""
        return Answer(frame, self.columns)

    def filter(self, *conditions: pl.Expr | str, **equal: Any) -> "Answer":
        return self.with_frame(self.frame.filter(*conditions, **equal))

    def known(self, name: str) -> "Answer":
        return self.with_frame(self.frame.drop_nulls(name))

    def split(self, *names: str) -> list["Answer"]:
        return [self.with_frame(part) for part in self.frame.partition_by(names)]

    def select(self, *names: str) -> "Answer":
        """These columns, each with its interval."""
        keys = (name + end for name in names for end in ENDS)
        return self.with_frame(self.frame.select(key for key in keys if key in self.frame))

    def without(self, *names: str) -> "Answer":
        return self.with_frame(self.frame.drop(names))

    def beside(self, other: "Answer", key: str, name: str, shown_as: Column | None = None) -> "Answer":
        """With a column of another answer, from its rows of the same key."""
        column = shown_as or other.columns[name]
        added = other.frame.select(key, pl.col(name).alias(column.name))
        joined = self.frame.join(added, on=key, how="left", nulls_equal=True, maintain_order="left")
        return Answer(joined, {**self.columns, column.name: column})

    def head(self, rows: int) -> "Answer":
        return self.with_frame(self.frame.head(rows))

    def reverse(self) -> "Answer":
        return self.with_frame(self.frame.reverse())

    def largest_first(self, *names: str | pl.Expr) -> "Answer":
        return self.with_frame(self.frame.sort(names, descending=True, nulls_last=True, maintain_order=True))
