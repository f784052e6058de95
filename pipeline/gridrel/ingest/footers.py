"""Rows below the header that were never data: totals, notes, signatures and the header again."""

import re

import polars as pl

from gridrel.ingest.fields import Fields
from gridrel.ingest.samples import is_column_numbers, is_unit_or_hint
from gridrel.ingest.values.conventions import UndecidedError
from gridrel.ingest.vocabulary import fold, words
from gridrel.model.batch import CELL_SEPARATOR
from gridrel.model.messages import Message

_OPENING = rf"(?i)^[\s{CELL_SEPARATOR}]*"
_DATE = r"\d+[./-]\d+[./-]\d+"


def skip_non_data_rows(fields: Fields) -> None:
    verdicts, layout = fields.verdicts, fields.layout
    rows = fields.cells.rows.with_row_index()
    if layout.units_row is not None:
        verdicts.skip_non_data(rows["row_number"] == layout.units_row, "units_row")
    # An event has a type and a start, so a sound one is data. In other tables a total can look sound.
    if layout.match.kind == "events" and verdicts.is_accepted.all():
        return
    rows = rows.with_columns(has_no_values=verdicts.is_rejected & _has_no_values(fields))
    suspects = rows.filter(~verdicts.is_accepted) if layout.match.kind == "events" else rows
    for indexes, code in (
        (_notes(fields, rows), "note_row"),
        (_totals(suspects), "total_row"),
        (_headers(fields, suspects), "header_row"),
    ):
        if indexes:
            verdicts.skip_non_data(rows["index"].is_in(indexes), code)


def _has_no_values(fields: Fields) -> pl.Series:
    """Rows in which no required time or type could be read; failing those, the last required column."""
    required = [column for column in fields.layout.match.columns if column.is_required]
    key_columns = [column for column in required if column.type in ("time", "date") or column.name == "type"]
    is_empty = pl.repeat(True, fields.cells.rows.height, eager=True)
    for name in (column.name for column in key_columns or required[-1:]):
        if name in fields.layout.match.places:
            is_empty &= (
                fields.moments[name]["local"] if name in fields.moments else fields.values[name]
            ).is_null()
    return is_empty


def opens_with_total(cells: pl.Expr) -> pl.Expr:
    """'Total' alone and 'Разом по станції' are totals; 'Total Energies 1' may be an asset."""
    any_word = "|".join(words("total"))
    never_a_name = "|".join(
        [word for word in words("total") if not word.isascii()] + ["total for", "subtotal"]
    )
    return cells.str.contains(rf"{_OPENING}(({any_word})\s*:?\s*({CELL_SEPARATOR}|$)|({never_a_name})\b)")


def _totals(rows: pl.DataFrame) -> list[int]:
    any_word, cells = "|".join(words("total")), pl.col("cells")
    has_word = cells.str.contains(rf"{_OPENING}({any_word})\b|{CELL_SEPARATOR}({any_word}):?{CELL_SEPARATOR}")
    return rows.filter(opens_with_total(cells) | (has_word & pl.col("has_no_values")))["index"].to_list()


def _headers(fields: Fields, rows: pl.DataFrame) -> list[int]:
    """Joined exports repeat their header. If its columns have moved, the rows below it would be misread."""
    layout = fields.layout
    if not layout.profile.header:
        return []
    used = {place: layout.header[place] for place in layout.match.used if layout.header[place]}
    names = list(used.values())
    found = pl.col("cells").str.extract_many(names, ascii_case_insensitive=True).list.n_unique()
    repeats = []
    for index, text in rows.filter(found >= min(2, len(names))).select("index", "cells").iter_rows():
        cells = [fold(cell) for cell in text.split(CELL_SEPARATOR)]
        if all(cells[place : place + 1] == [fold(name)] for place, name in used.items()):
            repeats.append(index)
        elif len(set(cells) & set(map(fold, names))) > 1 and not fields.verdicts.is_accepted[index]:
            raise UndecidedError(Message("second_header"), text)
    return repeats


def _notes(fields: Fields, rows: pl.DataFrame) -> list[int]:
    """Of the rows that hold nothing required and name no asset of the table, those that read as prose."""
    if not rows["has_no_values"].any() or (fields.layout.header_row == 0 and fields.layout.profile.header):
        return []  # Parquet and JSON have no room for notes
    rows = rows.with_columns(
        is_accepted=fields.verdicts.is_accepted, asset=fields.get("asset_id", pl.String())
    )
    figures = [c.name for c in fields.layout.match.columns if c.is_required and c.type == "number"]
    last_accepted = pl.col("row_number").filter("is_accepted").max().over("source")
    assets = rows.filter("is_accepted")["asset"].unique().implode()
    suspects = rows.with_columns(is_last=pl.col("row_number") > last_accepted).filter(
        "has_no_values",
        ~pl.col("asset").is_in(assets).fill_null(False),
        *(fields.get(name).is_null() for name in figures),
    )
    width = sum(map(bool, fields.layout.header))
    # In a register, a name alone is an asset that lacks its class.
    least_words = 4 if fields.layout.match.kind in ("assets", "aliases") else 2
    return [
        index
        for index, text, is_last, asset in suspects.select("index", "cells", "is_last", "asset").iter_rows()
        if _is_note(text, width, least_words, bool(is_last), asset is None and "asset_id" in fields.values)
    ]


def _is_note(text: str, width: int, least_words: int, is_last: bool, has_no_asset: bool) -> bool:
    filled = [cell.strip() for cell in text.split(CELL_SEPARATOR) if cell.strip()]
    if not re.search(r"[^\W_]", text):
        return is_last or len(filled) > 1 or len(filled[0]) > 3  # a rule drawn across the table
    if re.search(_DATE, text) and len(re.findall(r"[;,|\t]", filled[0])) >= 2:
        return False  # a row of data with another separator
    if is_column_numbers(filled) or all(map(is_unit_or_hint, filled)):
        return True
    if len(filled) == 1 and has_no_asset and width > 3 and not re.search(_DATE, text):
        return True  # a heading, such as a region's name
    word_count = len(re.findall(r"[^\W\d]{2,}[\s:,]+", filled[0])) + 1
    is_phrase = word_count >= (least_words if CELL_SEPARATOR in text else 2) or bool(
        re.search(r"^[#*(]|\D: ", filled[0])
    )
    if len(filled) == 1 and is_phrase:
        return is_last or (width > 1 and not re.search(_DATE, text))
    return is_last and 2 * len(filled) <= width and (is_phrase or has_no_asset)
