"""One key of a file as a person sees and types it: shares in per cent, and numbers as Excel has them."""

import re
import types
import typing
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ValidationError

from gridrel.model import formats
from gridrel.model.errors import GridrelError
from gridrel.model.event_types import TYPE_WORDS
from gridrel.model.language import _, current_language
from gridrel.model.messages import Message
from gridrel.model.settings.labels import LABELS, WORDS, Label
from gridrel.model.toml_edit import Entry, KeyPath

_LIMITS = {
    "greater_than": ("gt", "must_be_above"),
    "greater_than_equal": ("ge", "must_be_at_least"),
    "less_than": ("lt", "must_be_below"),
    "less_than_equal": ("le", "must_be_at_most"),
    "string_too_long": ("max_length", "text_too_long"),
}
_DAY = re.compile(r"(\d{4})-(\d\d?)-(\d\d?)|(\d\d?)\.(\d\d?)\.(\d{4})")


@dataclass(frozen=True)
class Field:
    path: KeyPath
    label: Label
    kind: type  # str, float, int, bool, date, or tuple for a list
    default: Any = None
    words: Mapping[Any, str] = field(default_factory=dict)  # if it is a choice
    place: tuple[str, ...] = ()  # the tables that it is in, in words

    def written(self, value: Any, *, is_grouped: bool = False) -> str:
        """With all its digits, so that `parsed` gives the value back."""
        if value is None:
            return ""
        if isinstance(value, list | tuple):
            mark = " – " if self.kind is not tuple else "; "
            inner = Field(self.path, self.label, str)
            return mark.join(inner.written(each) for each in value)
        if isinstance(value, bool):
            return _("yes") if value else _("no")
        if isinstance(value, int | float):
            exact = Decimal(repr(value)) * (100 if self.label.unit == "%" else 1)
            decimal, thousands = tuple(formats.separators())
            marks = {".": decimal, ",": thousands if is_grouped else " "}
            return f"{exact.normalize():,f}".translate(str.maketrans(marks))
        if isinstance(value, date):
            return value.isoformat() if current_language() == "en" else formats.day(value)
        return _(self.words[value]) if value in self.words else str(value)

    def parsed(self, text: str, decimal_mark: str | None = None) -> Any:
        """None for no text. `decimal_mark` is the writer's own; by default the language's."""
        if not (text := text.strip()):
            return None
        if self.kind is date:
            return _day(text)
        if self.kind is tuple:
            return [word.strip() for word in text.split(";") if word.strip()]
        if self.kind is str:
            return text
        is_share = self.label.unit == "%"
        number = _number(
            text.removesuffix("%") if is_share else text, decimal_mark or formats.separators()[0]
        )
        number /= 100 if is_share else 1
        if self.kind is int and number % 1:
            raise GridrelError(Message("must_be_whole"))
        return int(number) if number % 1 == 0 and not is_share else float(number)


def field_at(model: type[BaseModel], path: KeyPath) -> Field:
    kind: Any = model
    names: list[str] = []
    key, default = "", None
    for step in path:
        if isinstance(step, Entry):
            kind = _bare(typing.get_args(kind)[0])
            is_dated = step.key == "from"
            names[-1] = (
                _("from {day}", day=formats.day(date.fromisoformat(str(step.value))))
                if is_dated
                else f"{names[-1]}: {step.value}"
            )
        elif typing.get_origin(kind) is dict:
            kind, default = _bare(typing.get_args(kind)[1]), None
            names[-1] += f": {_(TYPE_WORDS[step]) if key == 'types' else step}"
        else:
            info = next(each for name, each in kind.model_fields.items() if step == (each.alias or name))
            key, kind = step, _bare(info.annotation)
            default = None if info.is_required() or info.default_factory else info.default
            names.append(_(LABELS[step].name) if step != "change" else "")
    label = LABELS["entry_name" if key == "name" and len(path) > 1 else key]
    plain = str if typing.get_origin(kind) is Literal else typing.get_origin(kind) or kind
    words = {True: "yes", False: "no"} if plain is bool else WORDS.get(key, {})
    return Field(path, label, plain, default or (default if plain is bool else None), words, tuple(names))


def problems(
    model: type[BaseModel], values: Mapping[str, Any], fields: list[Field]
) -> Iterator[tuple[Field | None, Message]]:
    """What is wrong with the values, each with its field if it has one among these."""
    try:
        model.model_validate(values)
    except ValidationError as error:
        for problem in error.errors():
            place = [step for step in problem["loc"] if isinstance(step, str)]
            own = (each for each in fields if [step for step in each.path if isinstance(step, str)] == place)
            at = next(own, None)
            yield at, _described(problem, at)


def _described(problem: Mapping[str, Any], at: Field | None) -> Message:
    if at and problem["type"] in _LIMITS:
        name, code = _LIMITS[problem["type"]]
        return Message(code, limit=at.written(problem["ctx"][name], is_grouped=True))
    if at:
        return Message("must_be_given" if problem["type"] == "missing" else "value_not_known")
    keys = [key for key in re.findall(r"[a-z]+(?:_[a-z]+)+", problem["msg"]) if key in LABELS]
    if keys:
        return Message("values_at_odds", keys=list(dict.fromkeys(keys)))
    return Message("verbatim", text=problem["msg"].removeprefix("Value error, ") + ".")


def _bare(annotation: Any) -> Any:
    """Without its constraints, and without `| None`."""
    while typing.get_origin(annotation) in (Annotated, typing.Union, types.UnionType):
        annotation = typing.get_args(annotation)[0]
    return annotation


def _number(text: str, decimal_mark: str) -> Decimal:
    digits = re.sub(r"(?<=\d)\s(?=\d{3}(?!\d))", "", text.strip()).replace("−", "-")
    # 1,500 is one and a half to some of our users, and fifteen hundred to others.
    if (unclear := re.fullmatch(r"-?[1-9]\d{0,2}([.,])\d{3}", digits)) and unclear[1] != decimal_mark:
        whole, part = re.split("[.,]", digits)
        fraction = f"{whole}{decimal_mark}{part}".rstrip("0").rstrip(decimal_mark)
        raise GridrelError(Message("number_unclear", whole=whole + part, fraction=fraction))
    if not re.fullmatch(r"-?([0-9]{1,18}([.,][0-9]*)?|[.,][0-9]+)([eE][-+]?[0-9]{1,2})?", digits):
        raise GridrelError(Message("must_be_a_number", example=f"1 250{decimal_mark}5"))
    if abs(number := Decimal(digits.replace(",", "."))) >= 10**18:
        raise GridrelError(Message("must_be_below", limit="10¹⁸"))
    return number


def _day(text: str) -> date:
    try:
        if not (found := _DAY.fullmatch(text)):
            raise ValueError(text)
        year, month, day = found.group(1, 2, 3) if found[1] else found.group(6, 5, 4)
        return date(int(year), int(month), int(day))
    except ValueError as error:
        raise GridrelError(Message("must_be_a_day")) from error
