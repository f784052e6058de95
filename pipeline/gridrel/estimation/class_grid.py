"""One class's counts and hours as arrays, with a row for each month and a column for each asset."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import polars as pl
from numpy.typing import ArrayLike
from polars import col

from gridrel.model.arrays import Floats, Integers

# Sums over the repairs of known length: their count, hours, squares, logarithms and squared logarithms.
REPAIR_SUMS = ("timed_repairs", "sum_h", "sum_h2", "sum_log_h", "sum_log_h2")


def relative_size() -> pl.Expr:
    """A line's length over its class's mean, so that lines are compared per km; otherwise 1."""
    length = col("length_km")
    return (
        pl.when((length > 0).fill_null(False).all())
        .then(length / length.mean())
        .otherwise(1.0)
        .over("asset_class")
    )


def faded_sums(monthly: Floats, half_life: float) -> Floats:
    """Running totals in which a month counts half as much `half_life` months later."""
    if np.isinf(half_life):
        return monthly.cumsum(axis=0)
    sums = monthly.copy()
    for month in range(1, len(sums)):
        sums[month] += 0.5 ** (1 / half_life) * sums[month - 1]
    return sums


@dataclass(frozen=True)
class ClassGrid:
    name: str
    assets: pl.DataFrame
    months: Sequence[date]
    counts: pl.DataFrame  # with each one's `row` and `column`

    def monthly(self, name: str) -> Floats:
        values = np.zeros((len(self.months), self.assets.height))
        values[self.counts["row"].to_numpy(), self.counts["column"].to_numpy()] = self.counts[name].to_numpy()
        return values

    @cached_property
    def is_known(self) -> Floats:
        """1 from the month of `known_from` on: an asset in no register is known by its first event."""
        shape = (len(self.months), self.assets.height)
        if "known_from" not in self.counts:
            return np.ones(shape)
        first = np.zeros(shape[1], dtype="datetime64[D]")
        first[self.counts["column"].to_numpy()] = self.counts["known_from"].fill_null(date.min).to_numpy()
        return (np.array(self.months, dtype="datetime64[D]")[:, None] >= first).astype(float)

    def so_far(self, name: str, half_life: float = np.inf) -> Floats:
        """Totals up to the end of each month, of the assets known by then."""
        return faded_sums(self.monthly(name), half_life) * self.is_known

    def last_year(self, name: str) -> Floats:
        """The same of the last twelve months."""
        totals = self.monthly(name).cumsum(axis=0)
        totals[12:] = totals[12:] - totals[:-12]
        return np.asarray(totals.round(6) * self.is_known)

    def rows_of(self, months: Collection[date]) -> Integers:
        return np.flatnonzero([month in months for month in self.months])

    def as_frame(self, rows: Integers, **arrays: ArrayLike) -> pl.DataFrame:
        """A row for each of these months and each asset. The arrays have only those rows."""
        shape = (rows.size, self.assets.height)
        return self.assets[np.tile(np.arange(shape[1]), shape[0])].with_columns(
            pl.Series("month", self.months, dtype=pl.Date).gather(np.repeat(rows, shape[1])),
            *(
                pl.Series(name, np.broadcast_to(values, shape).ravel(), nan_to_null=True)
                for name, values in arrays.items()
            ),
        )


def class_grids(counts: pl.DataFrame, months: Sequence[date]) -> Iterator[ClassGrid]:
    """Counts with no `month` make grids of one row, which stands for the last month."""
    if "month" in counts:
        row = (col("month").dt.year() - months[0].year) * 12 + col("month").dt.month() - months[0].month
    else:
        row, months = pl.lit(0), months[-1:]
    for (name,), own in sorted(counts.partition_by("asset_class", as_dict=True).items()):
        assets = own.select("asset_id", "asset_class", "plant", "capacity_mw", "size").unique(
            "asset_id", maintain_order=True
        )
        column = col("asset_id").replace_strict(assets["asset_id"], pl.int_range(assets.height, eager=True))
        yield ClassGrid(name, assets, months, own.with_columns(row=row, column=column))
