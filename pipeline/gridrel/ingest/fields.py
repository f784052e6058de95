"""Each standard column in its own type and unit. A cell that cannot be read rejects its row."""

import re
from datetime import datetime

import polars as pl

from gridrel.ingest.cells import Cells, each_distinct, is_among, null_where
from gridrel.ingest.headers import header_factor
from gridrel.ingest.layout import OWN_KIND
from gridrel.ingest.profiles import SHARE_OF
from gridrel.ingest.units import RATIOS, factor_for, quantity_of, split_unit
from gridrel.ingest.values.clock_changes import utc_readings
from gridrel.ingest.values.conventions import Conventions
from gridrel.ingest.values.numbers import read_numbers
from gridrel.ingest.values.times import EARLIEST, LATEST, read_times
from gridrel.ingest.verdicts import Verdicts
from gridrel.ingest.vocabulary import words
from gridrel.model.errors import GridrelError
from gridrel.model.input_columns import DTYPES, InputColumn
from gridrel.model.messages import Message

_MAY_BE_NEGATIVE = ("price_per_mwh", "net_mwh", "load_mw", "wind_mw", "solar_mw", "hydro_mw", "scheduled_mw")
_ENDS = ("end", "planned_end", "duration_h")


class Fields:
    """`values` holds every column but times, which stay local in `moments` until `utc` places them."""

    def __init__(self, cells: Cells, conventions: Conventions, zone: str, verdicts: Verdicts) -> None:
        self.cells, self.layout, self.conventions = cells, cells.layout, conventions
        self.zone, self.verdicts, self.notices = zone, verdicts, conventions.notices
        self.limits = conventions.limits
        self.values: dict[str, pl.Series] = {}
        self.moments: dict[str, pl.DataFrame] = {}
        self.is_still_out = pl.repeat(False, cells.rows.height, eager=True)
        given = {*self.layout.match.places, *self.layout.profile.defaults}
        self._columns = [column for column in self.layout.match.columns if column.name in given]

    def read_text(self) -> None:
        for column in self._of_type("text"):
            self.values[column.name] = self.cells.text(column.name)

    def read_typed(self) -> None:
        for column in self._of_type("text"):
            self._require(column, self.values[column.name].is_null())
        self._read_times()
        self._read_numbers()
        meanings = {word: meaning == "true" for meaning in ("true", "false") for word in words(meaning)}
        for column in self._of_type("boolean"):
            text = self.cells.written(column.name)
            self.values[column.name] = each_distinct(text.str.to_lowercase(), meanings.get, pl.Boolean)
            self._check(column, text, self.values[column.name], "not_yes_or_no")

    def get(self, name: str, dtype: pl.DataType = DTYPES["number"]) -> pl.Series:
        return self.values[name] if name in self.values else self.cells.nulls.cast(dtype)

    def zone_of(self, name: str) -> str:
        return "UTC" if self._says_utc(name) else self.zone

    def utc(self, name: str) -> pl.DataFrame:
        return utc_readings(self.moments[name], self.zone_of(name))

    def has_local_times(self) -> bool:
        """Whether it has times, and nothing in the table says in what zone."""
        return bool(self.moments) and not any(
            moments["offset_min"].count() or self._says_utc(name) for name, moments in self.moments.items()
        )

    def _says_utc(self, name: str) -> bool:
        return bool(
            re.search(r"(?<![a-z])(utc|gmt)(?![a-z]|\s*[+-]\s*\d)", self.layout.heading(name).lower())
        )

    def _of_type(self, *types: str) -> list[InputColumn]:
        return [column for column in self._columns if column.type in types]

    def _read_times(self) -> None:
        columns = self._of_type("time", "date")
        texts = {column.name: self._date_and_clock(column) for column in columns}
        day_only = {column.name for column in columns if column.type == "date"}
        moments = read_times(texts, day_only, self.conventions)
        for column in columns:
            name, local = column.name, moments[column.name]["local"]
            is_far = (local >= LATEST).fill_null(False)
            if column.type == "time":
                local = null_where(local, is_far).dt.round(
                    "1m" if self.layout.profile.round_to_minute else "1s"
                )
            # Databases write "no end yet" as the year 9999.
            is_open = (
                is_far & (moments[name]["local"] >= datetime(2999, 1, 1)) & (name in (*_ENDS, "retired"))
            )
            local = null_where(local, is_far | (local < EARLIEST))
            written = null_where(self.cells.written(name), is_open)
            self._check(column, written, local, "not_a_date", texts[name])
            if column.type == "date":
                self.values[name] = (local.dt.truncate("1mo") if name == "month" else local).dt.date()
                continue
            self.moments[name] = moments[name].with_columns(local=local)
            if len(texts[name]) > 1:
                has_no_clock = texts[name][1].is_null() & (local == local.dt.truncate("1d"))
                self.verdicts.doubt(has_no_clock, "no_time_of_day", header=self.layout.header_of(name))

    def _date_and_clock(self, column: InputColumn) -> list[pl.Series]:
        parts = self.cells.parts(column.name)
        if column.name == "end" and len(parts) == 1 and len(start := self.cells.parts("start")) == 2:
            # One date for the row, then "from" and "to".
            is_clock = parts[0].str.contains(r"^((1899-12-31|1900-01-01) )?[0-9]{1,2}:")
            if is_clock.any() and is_clock.all():
                parts = [null_where(start[0], parts[0].is_null()), parts[0]]
        if len(parts) == 2 and column.type == "time":
            return [null_where(part, is_among(part, "empty")) for part in parts]
        if len(parts) == 2 and column.name == "month" and "month" not in self.layout.profile.columns:
            is_whole = parts[0].str.contains("[0-9]{4}").fill_null(False)
            return [parts[0].zip_with(is_whole, self.cells.written("month"))]
        return [self.cells.written(column.name)]

    def _read_numbers(self) -> None:
        columns = self._of_type("number", "integer")
        texts = {column.name: self.cells.written(column.name) for column in columns}
        numbers = read_numbers(texts, {name: self._factor(name) for name in texts}, self.conventions)
        for column in columns:
            name, text, number = column.name, texts[column.name], numbers[column.name]
            self._check(column, text, number, "not_a_number")
            named: dict[str, pl.Series | str] = {"header": self.layout.header_of(name), "value": text}
            is_standard = self.layout.match.kind != OWN_KIND or quantity_of(name) == "ratio"
            if is_standard and name not in _MAY_BE_NEGATIVE:
                self.verdicts.reject(number < 0, "negative", **named)
            if name in RATIOS:
                self._refuse_percent_cells(name, text)
                self.verdicts.reject(number > 1, "share_above_one", **named)
            if column.type == "integer":
                self.verdicts.reject(number != number.round(), "not_whole", **named)
            self.values[name] = number.cast(DTYPES[column.type])

    def _refuse_percent_cells(self, name: str, text: pl.Series) -> None:
        """Excel holds a cell that shows 5% as 0.05, and its format is not to be had."""
        plain = text.cast(pl.Float64, strict=False).drop_nulls()
        is_in_workbook = self.conventions.separator is None and self.layout.header_row > 0
        is_in_doubt = name not in self.layout.profile.units and (plain > 0).any() and (plain <= 1).all()
        if is_in_workbook and is_in_doubt and self._factor(name) != 1:
            # With no % in its header, a column of losses would be taken for MW.
            code = "loss_share_or_percent" if name in SHARE_OF.values() else "share_or_percent"
            raise GridrelError(Message(code, header=self.layout.heading(name), column=name))

    def _factor(self, name: str) -> float:
        stated = self.layout.profile.units.get(name)
        heading = self.layout.heading(name)
        factor = factor_for(name, split_unit(stated)[1]) if stated else header_factor(name, heading)
        if factor is None:
            raise GridrelError(Message("wrong_unit", header=heading, column=name))
        return factor

    def _check(
        self,
        column: InputColumn,
        text: pl.Series,
        value: pl.Series,
        code: str,
        parts: list[pl.Series] | None = None,
    ) -> None:
        """Tell a cell that says nothing from one that cannot be read."""
        is_unread = text.is_not_null() & value.is_null()
        if is_unread.any():
            text = null_where(text, ~is_unread)
            first = null_where(parts[0], ~is_unread) if parts else text
            is_blank = is_among(first, "empty", "no_value")
            if parts and len(parts) > 1:
                is_blank |= parts[0].is_null() & parts[1].is_null()
            if column.name in _ENDS:
                is_still_out = is_among(first, "still_out")
                self.is_still_out = self.is_still_out | (is_still_out & (column.name == "end"))
                is_blank |= is_still_out
            elif column.name in ("mw_lost", "lost_share"):
                is_blank |= is_among(first, "whole_capacity")
            header = self.layout.header_of(column.name)
            self.verdicts.reject(is_unread & ~is_blank, code, header=header, value=text)
        self._require(column, value.is_null())

    def _require(self, column: InputColumn, is_empty: pl.Series) -> None:
        if column.is_required:
            self.verdicts.reject(is_empty, "empty_cell", header=self.layout.header_of(column.name))
