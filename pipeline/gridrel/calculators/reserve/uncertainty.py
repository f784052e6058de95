"""How far the fleet's outage rates may be from the ones that its log shows."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import polars as pl
from polars import col

from gridrel.calculators.fay_feuer import fay_feuer_interval
from gridrel.calculators.reserve.assessment import Assessment
from gridrel.model.variances import relative_variance_of_sum

Figures = dict[str, Any]

_FEW_OUTAGES = 10
_DEVIATIONS = 1.96
# With the largest itself, 15 outages with lognormal repairs are covered only 89% of the time.
_UNSEEN_TO_LARGEST = 2


@dataclass(frozen=True)
class Evidence:
    """The MWh that each forced outage or derating cost: their sum, sum of squares and largest."""

    total_mwh: float
    squares_mwh2: float
    largest_mwh: float
    level_error: float = 0.0  # the variance of the logarithm of a level that is known to move

    @property
    def effective_outages(self) -> float:
        """How many equal outages would tell as much."""
        return self.total_mwh**2 / self.squares_mwh2 if self.squares_mwh2 else 0.0

    @property
    def is_thin(self) -> bool:
        return self.effective_outages < _FEW_OUTAGES

    def rate_factors(self) -> tuple[float, float]:
        """A 95% interval for the true level of forced outage, as multiples of the level seen.

        Its upper end allows for one more outage twice the largest yet, since
        a short log tends to miss the long repairs that make most of the loss.
        """
        low, high = fay_feuer_interval(
            self.total_mwh, self.squares_mwh2, _UNSEEN_TO_LARGEST * self.largest_mwh
        )
        moved = _DEVIATIONS * math.sqrt(self.level_error)
        down, up = (math.hypot(math.log(max(end / self.total_mwh, 1e-300)), moved) for end in (low, high))
        return math.exp(-down), math.exp(up)


def with_bounds(
    figures: Callable[[Assessment], Figures], central: Assessment, factors: Sequence[float]
) -> Figures:
    """Each figure and, from the `factors` on the outage rates, its `_low` and `_high`."""
    row, ends = figures(central), [figures(central.stressed(factor)) for factor in factors]
    for name, value in list(row.items()):
        if value is not None and ends:
            known = [value, *(end[name] for end in ends if end[name] is not None)]
            row |= {f"{name}_low": min(known), f"{name}_high": max(known)}
    return row


def level_error(units: pl.DataFrame) -> float:
    """Of the whole fleet, from each unit's `level_error`, which its class shares."""
    out_mw = (
        col("capacity_mw") * col("failure_rate_per_h") * col("sound_share") / col("repair_rate_per_h")
    ).sum()
    classes = units.group_by("asset_class").agg(col("level_error").max(), mw=out_mw)
    error: float = classes.select(relative_variance_of_sum(col("mw"), col("level_error"))).item()
    return error
