"""From the period and names that were asked for to a selection of the warehouse."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached, remembered
from gridrel.analysis.core.limits import log_limits
from gridrel.analysis.core.question import Filtered, InPeriod
from gridrel.model.errors import GridrelError, MissingDataError, UsageError, suggestion
from gridrel.model.messages import Message
from gridrel.model.selection import Moment, Selection, day_span, name_key


def selected(context: Context, asked: InPeriod) -> Selection:
    return select(context, asked.start, asked.end, asked)


def select(
    context: Context, start: Moment | None = None, end: Moment | None = None, filters: Filtered | None = None
) -> Selection:
    """The asked part of the observed period. It also says what the log cannot support."""
    first, after_last = (day_span(start)[0] if start else None), (day_span(end)[1] if end else None)
    if first and after_last and first >= after_last:
        raise UsageError(Message("reversed_period", start=str(start), end=str(end)))
    observed = context.observed
    period = observed.between(first, after_last)
    if period.start_utc >= period.end_utc:
        raise MissingDataError(
            Message("period_not_observed", first=observed.first_day, last=observed.last_day)
        )
    selection = replace(period, **spelt_filters(context, filters)) if filters else period
    context.notify(*log_limits(context, selection))
    return selection


def spelt_filters(context: Context, filters: Filtered) -> dict[str, Any]:
    return {
        "classes": known_names(context, "asset_class", filters.classes),
        "plants": known_names(context, "plant", filters.plants),
        "assets": known_names(context, "asset_id", filters.assets),
    }


def known_names(context: Context, column: str, names: Sequence[str]) -> tuple[str, ...]:
    """The names as the warehouse spells them; an unknown one is an error naming the nearest."""
    known = spellings(context, column) if names else {}
    for name in names:
        if name_key(name) not in known:
            problem = Message("unknown_name", column=column, name=name)
            raise GridrelError(problem + suggestion(name, known.values()))
    return tuple(sorted({known[name_key(name)] for name in names}))


def tell_unknown(
    context: Context, code: str, names: Iterable[str], known: Mapping[str, str], **where: str
) -> None:
    """A misspelt name in the settings would otherwise quietly change nothing. `known` is by `name_key`."""
    for name in names:
        if name_key(name) not in known:
            context.notify(Message(code, name=name, **where) + suggestion(name, known.values()))


@remembered
def spellings(context: Context, column: str) -> Mapping[str, str]:
    """From each way to type a class, a plant or an asset, folded, to the warehouse's name for it."""
    return {
        name_key(typed): name for typed, name in _names(context).filter(kind=column)["typed", "name"].rows()
    }


@cached
def _names(context: Context) -> pl.DataFrame:
    return context.query("names")


def fleet_assets(context: Context, at_utc: datetime | None = None) -> pl.DataFrame:
    """Every asset, with the register's columns and the time for which it was observed.

    The capacity is the last before `at_utc`, or else before the end of the log.
    """
    return _assets(context, at_utc if context.build.facts["dated_capacities"] else None)


@cached
def _assets(context: Context, at_utc: datetime | None) -> pl.DataFrame:
    return context.query("assets", at_utc=at_utc)


def narrowed(table: pl.DataFrame, selection: Selection) -> pl.DataFrame:
    """The rows of a table of the whole fleet that the selection's filters let through."""
    filters = {"asset_class": selection.classes, "plant": selection.plants, "asset_id": selection.assets}
    return table.filter(
        True, *(col(key).is_in(names) for key, names in filters.items() if names and key in table)
    )
