"""An element's chance of failing within the horizon, before and after its condition is known."""

import numpy as np
import polars as pl

from gridrel.calculators.risk.fuzzy import likelihoods
from gridrel.model.fuzzy_rules import Relations
from gridrel.model.tables import ENDS

# Of a survivor at the start of the horizon.
PRIOR = (pl.col("f_t2") - pl.col("f_t1")) / (1 - pl.col("f_t1"))
# The classical method's sampling bound. It can pass 1, and is shown only for comparison.
ADJUSTED_F = pl.col("f_t1") + pl.col("posterior")


def with_posterior(elements: pl.DataFrame, relations: Relations) -> pl.DataFrame:
    """posterior = p·a / (p·a + (1 − p)·b), from `prior` and from its bounds where it has them.

    Likelihoods that are not given come from `condition`. With neither, the prior stands.
    """
    names = ("likelihood_failed", "likelihood_sound")
    inferred = likelihoods(elements["condition"].to_numpy().astype(np.float64), relations)
    elements = elements.with_columns(
        pl.coalesce(pl.col(name), pl.Series(values, nan_to_null=True)).alias(name)
        if name in elements
        else pl.Series(name, values, nan_to_null=True)
        for name, values in zip(names, inferred, strict=True)
    )

    def corrected(prior: pl.Expr) -> pl.Expr:
        failing = prior * pl.col("likelihood_failed")
        return (
            (failing / (failing + (1 - prior) * pl.col("likelihood_sound"))).fill_nan(None).fill_null(prior)
        )

    ends = [end for end in ENDS if f"prior{end}" in elements]
    return elements.with_columns(corrected(pl.col(f"prior{end}")).alias(f"posterior{end}") for end in ends)
