"""The units in which people read a figure: rates by the year, and large amounts in GWh and millions.

Values and unit change together, and the keys do not. So what comes out of here is shown, and never exported.
"""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import polars as pl

from gridrel.model import formats
from gridrel.model.answer import Answer, Row
from gridrel.model.language import N_
from gridrel.model.tables import CURRENCY, MILLIONS, Column
from gridrel.model.years import HOURS_PER_YEAR

# The size from which an amount changes its unit: alone or on an axis, and in a table that is checked.
AT_A_GLANCE, IN_A_TABLE, NEVER = formats.LEAST_IN_GWH, formats.MILLION, math.inf


class _Unit(NamedTuple):
    name: str
    factor: float
    least_beside: float = 0  # a table that also holds less keeps its unit: 0.0057 million is no help


_PER_YEAR = _Unit(N_("1/year"), HOURS_PER_YEAR)
_LARGER = {
    "MWh": _Unit(N_("GWh"), 1e-3, 100),
    "MWh a year": _Unit(N_("GWh a year"), 1e-3, 100),
    CURRENCY: _Unit(MILLIONS, 1 / formats.MILLION, 10_000),
}


def for_reading(answer: Answer, names: Iterable[str] | None = None, large: float = IN_A_TABLE) -> Answer:
    """Columns of one unit change together, if any of `names` holds an amount that is `large`."""
    frame, columns = answer.frame, dict(answer.columns)
    units = {name: columns[name].quantity.unit for name in frame.columns if frame[name].dtype.is_numeric()}
    changes = {"1/h": _PER_YEAR}
    names = list(units if names is None else names)
    for name in names:
        least = max(large, formats.MILLION) if units.get(name) == CURRENCY else large
        if units.get(name) in _LARGER and (frame[name].abs() >= least).any():
            changes[units[name]] = _LARGER[units[name]]
    for name in names if large == IN_A_TABLE else ():
        if (
            units.get(name) in _LARGER
            and frame[name].abs().is_between(0, _LARGER[units[name]].least_beside, "none").any()
        ):
            changes.pop(units[name], None)
    for name, unit in units.items():
        if unit in changes:
            frame = frame.with_columns(pl.col(name) * changes[unit].factor)
            columns[name] = _in_unit(columns[name], changes[unit].name)
    return Answer(frame, columns)


def at_a_glance(answer: Answer, *names: str) -> Answer:
    """For a chart of these columns."""
    return for_reading(answer, names, AT_A_GLANCE)


def headline(row: Row, name: str, *beside: str) -> Row:
    """One figure for a card, with its interval and the figures `beside` it in the same unit.

    Money stays as it is, because a card writes its millions in words.
    """
    column = row.column(name)
    if column.quantity.unit == CURRENCY:
        return row
    keys = [key for key in (name, f"{name}_low", f"{name}_high", *beside) if key in row.values]
    frame = pl.DataFrame([pl.Series(key, [row[key]], strict=False) for key in keys])
    shown = at_a_glance(Answer(frame, dict.fromkeys(keys, column)), name)
    if shown.columns[name] == column:
        return row
    return Row(
        {**row.values, **shown.row().values}, {**row.columns, **dict.fromkeys(keys, shown.columns[name])}
    )


def spoken(row: Row, name: str) -> str:
    """For a sentence: a figure with its unit, and its interval if it has one."""
    shown = headline(row, name)
    value, interval = shown.estimate(name, is_brief=True)
    amount = "\N{NO-BREAK SPACE}".join(filter(None, (value, shown.column(name).unit)))
    return f"{amount} ({interval})" if interval else amount


def _in_unit(column: Column, unit: str) -> Column:
    return replace(column, quantity=replace(column.quantity, unit=unit))
