"""What a cut in failures or repair times avoids, and the chance that a measure pays."""

from dataclasses import replace
from statistics import NormalDist

import numpy as np
import polars as pl

from gridrel.calculators.damage.distribution import Floats, Source, total_loss

_NORMAL_POINTS = np.array([NormalDist().inv_cdf((point + 0.5) / 400) for point in range(400)])
_ONCE = ("count", "once_cost", "logged_repair_cost")
_IN_TIME = ("hours", "time_cost", "lost_mwh", "undelivered_mwh")


def share_of(exposure: pl.DataFrame, count_share: pl.Expr, time_share: pl.Expr) -> pl.DataFrame:
    """The part of an exposure that has these shares of its events and of their time."""
    return exposure.with_columns(pl.col(_ONCE) * count_share, pl.col(_IN_TIME) * time_share)


def avoided(exposure: pl.DataFrame, failure_rate_cut: float, repair_time_cut: float) -> pl.DataFrame:
    """The events that no longer happen, and the ends cut off those that still do."""
    remaining = 1 - failure_rate_cut
    prevented = share_of(exposure, pl.lit(failure_rate_cut), pl.lit(failure_rate_cut))
    shortened = share_of(exposure, pl.lit(remaining), pl.lit(remaining * repair_time_cut))
    return pl.concat([prevented, shortened.with_columns(once_cost=0.0, logged_repair_cost=0.0)]).filter(
        pl.col("hours") > 0
    )


def chance_given_benefits_pay(
    present_benefits: float, present_costs: float, benefit_uncertainty: float, cost_uncertainty: float
) -> float | None:
    """Benefits and costs are independent lognormals about their stated means. Null if both are certain."""
    if not (benefit_uncertainty or cost_uncertainty):
        return None
    if not (present_benefits and present_costs):
        return float(present_benefits > present_costs)
    return float(
        1 - _log_ratio(benefit_uncertainty, cost_uncertainty).cdf(np.log(present_costs / present_benefits))
    )


def chance_avoided_losses_pay(
    yearly: list[Source],
    discounts: Floats,
    present_costs: float,
    benefit_uncertainty: float,
    cost_uncertainty: float,
) -> float:
    """P(NPV > 0), over the luck of the years, the error of the rates, and the measure's own uncertainties.

    A source's error is the same in every year, so the years do not average it away.
    """
    over_life = [
        replace(
            source,
            losses=np.outer(discounts, source.losses).ravel(),
            counts=np.tile(source.counts, discounts.size),
        )
        for source in yearly
    ]
    ratio = _log_ratio(benefit_uncertainty, cost_uncertainty)
    hurdles = present_costs / np.exp(ratio.mean + ratio.stdev * _NORMAL_POINTS)
    return float(total_loss(over_life).chance_above(hurdles).mean())


def _log_ratio(benefit_uncertainty: float, cost_uncertainty: float) -> NormalDist:
    """The log of (factor on benefits / factor on costs), each with mean 1 and that relative deviation."""
    benefit, cost = np.log1p(benefit_uncertainty**2), np.log1p(cost_uncertainty**2)
    return NormalDist((cost - benefit) / 2, np.sqrt(benefit + cost))
