"""Each standard column in its own type and unit. A cell that cannot be read rejects a row that needs it."""

import re
from datetime import datetime, timedelta
from typing import NamedTuple

import polars as pl

from gridrel.ingest.advice import Line, with_advice
from gridrel.ingest.cells import Cells, each_distinct, is_among, null_where
from gridrel.ingest.formats.cell_formats import FAILED_FORMULA, NOT_CALCULATED
from gridrel.ingest.headers import header_factor
from gridrel.ingest.layout import OWN_KIND
from gridrel.ingest.profiles import LOSS_COLUMNS, SHARE_OF
from gridrel.ingest.units import RATIOS, factor_for, quantity_of, split_unit
from gridrel.ingest.values.clock_changes import utc_readings
from gridrel.ingest.values.conventions import Conventions
from gridrel.ingest.values.numbers import read_numbers
from gridrel.ingest.values.times import EARLIEST, LATEST, in_iso, read_times
from gridrel.ingest.verdicts import Verdicts
from gridrel.ingest.vocabulary import words
from gridrel.model.errors import GridrelError
from gridrel.model.input_columns import DTYPES, InputColumn
from gridrel.model.messages import Message

_MAY_BE_NEGATIVE = ("price_per_mwh", "net_mwh", "load_mw", "wind_mw", "solar_mw", "hydro_mw", "scheduled_mw")
_ENDS = ("end", "planned_end", "duration_h")
# An event's hours and MW do not depend on these.
_DETAILS = ("repair_cost", "commissioned", "is_retired_by_failure", "length_km", "condition", "issued")
_SAID_TWICE = (("end", "duration_h"), LOSS_COLUMNS)
_MOST_DOUBTS = 20
_DAY = timedelta(days=1)


class _Fault(NamedTuple):
    column: str
    rows: pl.Series
    code: str
    text: pl.Series


class Fields:
    """`values` holds every column but times, which stay local in `moments` until `utc` places them."""

    def __init__(self, cells: Cells, conventions: Conventions, zone: str, verdicts: Verdicts) -> None:
        self.cells, self.layout, self.conventions = cells, cells.layout, conventions
        self.zone, self.verdicts, self.notices = zone, verdicts, conventions.notices
        self.limits = conventions.limits
        self.values: dict[str, pl.Series] = {}
        self.moments: dict[str, pl.DataFrame] = {}
        self.is_still_out = pl.repeat(False, cells.rows.height, eager=True)
        self.is_loss_unknown = self.is_still_out
        self._faults: list[_Fault] = []
        given = {*self.layout.match.places, *self.layout.profile.given_elsewhere()}
        self._columns = [column for column in self.layout.match.columns if column.name in given]

    def read_text(self) -> None:
        for column in self._of_type("text"):
            self.values[column.name] = self.cells.text(column.name)

    def read_typed(self) -> None:
        for column in self._of_type("text"):
            if column.is_required and (is_empty := self.values[column.name].is_null()).any():
                self._find_formulas(column.name, is_empty, self.cells.written(column.name))
                self._require(column, is_empty)
        self._read_times()
        self._read_numbers()
        meanings = {word: meaning == "true" for meaning in ("true", "false") for word in words(meaning)}
        for column in self._of_type("boolean"):
            text = self.cells.written(column.name)
            self.values[column.name] = each_distinct(text.str.to_lowercase(), meanings.get, pl.Boolean)
            self._check(column, text, self.values[column.name], "not_yes_or_no")
        self._judge_faults()

    def get(self, name: str, dtype: pl.DataType = DTYPES["number"]) -> pl.Series:
        return self.values[name] if name in self.values else self.cells.nulls.cast(dtype)

    def zone_of(self, name: str) -> str:
        return "UTC" if self._says_utc(name) else self.zone

    def utc(self, name: str) -> pl.DataFrame:
        return utc_readings(self.moments[name], self.zone_of(name))

    def is_day_only(self, name: str) -> pl.Series:
        """Which cells give a date and no time of day. Where dates are not text, only a whole column tells."""
        local, parts = self.moments[name]["local"], self.cells.parts(name)
        is_midnight = (local == local.dt.truncate("1d")) & ~self.moments[name]["is_day_end"]
        if not is_midnight.any() or (
            self.conventions.separator is None and len(parts) == 1 and is_midnight.all()
        ):
            return is_midnight.fill_null(False)
        has_clock = (
            parts[1].is_not_null()
            if len(parts) > 1
            else parts[0].str.contains(r":|\d[\sT]\d\d?[.-]\d\d$|\d{10}")
        )
        return (is_midnight & ~has_clock).fill_null(False)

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
        if date_format := self.layout.profile.date_format:
            for parts in texts.values():
                parts[0] = each_distinct(parts[0], lambda text: in_iso(text, date_format))
        days_later = self._share_date(texts) if "end" in texts else None
        day_only = {column.name for column in columns if column.type == "date"}
        moments = read_times(texts, day_only, self.conventions)
        for column in columns:
            name, local = column.name, moments[column.name]["local"]
            if name == "end" and days_later is not None:
                local = self._overnight(moments["start"]["local"], local + days_later * _DAY)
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
        if column.name == "time" and self.layout.profile.period_minutes:
            return parts[:1]  # the second is the period's number
        if len(parts) == 2 and column.type == "time":
            return [null_where(part, is_among(part, "empty")) for part in parts]
        if len(parts) == 2 and column.name == "month" and "month" not in self.layout.profile.columns:
            is_whole = parts[0].str.contains("[0-9]{4}").fill_null(False)
            return [parts[0].zip_with(is_whole, self.cells.written("month"))]
        return [self.cells.written(column.name)]

    def _share_date(self, texts: dict[str, list[pl.Series]]) -> pl.Series | None:
        """Where a row has one date, then "from" and "to": the days that a clock such as 30:00 adds."""
        places, clock = self.layout.match.places, texts["end"][-1]
        if len(texts["start"]) != 2 or "end" not in places:
            return None
        is_clock = clock.str.contains(r"^((1899-12-31|1900-01-01) )?[0-9]{1,2}:")
        is_alone = len(places["end"]) == 1 and 2 * is_clock.sum() > clock.str.contains("[0-9]").sum()
        if not is_alone and places["end"][0] != places["start"][0]:
            return None
        hour = clock.str.extract(r"^(2[4-9]|3[0-9]|4[0-7]):").cast(pl.Int64)
        clock = ((hour - 24).cast(pl.String) + clock.str.slice(2)).fill_null(clock)
        has_end = clock.str.contains("[0-9]").fill_null(False)
        texts["end"] = [texts["start"][0].zip_with(has_end, clock), null_where(clock, ~has_end)]
        return hour.is_not_null().cast(pl.Int64)

    def _overnight(self, start: pl.Series, end: pl.Series) -> pl.Series:
        is_next_day = (end < start).fill_null(False)
        end = end + is_next_day.cast(pl.Int64) * _DAY
        self.verdicts.doubt(
            is_next_day & (end - start > _DAY / 2), "next_day", value=self.cells.written("end")
        )
        return end

    def _read_numbers(self) -> None:
        columns = self._of_type("number", "integer")
        texts = {column.name: self.cells.written(column.name) for column in columns}
        for name, share in SHARE_OF.items():  # a cell that says 30% is a share under any header
            if name in texts and share not in texts and (is_share := texts[name].str.ends_with("%")).any():
                texts[share], texts[name] = (
                    null_where(texts[name], ~is_share),
                    null_where(texts[name], is_share),
                )
                columns += [column for column in self.layout.match.columns if column.name == share]
        numbers = read_numbers(texts, {name: self.factor(name) for name in texts}, self.conventions)
        for column in columns:
            name, text, number = column.name, texts[column.name], numbers[column.name]
            self._check(column, text, number, "not_a_number")
            is_standard = self.layout.match.kind != OWN_KIND or quantity_of(name) == "ratio"
            if is_standard and name not in _MAY_BE_NEGATIVE:
                self._fault(name, number < 0, "negative", text)
            if name in RATIOS:
                self._refuse_percent_cells(name, text)
                self._fault(name, number > 1, "share_above_one", text)
            if column.type == "integer":
                self._fault(name, number != number.round(), "not_whole", text)
            self.values[name] = number.cast(DTYPES[column.type])

    def _refuse_percent_cells(self, name: str, text: pl.Series) -> None:
        """Excel holds 5% as 0.05, which is all that is left once the cell has lost its format."""
        plain = text.cast(pl.Float64, strict=False).drop_nulls()
        is_in_workbook = self.conventions.separator is None and self.layout.header_row > 0
        is_in_doubt = name not in self.layout.profile.units and (plain > 0).any() and (plain <= 1).all()
        if is_in_workbook and is_in_doubt and self.factor(name) != 1:
            cause = Message("share_or_percent", header=self.layout.heading(name))
            raise GridrelError(with_advice(cause, [Line("units", name, "%")]))

    def factor(self, name: str) -> float:
        stated = self.layout.profile.units.get(name)
        heading = self.layout.heading(name) if name in self.layout.match.places else name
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
            if column.name in LOSS_COLUMNS:
                is_unknown = is_among(first, "unknown")
                self.is_loss_unknown, is_blank = self.is_loss_unknown | is_unknown, is_blank | is_unknown
            self._find_formulas(column.name, is_unread, text)
            self._fault(column.name, is_unread & ~is_blank, code, text)
        self._require(column, value.is_null())

    def _require(self, column: InputColumn, is_empty: pl.Series) -> None:
        if column.is_required:
            self._fault(column.name, is_empty, "empty_cell", self.cells.nulls)

    def _find_formulas(self, name: str, rows: pl.Series, text: pl.Series) -> None:
        self._fault(name, rows & text.str.contains(NOT_CALCULATED, literal=True), "not_calculated", text)
        self._fault(name, rows & text.str.contains(FAILED_FORMULA), "formula_failed", text)

    def _fault(self, name: str, rows: pl.Series, code: str, text: pl.Series) -> None:
        if rows.any():
            self._faults.append(_Fault(name, rows.fill_null(False), code, text))

    def _judge_faults(self) -> None:
        for fault in self._faults:
            if fault.column in self.values and self.layout.match.kind == "events":
                self.values[fault.column] = null_where(self.values[fault.column], fault.rows)
        spare = [self._is_spare(fault.column) for fault in self._faults]
        for (name, rows, code, text), is_spare in zip(self._faults, spare, strict=True):
            self.verdicts.reject(rows & ~is_spare, code, header=self.layout.header_of(name), value=text)
        for name, rows, _code, text in self._faults:
            header, left_out = self.layout.header_of(name), rows & self.verdicts.is_accepted
            if (count := int(left_out.sum())) > _MOST_DOUBTS:
                example = text.filter(left_out)[0][:40]
                self.notices.append(Message("cells_left_out", header=header, count=count, value=example))
            else:
                self.verdicts.doubt(left_out, "cell_left_out", header=header, value=text)

    def _is_spare(self, name: str) -> pl.Series:
        """The events that can be counted without this column."""
        is_event = self.layout.match.kind == "events"
        is_spare = pl.repeat(is_event and name in _DETAILS, self.cells.rows.height, eager=True)
        for other in next((group for group in _SAID_TWICE if is_event and name in group), ()):
            is_spare |= (
                self.moments[other]["local"] if other in self.moments else self.get(other)
            ).is_not_null()
        return is_spare
