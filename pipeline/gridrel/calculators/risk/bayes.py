"""An element's chance of failing within the horizon, before and after its condition is known."""

import numpy as np
import polars as pl
from scipy import optimize, special

from gridrel.calculators.risk.fuzzy import likelihoods
from gridrel.model.arrays import Floats
from gridrel.model.fuzzy_rules import Relations
from gridrel.model.tables import ENDS

_WIDEST_SHIFT = 12.0
# Of a survivor at the start of the horizon.
PRIOR = (pl.col("f_t2") - pl.col("f_t1")) / (1 - pl.col("f_t1"))
# The classical method's sampling bound. It can pass 1, and is shown only for comparison.
ADJUSTED_F = pl.col("f_t1") + pl.col("posterior")


def hazard_factor(prior: pl.Expr, posterior: pl.Expr) -> pl.Expr:
    """How many times as often an element must fail for its chance to move so; 1 where that cannot be told."""
    factor = (-posterior).log1p() / (-prior).log1p()
    return pl.when(factor.is_finite()).then(factor).otherwise(1)


def with_posterior(elements: pl.DataFrame, relations: Relations) -> pl.DataFrame:
    """posterior = p·a / (p·a + (1 − p)·b), from `prior` and from its bounds where it has them.

    Likelihoods that are not given come from `condition`. With neither, the prior stands.
    A `class_factor` multiplies the odds that result.
    """
    names = ("likelihood_failed", "likelihood_sound")
    inferred = likelihoods(elements["condition"].to_numpy().astype(np.float64), relations)
    elements = elements.with_columns(
        pl.coalesce(pl.col(name), pl.Series(values, nan_to_null=True)).alias(name)
        if name in elements
        else pl.Series(name, values, nan_to_null=True)
        for name, values in zip(names, inferred, strict=True)
    )

    factor = pl.col("class_factor").fill_null(1) if "class_factor" in elements else pl.lit(1)

    def corrected(prior: pl.Expr) -> pl.Expr:
        failing = prior * pl.col("likelihood_failed").fill_null(1) * factor
        posterior = failing / (failing + (1 - prior) * pl.col("likelihood_sound").fill_null(1))
        is_moved = pl.col("likelihood_failed").is_not_null() | (factor != 1)
        return pl.when(is_moved).then(posterior).fill_nan(None).fill_null(prior)

    ends = [end for end in ENDS if f"prior{end}" in elements]
    return elements.with_columns(corrected(pl.col(f"prior{end}")).alias(f"posterior{end}") for end in ends)


def with_class_factors(fleet: pl.DataFrame, relations: Relations) -> pl.DataFrame:
    """The factor on each class's odds with which its chances add up to the same after condition as before."""
    rated = with_posterior(fleet.select("asset_class", "prior", "condition"), relations).drop_nulls("prior")
    factors = {
        name: _balancing_factor(own["prior"].to_numpy(), own["posterior"].to_numpy())
        for (name,), own in rated.partition_by("asset_class", as_dict=True).items()
        if own["condition"].count()
    }
    return fleet.with_columns(
        class_factor=pl.col("asset_class").replace_strict(factors, default=None, return_dtype=pl.Float64)
    )


def _balancing_factor(priors: Floats, posteriors: Floats) -> float | None:
    def excess(shift: float) -> float:
        return float(special.expit(special.logit(posteriors) + shift).sum() - priors.sum())

    if not excess(-_WIDEST_SHIFT) < 0 < excess(_WIDEST_SHIFT):
        return None
    return float(np.exp(optimize.brentq(excess, -_WIDEST_SHIFT, _WIDEST_SHIFT)))
