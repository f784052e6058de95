"""The rows below a header, cut into the text of each standard column."""

import re
import unicodedata
from collections.abc import Callable
from functools import cached_property
from typing import Any

import polars as pl

from gridrel.ingest.formats.cell_formats import FAILED_FORMULA
from gridrel.ingest.formats.grid import FILLED
from gridrel.ingest.headers import find_header, header_factor
from gridrel.ingest.layout import Layout
from gridrel.ingest.samples import RANGE_DASH
from gridrel.ingest.vocabulary import fold, words
from gridrel.model.batch import CELL_SEPARATOR

_UNIT_OF = {24: " d", 1: " h", 1 / 60: " min", 1 / 3600: " s"}
_NAMES = ("asset_id", "alias", "asset_class", "plant", "component", "peer_group")


def each_distinct(text: pl.Series, read: Callable[[str], Any], dtype: Any = pl.String) -> pl.Series:
    """Apply a Python function to a column at the cost of its distinct values."""
    distinct = text.drop_nulls().unique()
    if distinct.is_empty():
        return pl.repeat(None, len(text), dtype=dtype, eager=True)
    values = pl.Series([read(value) for value in distinct.to_list()], dtype=dtype)
    if dtype == pl.String and values.equals(distinct):
        return text
    return text.replace_strict(distinct, values, default=None, return_dtype=dtype)


def is_among(text: pl.Series, *lists: str) -> pl.Series:
    """Which cells are words of the vocabulary's lists."""
    listed = [word for name in lists for word in words(name)]
    return text.str.to_lowercase().is_in(listed).fill_null(False)


def null_where(text: pl.Series, rows: pl.Series) -> pl.Series:
    return text.set(rows.fill_null(False), None) if rows.any() else text


def _plain_ids(ids: pl.Series) -> pl.Series:
    """Exports guard leading zeros as ="007" or '007, and those that took ids for numbers write 17.0."""
    if (ids.str.starts_with("=") | ids.str.starts_with("'")).any():
        ids = ids.str.replace(r"""^(?:="([0-9]+)"|'([0-9]+))$""", "$1$2")
    first = ids.head(1000).drop_nulls()
    is_so = len(first) and first[0].endswith(".0") and ids.str.contains(r"^[0-9]+\.0$").all()
    return ids.str.strip_suffix(".0") if is_so else ids


class Cells:
    """Rows of one layout: `source`, `row_number` and `cells`."""

    def __init__(self, rows: pl.DataFrame, layout: Layout) -> None:
        self.rows, self.layout, self.width = rows, layout, len(layout.header)
        self._split = rows["cells"].str.splitn(CELL_SEPARATOR, self.width + 1).struct.unnest()
        self._trimmed: dict[int, pl.Series] = {}
        self._trim(sorted(layout.match.used))

    def at(self, place: int) -> pl.Series:
        """A column of the file, trimmed, with null for an empty cell."""
        if place not in self._trimmed:
            self._trim([place])
        return self._trimmed[place]

    def under(self, header: str) -> pl.Series:
        return self.at(find_header(self.layout.header, header))

    @property
    def is_short(self) -> pl.Series:
        named = [place for place, cell in enumerate(self.layout.header) if cell]
        return self._split.to_series(named[-1]).is_null()

    @property
    def is_long(self) -> pl.Series:
        return self._split.to_series(self.width).str.contains(FILLED).fill_null(False)

    @cached_property
    def is_heading(self) -> pl.Series:
        """The rows that name a station, or another group, for the rows below them."""
        places = self.layout.match.places
        named = {
            find_header(self.layout.header, name) for name in self.layout.profile.from_heading_row.values()
        }
        own = {place for name in ("asset_id", "start", "time", "month") for place in places.get(name, ())}
        if named & own:  # one column names both, so only a row with nothing else is a heading
            own = set(range(self.width))
        is_named = pl.any_horizontal(False, *(self.at(place).is_not_null() for place in named))
        is_bare = pl.all_horizontal(True, *(self.at(place).is_null() for place in own - named))
        return self.rows.with_columns(found=is_named & is_bare)["found"]

    @cached_property
    def _by_column(self) -> pl.DataFrame:
        """`type` and `mw_lost`, where each type has a column of MW. A row with several gets neither."""
        cells = [
            (kind, null_where(text, is_among(text, "empty") | text.str.contains(r"^0+([.,]0*)?$")))
            for kind, headers in self.layout.profile.types_by_column.items()
            for text in map(self.under, headers)
        ]
        is_one = pl.sum_horizontal(text.is_not_null() for _kind, text in cells) == 1
        kinds = (pl.when(text.is_not_null()).then(pl.lit(kind)) for kind, text in cells)
        return pl.select(
            type=pl.when(is_one).then(pl.coalesce(kinds)),
            mw_lost=pl.when(is_one).then(pl.coalesce(text for _kind, text in cells)),
        )

    def parts(self, column: str) -> list[pl.Series]:
        """The cells that make up a column, after the profile's filling down, renaming and default."""
        profile = self.layout.profile
        parts = [self.at(place) for place in self.layout.match.places.get(column, ())]
        places = self.layout.match.places
        if column in ("start", "end") and len(parts) == 1 and places.get("start") == places.get("end"):
            halves = parts[0].str.replace(RANGE_DASH, CELL_SEPARATOR).str.splitn(CELL_SEPARATOR, 2)
            parts = [halves.struct[0 if column == "start" else 1]]
        elif column == "duration_h" and len(parts) > 1:  # hours and minutes, each in its own unit
            units = (header_factor(column, self.layout.header[place]) or 1 for place in places[column])
            parts = [part + _UNIT_OF.get(unit, "") for part, unit in zip(parts, units, strict=True)]
        elif column in profile.from_heading_row:
            parts = [null_where(self.under(profile.from_heading_row[column]), ~self.is_heading)]
        elif profile.types_by_column and column in ("type", "mw_lost"):
            parts = [self._by_column[column]]
        if column in (*profile.fill_down, *profile.from_heading_row):
            filled = pl.col("part").forward_fill().over("source")
            parts = [self.rows.with_columns(part=part).select(filled).to_series() for part in parts]
        if parts and column in profile.rename:
            renamed = {fold(old): new for old, new in profile.rename[column].items()}
            parts[0] = each_distinct(parts[0], lambda text: renamed.get(fold(text), text) or None)
        if column in profile.defaults and len(parts) <= 1:
            text = parts[0] if parts else self.nulls
            parts = [null_where(text, is_among(text, "empty")).fill_null(profile.defaults[column])]
        return parts

    def written(self, column: str) -> pl.Series:
        """A column's cells as one text, for a message."""
        return self._joined(self.parts(column), ignore_nulls=True)

    def text(self, column: str) -> pl.Series:
        empty = set(words("empty"))
        if column not in (*_NAMES, "type", "status"):  # prose and ids: too many distinct values to visit
            text = self.written(column) if column == "cause" else _plain_ids(self.written(column))
            is_brief = text.str.len_bytes() <= max(len(word.encode()) for word in empty)
            is_empty = is_brief & text.is_in([*empty, *map(str.upper, empty), "NaN"])
            return null_where(text, is_empty | text.str.contains(FAILED_FORMULA))

        def tidy(text: str) -> str | None:
            name = " ".join(re.sub("[\u200b\ufeff\xad]", "", unicodedata.normalize("NFC", text)).split())
            return None if name.lower() in empty or re.match(FAILED_FORMULA, name) else name

        parts = [each_distinct(_plain_ids(part), tidy) for part in self.parts(column)]
        # Half of an id would name another asset.
        return self._joined(parts, ignore_nulls=column != "asset_id")

    @cached_property
    def nulls(self) -> pl.Series:
        return pl.repeat(None, self.rows.height, dtype=pl.String, eager=True)

    def _trim(self, places: list[int]) -> None:
        texts = [pl.nth(place).str.strip_chars() for place in places]
        trimmed = self._split.select(texts).select(pl.when(pl.all() != "").then(pl.all()))
        self._trimmed.update(zip(places, trimmed, strict=True))

    def _joined(self, parts: list[pl.Series], ignore_nulls: bool) -> pl.Series:
        if len(parts) <= 1:
            return parts[0] if parts else self.nulls
        text = pl.select(
            pl.concat_str(map(pl.lit, parts), separator=" ", ignore_nulls=ignore_nulls)
        ).to_series()
        return null_where(text, text == "")
