"""What a column of an answer is: its type, unit, label and meaning, and how its values are written."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import Any, Literal

from gridrel.model import formats
from gridrel.model.language import _

# The keys of an estimate, and of the two ends of its interval.
ENDS = ("", "_low", "_high")

ValueType = Literal["text", "integer", "number", "boolean", "date", "time", "utc time", "large integer"]
# amount: a measured total. estimate: three significant digits; a forecast has no more in a terminal either.
# message: codes with arguments. figure: written like the column that the row's `figure` names.
Style = Literal["plain", "amount", "estimate", "forecast", "percent", "month", "message", "figure"]

CURRENCY = "currency"  # the unit of money, until the settings name it
MILLIONS = "millions of currency"


@dataclass(frozen=True)
class Quantity:
    """A type with its unit and style. Call it to declare a column."""

    type: ValueType
    style: Style = "plain"
    unit: str = ""
    digits: int = 3  # the fewest that a large amount or percentage shows

    def __call__(
        self,
        name: str,
        label: str,
        meaning: str,
        *,
        interval: bool = False,
        words: Mapping[str, str] | None = None,
    ) -> "Column":
        return Column(name, self, label, meaning, interval, words or {})


@dataclass(frozen=True)
class Column:
    """`label`, `meaning`, the unit and the `words` for codes are English, and are translated when shown."""

    name: str
    quantity: Quantity
    label: str
    meaning: str
    has_interval: bool = False
    words: Mapping[str, str] = field(default_factory=dict)
    is_optional: bool = False  # only some options bring it
    figures: Mapping[str, "Column"] = field(default_factory=dict)  # of a column whose values name columns
    currency: str | None = None
    end: str = ""  # of a column that is one end of another's interval

    @property
    def unit(self) -> str:
        if self.quantity.unit == MILLIONS:
            return _("{number} million", number="").strip() + (f" {self.currency}" if self.currency else "")
        return (self.currency or "") if self.quantity.unit == CURRENCY else _(self.quantity.unit)

    @property
    def title(self) -> str:
        """The label and the unit, in the reader's language."""
        name = f"{_(self.label)}, {self.unit}" if self.unit else _(self.label)
        if not self.end:
            return name
        return (_("{name}: lower bound") if self.end == "_low" else _("{name}: upper bound")).format(
            name=name
        )

    @property
    def explanation(self) -> str:
        return _(self.meaning)

    def cell(self, value: Any, *, is_brief: bool = False) -> str:
        """A value as text in the reader's language. A brief one names its millions."""
        style = self.quantity.style
        if value is None:
            return formats.MISSING
        if isinstance(value, bool):
            return _("yes") if value else _("no")
        if isinstance(value, date):
            return formats.moment(value) if isinstance(value, datetime) else formats.day(value)
        if isinstance(value, str):
            if value in self.figures:
                return self.figures[value].title
            if style == "month":
                return formats.month(value, short=True)
            return _(self.words[value]) if value in self.words else value
        if style == "percent":
            return formats.percent(value, self.quantity.digits - 2)
        if style == "plain" and isinstance(value, int):
            return str(value)
        if is_brief and abs(value) >= formats.MILLION:
            return formats.compact(value)
        return (
            formats.amount(value, self.quantity.digits) if style == "amount" else formats.significant(value)
        )

    def priced_in(self, currency: str | None) -> "Column":
        figures = {name: column.priced_in(currency) for name, column in self.figures.items()}
        return replace(self, currency=currency, figures=figures)


def optional(*columns: Column) -> tuple[Column, ...]:
    return tuple(replace(column, is_optional=True) for column in columns)


def with_ends(name: str, values: Iterable[Any]) -> dict[str, Any]:
    """An estimate and the two ends of its interval, by their keys."""
    return {name + end: value for end, value in zip(ENDS, values, strict=True)}


def with_interval(*columns: Column) -> tuple[Column, ...]:
    return tuple(replace(column, has_interval=True) for column in columns)


def by_key(columns: Iterable[Column]) -> dict[str, Column]:
    """The columns in their order, each estimate followed by the two ends of its interval."""
    return {
        column.name + end: replace(column, name=column.name + end, end=end, has_interval=False)
        if end
        else column
        for column in columns
        for end in (ENDS if column.has_interval else ENDS[:1])
    }


TEXT = Quantity("text")
MESSAGE = Quantity("text", "message")
MONTH = Quantity("text", "month")
FLAG = Quantity("boolean")
DATE = Quantity("date")
TIME = Quantity("time")
SERIAL = Quantity("integer")
COUNT = Quantity("integer", "amount")
AMOUNT = Quantity("number", "amount")
ESTIMATE = Quantity("number", "estimate")
SHARE = Quantity("number", "percent")
FIGURE = Quantity("number", "figure")
HOURS = Quantity("number", "amount", "h")
MEAN_HOURS = Quantity("number", "estimate", "h")
PER_HOUR = Quantity("number", "estimate", "1/h")
YEARS = Quantity("number", "amount", "years")
SECONDS = Quantity("number", "estimate", "s")
MW = Quantity("number", "amount", "MW")
MWH = Quantity("number", "amount", "MWh")
MEAN_MWH = Quantity("number", "estimate", "MWh")
YEARLY_MWH = Quantity("number", "estimate", "MWh a year")
FORECAST_MWH = Quantity("number", "forecast", "MWh")
TONNES = Quantity("number", "amount", "t")
MONEY = Quantity("number", "amount", CURRENCY)
FORECAST_MONEY = Quantity("number", "forecast", CURRENCY)
