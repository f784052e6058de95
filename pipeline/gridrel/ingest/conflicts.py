"""Of two rows that give different figures for one thing, only the lower is used. The upper must say so."""

import polars as pl
from polars import col

from gridrel.ingest.fields import Fields
from gridrel.model.input_columns import DTYPES, KINDS, ROW_KEYS
from gridrel.model.messages import Message


def check_conflicts(fields: Fields) -> None:
    kind, verdicts = fields.layout.match.kind, fields.verdicts
    if kind not in ROW_KEYS or ROW_KEYS[kind][-1] not in fields.values:
        return
    values = {column.name: fields.get(column.name, DTYPES[column.type]) for column in KINDS[kind]}
    rows = fields.cells.rows.select("source", "row_number", is_accepted=verdicts.is_accepted, **values)
    rows = rows.with_columns(col(pl.String).str.to_lowercase())
    key: list[str | pl.Expr] = ["source", "is_accepted", *ROW_KEYS[kind]]
    if kind == "inspections":  # different tests of one day all stand
        key += [col("condition").is_null(), col("measurements").str.replace_all(r": [^,}]*", "")]
    differs = pl.any_horizontal(col(name).is_not_null() & (col(name) != col(name).last()) for name in values)
    is_overruled, last_row = rows.select(differs.over(key), col("row_number").last().over(key))
    if kind != "assets":
        verdicts.reject(is_overruled, "overruled", row=last_row)
    elif (is_overruled & verdicts.is_accepted).any():  # a register's rows fill in each other's empty cells
        verdicts.doubt(is_overruled, "asset_listed_again", row=last_row)
        fields.notices.append(Message("assets_listed_again"))
