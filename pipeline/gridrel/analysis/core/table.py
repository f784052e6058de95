"""A table, declared once: its question, the options that it takes, its columns and what computes it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Generic, Literal, ParamSpec, TypeVar, cast

import polars as pl

from gridrel.analysis.core.context import Context
from gridrel.analysis.core.question import Question
from gridrel.model.answer import Answer
from gridrel.model.errors import UsageError, check_choice
from gridrel.model.messages import Message, worded
from gridrel.model.tables import Column, ValueType, by_key
from gridrel.model.zones import in_zone

P = ParamSpec("P")
Q = TypeVar("Q", bound=Question)

_DTYPES: dict[ValueType, pl.DataType] = {
    "text": pl.String(), "integer": pl.Int64(), "large integer": pl.Int64(), "number": pl.Float64(),
    "boolean": pl.Boolean(), "date": pl.Date(), "time": pl.Datetime("us"), "utc time": pl.Datetime("us"),
}  # fmt: skip


class Table(Generic[P]):
    """`P` is the question's options, so that mypy checks every call of `Workspace.ask`.

    `show` is its name after --show, or None for the question's first table; among tables of one name,
    the first that `applies` answers. `by` narrows the groupings, and the first is the default.
    `brief` names the columns that are worth a terminal's width, and `layout` how they are set there.
    """

    def __init__(
        self,
        question: Callable[P, Q],
        show: str | None,
        about: str,
        compute: Callable[[Context, Q], pl.DataFrame],
        columns: Iterable[Column],
        *,
        applies: Callable[[Q], object] = lambda _asked: True,
        by: Sequence[str] = (),
        needs: Sequence[str] = (),
        refuses: Sequence[str] = (),
        brief: str = "",
        aliases: Sequence[str] = (),
        layout: Literal["rows", "figures", "terms"] = "rows",
    ) -> None:
        self.question = cast("type[Question]", question)
        self.compute: Callable[[Context, Any], pl.DataFrame] = compute
        self.applies: Callable[[Any], object] = applies
        self.show, self.aliases, self.about, self.columns = show, aliases, about, by_key(columns)
        self.by, self.needs, self.refuses, self.brief, self.layout = by, needs, refuses, brief.split(), layout

    def __repr__(self) -> str:
        return f"{self.question.command()}{f' --show {self.show}' if self.show else ''} ({self.about})"

    def rows(self, context: Context, asked: Any) -> pl.DataFrame:
        """As computed: months are dates, times may be UTC, and messages are codes."""
        asked = self._checked(asked)
        return context.cached([(repr(self), asked)], lambda _missing: [self.compute(context, asked)])[0]

    def is_cached(self, context: Context, asked: Question) -> bool:
        return context.is_cached((repr(self), self._checked(asked)))

    def answer(self, context: Context, asked: Question) -> Answer:
        return presented(context, self.rows(context, asked), self.columns)

    def _checked(self, asked: Any) -> Any:
        if refused := asked.given(*self.refuses):
            raise UsageError(f"{self!r} does not take {', '.join(refused)}. Leave that out.")
        if len(asked.given(*self.needs)) < len(self.needs):
            flags = (each.flag for each in asked.parameters() if each.name in self.needs)
            raise UsageError(f"{self!r} needs {' and '.join(flags)}.")
        if self.by:
            asked = replace(asked, by=asked.by or self.by[0])
            check_choice("by", asked.by, self.by)
        return asked


def presented(context: Context, frame: pl.DataFrame, columns: Mapping[str, Column]) -> Answer:
    """The declared columns in their order and types, with local times and with messages in words.

    A column that the frame lacks is null, unless it is optional.
    """
    settings = context.settings
    if "currency" in columns:
        frame = frame.with_columns(
            currency=pl.repeat(settings.costs.currency, frame.height, dtype=pl.String, eager=True)
        )
    shown = [
        _presented(frame, column, settings.timezone)
        for name, column in columns.items()
        if name in frame or not column.is_optional
    ]
    return Answer(
        pl.DataFrame(shown),
        {name: column.priced_in(settings.costs.currency) for name, column in columns.items()},
    )


def _presented(frame: pl.DataFrame, column: Column, zone: str) -> pl.Series:
    name, quantity = column.name, column.quantity
    source = f"{name}_utc" if quantity.type == "time" and f"{name}_utc" in frame else name
    values = frame[source].alias(name) if source in frame else pl.Series(name).clear(frame.height)
    if quantity.style == "month" and values.dtype == pl.Date:
        return values.dt.strftime("%Y-%m")
    if values.dtype.is_float():
        values = values.fill_nan(None)
        if quantity.type == "large integer":
            return values
    values = values.cast(_DTYPES[quantity.type])
    if quantity.type == "time":
        return in_zone(values, zone)
    if quantity.style == "message" and values.count():
        return values.replace({cell: worded(cell) for cell in values.drop_nulls().unique()})
    return values


def frame_of(rows: Iterable[Mapping[str, Any]]) -> pl.DataFrame:
    """Rows that need not all have the same keys."""
    return pl.DataFrame(list(rows), infer_schema_length=None)


def note_of(*last: tuple[pl.Expr, Message], **by_code: pl.Expr) -> pl.Expr:
    """The `note` column: the messages whose condition holds, or null. Those with arguments come last."""
    caveats = [*((applies, Message(code)) for code, applies in by_code.items()), *last]
    return joined_notes(*(pl.when(applies).then(pl.lit(message.encoded)) for applies, message in caveats))


def joined_notes(*cells: pl.Expr | str) -> pl.Expr:
    return pl.concat_str(cells, separator="\n", ignore_nulls=True).replace("", None).alias("note")
