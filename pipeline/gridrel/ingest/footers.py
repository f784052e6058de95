"""Rows below the header that were never data: totals, notes, signatures and the header again."""

import re

import polars as pl

from gridrel.ingest.fields import Fields
from gridrel.ingest.vocabulary import fold, words
from gridrel.model.batch import CELL_SEPARATOR
from gridrel.model.language import _

_GAP = rf"[\s{CELL_SEPARATOR}]*"


def excuse_what_is_not_data(fields: Fields) -> None:
    verdicts, layout = fields.verdicts, fields.layout
    rows, is_rejected = fields.cells.rows, verdicts.is_rejected
    if layout.units_row is not None:
        verdicts.excuse(rows["row_number"] == layout.units_row, _("Units or numbers of the columns."))
    is_log = layout.match.kind == "events"
    # An event has a type and a start, so only a row that failed can be a total. Other totals can look sound.
    suspects = (
        pl.int_range(rows.height, eager=True).filter(~verdicts.is_accepted)
        if is_log
        else pl.int_range(rows.height, eager=True)
    )
    if suspects.is_empty():
        return
    text = rows["cells"].gather(suspects)
    total = f"(?i)^{_GAP}({'|'.join(words('total'))})"
    is_total = text.str.contains(rf"{total}\s*:?\s*({CELL_SEPARATOR}|$)")
    # "Total Energies 1" is an asset; "Total for March" has nothing that its row requires.
    may_be_total = (
        text.str.contains(rf"{total}\b")
        & is_rejected.gather(suspects)
        & _lacks_values(fields).gather(suspects)
    )
    first = next(place for place in sorted(layout.match.used) if layout.header[place])
    is_header = fields.cells.at(first).gather(suspects).str.to_lowercase() == layout.header[first].lower()
    header = [fold(cell) for cell in layout.header if cell]
    again = [
        index
        for index in suspects.filter(is_header)
        if [fold(cell) for cell in rows["cells"][index].split(CELL_SEPARATOR) if cell.strip()] == header
    ]
    notes = _notes(fields, is_rejected)
    for indexes, reason in (
        (notes, _("A note or footer, not a row of the table.")),
        (suspects.filter(is_total | may_be_total).to_list(), _("A total, not a row of the table.")),
        (again, _("The header again.")),
    ):
        if indexes:
            verdicts.excuse(pl.repeat(False, rows.height, eager=True).scatter(indexes, True), reason)


def _lacks_values(fields: Fields) -> pl.Series:
    """Rows in which no required time, type or figure could be read."""
    required = [column for column in fields.layout.match.columns if column.is_required]
    telling = [c.name for c in required if c.type in ("time", "date") or c.name == "type"] or [
        c.name for c in required[-1:]
    ]
    lacks = pl.repeat(True, fields.cells.rows.height, eager=True)
    for name in telling:
        if name in fields.layout.match.places:
            lacks &= (
                fields.moments[name]["local"] if name in fields.moments else fields.values[name]
            ).is_null()
    return lacks


def _notes(fields: Fields, is_rejected: pl.Series) -> list[int]:
    """A phrase alone in its row, or a half-empty row after the last sound one. Neither names an asset."""
    if not is_rejected.any():
        return []
    frame = fields.cells.rows.with_columns(
        index=pl.int_range(pl.len()),
        is_sound=fields.verdicts.is_accepted,
        asset=fields.get("asset_id", pl.String()),
    )
    last_sound = pl.col("row_number").filter("is_sound").max().over("source")
    names_asset = pl.col("asset").is_in(frame.filter("is_sound")["asset"].unique().implode()).fill_null(False)
    suspects = frame.with_columns(is_last=pl.col("row_number") > last_sound).filter(
        pl.lit(is_rejected & _lacks_values(fields)) & ~names_asset
    )
    width = sum(map(bool, fields.layout.header))
    notes = []
    for index, cells, is_last, asset in suspects.select("index", "cells", "is_last", "asset").iter_rows():
        filled = [cell.strip() for cell in cells.split(CELL_SEPARATOR) if cell.strip()]
        # In a register, a name alone is an asset that lacks its class.
        length = 3 if fields.layout.match.kind in ("assets", "aliases") else 1
        is_phrase = len(re.findall(r"[^\W\d]{2,}[\s:,]+", filled[0])) >= length or filled[0].startswith(
            ("#", "*")
        )
        is_sparse = (
            2 * len(filled) <= width
            and (is_phrase or asset is None)
            and not fields.layout.match.kind == "units"
        )
        if (len(filled) == 1 and is_phrase and (width > 1 or is_last)) or (
            is_last and is_sparse and _has_no_figure(fields, index)
        ):
            notes.append(index)
    return notes


def _has_no_figure(fields: Fields, index: int) -> bool:
    """A series' last row that lost its time is a fault, not a footer."""
    required = (c.name for c in fields.layout.match.columns if c.is_required and c.type == "number")
    return all(fields.get(name)[index] is None for name in required)
