"""The error of a sum whose parts err apart."""

import polars as pl


def relative_variance_of_sum(amount: pl.Expr, relative_variance: pl.Expr) -> pl.Expr:
    return ((amount**2 * relative_variance).sum() / amount.sum() ** 2).fill_nan(0)
