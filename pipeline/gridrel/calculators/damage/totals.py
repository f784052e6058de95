"""Priced slices summed into groups, so that what is not priced stays visibly not priced."""

from collections.abc import Sequence

import polars as pl

from gridrel.calculators.damage.parts import PARTS, PLANT_PARTS, gap_mask

ENERGY_COLUMNS = ("lost_mwh", "undelivered_mwh", "undersupplied_mwh", "extra_fuel_t")
PART_COLUMNS = tuple(f"{part}_cost" for part in PARTS)
COST_COLUMNS = (*PART_COLUMNS, "plant_cost", "total_cost")
SUMMED_COLUMNS = ("failures", *ENERGY_COLUMNS, *PART_COLUMNS, "gaps")  # all that `sum_slices` reads


def sum_slices(priced: pl.LazyFrame, keys: Sequence[str], *others: pl.Expr) -> pl.LazyFrame:
    """One row a group: its energy, the priced sum of each part, and `gaps`."""
    amounts = ("failures", *ENERGY_COLUMNS)
    sums = [
        *others,
        *(pl.col(name).sum() for name in (*amounts, *PART_COLUMNS)),
        *(pl.col(name).is_null().any().alias(f"{name}_has_gap") for name in amounts),
        pl.col("gaps").bitwise_or().fill_null(0),
    ]
    grouped = priced.group_by(keys).agg(sums) if keys else priced.select(sums)
    return grouped.with_columns(_known(name, pl.col(f"{name}_has_gap")) for name in amounts).drop(
        f"{name}_has_gap" for name in amounts
    )


def with_totals(sums: pl.LazyFrame) -> pl.LazyFrame:
    """Add plant_cost and total_cost, and blank every sum that is 0 only because it is not priced."""
    covers = {f"{part}_cost": [part] for part in PARTS} | {"plant_cost": PLANT_PARTS, "total_cost": PARTS}
    return sums.with_columns(
        plant_cost=pl.sum_horizontal(PART_COLUMNS[: len(PLANT_PARTS)]),
        total_cost=pl.sum_horizontal(PART_COLUMNS),
    ).with_columns(_known(name, (pl.col("gaps") & gap_mask(parts)) != 0) for name, parts in covers.items())


def _known(column: str, has_gap: pl.Expr) -> pl.Expr:
    return pl.when(~has_gap | (pl.col(column) != 0)).then(column).alias(column)


def following_year(column: str) -> pl.Expr:
    """Of consecutive months: the sum of this one and the next eleven, or null if none of them is known."""
    is_known = pl.col(column).is_not_null().cast(pl.Int32).rolling_sum(12) > 0
    return pl.when(is_known).then(pl.col(column).fill_null(0).rolling_sum(12)).shift(-11)
