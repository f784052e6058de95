"""Results kept a month or a year apart, so that another period works out only the parts that are new."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from datetime import date
from functools import partial
from typing import TypeVar

import polars as pl

from gridrel.model.language import current_language, language_uses
from gridrel.workspace.context import Context

Part = TypeVar("Part")


class _NotKeptError(Exception):
    pass


def kept_parts(
    workspace: Context,
    name: str,
    key: object,
    parts: Sequence[Part],
    compute: Callable[[list[Part]], Mapping[Part, pl.DataFrame]],
) -> list[pl.DataFrame]:
    """A frame for each part. Those not yet kept are computed in one call, whose notices go with each."""
    found = {}
    for part in parts:
        with suppress(_NotKeptError):
            found[part] = workspace.kept(name, (key, part), _refuse)
    if missing := [part for part in parts if part not in found]:
        uses = language_uses()
        with workspace.collect_notices() as notices:
            computed = compute(missing)
        has_text = language_uses() != uses

        def hand_over(part: Part) -> pl.DataFrame:
            if has_text:
                current_language()  # which marks the part as being of this language only
            for notice in notices:
                workspace.notify(notice)
            return computed[part]

        found |= {part: workspace.kept(name, (key, part), partial(hand_over, part)) for part in missing}
    return [found[part] for part in parts]


def kept_by_year(
    workspace: Context,
    name: str,
    key: object,
    months: Sequence[date],
    compute: Callable[[list[date]], pl.DataFrame],
) -> pl.DataFrame:
    """The rows whose `month` (a date) is one of `months`, from a table that is kept in whole years.

    `compute` is given the observed months of the years that are missing, and returns their rows.
    """

    def of_years(years: list[int]) -> dict[int, pl.DataFrame]:
        table = compute([month for month in workspace.observed.months if month.year in years])
        return {year: table.filter(pl.col("month").dt.year() == year) for year in years}

    if not months:
        return compute([])
    tables = kept_parts(workspace, name, key, sorted({month.year for month in months}), of_years)
    return pl.concat(tables).filter(pl.col("month").is_in(list(months)))


def _refuse() -> pl.DataFrame:
    raise _NotKeptError
