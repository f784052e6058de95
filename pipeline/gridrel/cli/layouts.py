"""How a declared table is set in a terminal. CSV and JSON always carry every column as it is."""

import math
from collections.abc import Iterator, Sequence

import polars as pl
from polars import col

from gridrel.analysis.core.table import Table
from gridrel.cli.text_table import printable, text_table
from gridrel.model import formats
from gridrel.model.answer import Answer, Row
from gridrel.model.tables import Column


def terminal_text(table: "Table[...]", answer: Answer) -> tuple[str, str | None]:
    """The text, and a hint about it."""
    if table.layout == "terms":
        return "\n".join(_terms(answer)), None
    frame = answer.frame
    if table.layout == "figures":
        has_intervals = any(
            row.estimate(name)[1] or row.values.get(f"{name}_se")
            for row in answer.rows()
            for name in table.brief
            if name in frame
        )
        hint = "In brackets: the 95% interval from the fitted rates. After ±: one standard error."
        return text_table(_down_the_page(answer, table.brief)), hint if has_intervals else None
    # A null in a chosen column says that the figure is unknown. Elsewhere it is only in the way.
    chosen = table.brief or [name for name in frame.columns if frame[name].count()]
    names = [name for name in frame.columns if name in (*chosen, "note")]
    forecasts = [name for name in names if answer.columns[name].quantity.style == "forecast"]
    shown = frame.with_columns(col(forecasts).round_sig_figs(3)).select(names) if frame.height else frame
    more = frame.width - shown.width
    mixed = [name for name in names if answer.columns[name].quantity.style == "figure"]
    rest = f"--format csv or json has {more} more columns." if more else None
    return text_table(shown, mixed, forecasts), rest


def _down_the_page(answer: Answer, brief: Sequence[str]) -> pl.DataFrame:
    """A line for each figure, and a column for each model."""
    names = [name for name in brief if name in answer.frame and answer[name].count()]
    columns = {
        row["model"] if row["method"] == "exact" else row["method"]: [_figure(row, name) for name in names]
        for row in answer.rows()
    }
    return pl.DataFrame({"figure": names, **columns})


def _figure(row: Row, name: str) -> str | None:
    """An exact figure has six digits, to be held against a worked example; a simulated one, its error's."""
    if row[name] is None:
        return None
    column, error = row.column(name), row.values.get(f"{name}_se")
    if row.estimate(name)[1] and error is None:
        return row.text(name)
    digits = 2 + max(math.floor(math.log10(abs(row[name]) / error)), 0) if error and row[name] else 6
    return _digits(column, row[name], digits) + ("" if error is None else f" ± {_digits(column, error, 2)}")


def _digits(column: Column, value: float, digits: int) -> str:
    if column.quantity.style != "percent":
        text = formats.significant(value, digits)
        return text.rstrip("0").rstrip(".") if "." in text and "×" not in text else text
    # Nearly 1 is not 1: a reliability shows the digits in which it falls short.
    nines = math.floor(-math.log10(1 - value)) if 0.5 < value < 1 else 0
    return f"{100 * value:.{max(digits, nines + 2)}g}%"


def _terms(working: Answer) -> Iterator[str]:
    """Formulas are too long for columns, so each term gets lines of its own."""
    first = working.row()
    place = ", ".join(filter(None, (first["file"], first["sheet"], f"row {first['row_number']}")))
    yield printable(f"{first['asset_id']}, event key {first['event_key']}: {place}")
    for term in working.rows():
        cost = printable(term["note"] or f"{term['cost']:,.2f} {term['currency'] or ''}".strip())
        working_out = f"\n{term['part']}, from {term['day']}: {cost}\n  {term['formula']}\n  {term['inputs']}"
        yield cost if term["part"] is None else working_out
