"""How one file writes dates and numbers: decided once from its evidence, and never silently."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

import polars as pl

from gridrel.ingest.advice import Line
from gridrel.ingest.profiles import Profile
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message
from gridrel.model.settings.input import InputSettings

DAY_AND_MONTH = re.compile(r"(\d{1,2})\s?([./-])\s?(\d{1,2})\s?[./-]\s?(\d{4}|\d{2})(?!\d)")
_SLIPS_ARE_RARER_THAN = 10  # one date in this many may contradict the rest as a slip of the pen

EITHER_MARK = r"^[+-]?[1-9]\d{0,2}[.,]\d{3}$"
_DECIMAL_EVIDENCE = {
    ",": r"^[+-]?(\d*|\d{1,3}(\.\d{3})+),\d+([eE][+-]?\d+)?$|^[+-]?\d{1,3}(\.\d{3}){2,}$",
    ".": r"^[+-]?(\d*|\d{1,3}(,\d{3})+)\.\d+([eE][+-]?\d+)?$|^[+-]?\d{1,3}(,\d{3}){2,}$",
}


class UndecidedError(GridrelError):
    """The file can be read in two ways. The caller knows in which row `value` stands."""

    def __init__(self, message: Message, value: str) -> None:
        super().__init__(message)
        self.value = value


@dataclass
class Conventions:
    profile: Profile
    settings: InputSettings
    separator: str | None
    epoch: datetime
    notices: list[Message] = field(default_factory=list)
    limits: list[Message] = field(default_factory=list)  # every answer repeats them
    advice: list[Line] = field(default_factory=list)  # for the draft of a profile
    _date_order: str | None = None
    _decimal: str | None = None

    def date_order(self, dates: Mapping[str, list[str]]) -> str:
        """The order of day and month, given the distinct dates of each column."""
        found = [match for texts in dates.values() for text in texts if (match := DAY_AND_MONTH.match(text))]
        stated = self._date_order or self.profile.date_order
        if not found or (
            (stated or self.settings.date_order) == "ymd" and all(len(m[4]) == 2 for m in found)
        ):
            return stated or self.settings.date_order or "dmy"
        proofs = {
            "dmy": [m[0] for m in found if int(m[3]) <= 12 < int(m[1]) <= 31],
            "mdy": [m[0] for m in found if int(m[1]) <= 12 < int(m[3]) <= 31],
        }
        likelier, other = sorted(proofs, key=lambda order: -len(proofs[order]))
        if stated in proofs:
            if stated != likelier and len(proofs[likelier]) > len(proofs[other]):
                raise UndecidedError(
                    Message("date_against_order", value=proofs[likelier][0], order=stated),
                    proofs[likelier][0],
                )
            return stated
        if len(proofs[other]) * _SLIPS_ARE_RARER_THAN > len(proofs[likelier]):
            raise UndecidedError(
                Message("mixed_date_orders", day_first=proofs["dmy"][0], month_first=proofs["mdy"][0]),
                proofs[other][0],
            )
        order = likelier if proofs[likelier] else self._unproven_order(found, dates.get("month", []))
        if order is None:
            return "dmy"
        short = next((m for m in found if len(m[4]) == 2 and m[2] != "."), None)
        if short and not self.settings.date_order:
            self.notices.append(Message("year_last_assumed", value=short[0]))
        self._date_order = order
        return order

    def _unproven_order(self, found: list[re.Match[str]], months: list[str]) -> str | None:
        doubtful = [match for match in found if int(match[1]) != int(match[3]) and int(match[1]) <= 12]
        if not doubtful:
            return None
        if self.settings.date_order in ("dmy", "mdy"):
            return self.settings.date_order
        firsts = [match for text in months if (match := DAY_AND_MONTH.match(text))]
        for order, day in (("dmy", 1), ("mdy", 3)):  # a column of months holds their first days
            if len(firsts) > 1 and all(int(match[day]) == 1 for match in firsts):
                return order
        undotted = next((match[0] for match in doubtful if match[2] != "."), None)
        if undotted:
            raise UndecidedError(Message("ambiguous_date", value=undotted), undotted)
        self.notices.append(Message("day_first_assumed", value=doubtful[0][0]))
        return "dmy"

    def decimal_mark(self, example: str, own_column: pl.Series, all_columns: pl.Series) -> str:
        """The decimal mark of a column that holds a number such as 1,200."""
        if self.profile.decimal:
            return self.profile.decimal
        for numbers in (own_column, all_columns):
            plain = numbers.filter(~numbers.str.contains(EITHER_MARK))
            marks = [mark for mark, pattern in _DECIMAL_EVIDENCE.items() if plain.str.contains(pattern).any()]
            if len(marks) == 1:
                self._decimal = marks[0]
                return marks[0]
        has_comma = "," in example
        if self._decimal:
            return self._decimal
        if self.separator == "," and not has_comma:
            return "."
        if self.settings.decimal:
            return self.settings.decimal
        if not has_comma and self.separator != ";":
            return "."
        if has_comma and self.separator in (",", ";"):
            mark = "." if self.separator == "," else ","
            number = float(example.replace(",", "" if mark == "." else "."))
            self.notices.append(Message("decimal_mark_assumed", value=example, number=f"{number:g}"))
            self.limits.append(Message("log_decimal_mark_assumed"))
            return mark
        raise UndecidedError(Message("ambiguous_number", value=example), example)
