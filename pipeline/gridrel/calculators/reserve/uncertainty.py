"""How far the fleet's outage rates may be from the ones that its log shows."""

from dataclasses import dataclass

CONFIDENCE = 0.95
_FEW_OUTAGES = 10
# With the largest itself, 15 outages with lognormal repairs are covered only 89% of the time.
_UNSEEN_TO_LARGEST = 2


@dataclass(frozen=True)
class Evidence:
    """The MWh that each forced outage or derating cost: their sum, sum of squares and largest."""

    total_mwh: float
    squares_mwh2: float
    largest_mwh: float

    @property
    def effective_outages(self) -> float:
        """How many equal outages would tell as much."""
        return self.total_mwh**2 / self.squares_mwh2 if self.squares_mwh2 else 0.0

    @property
    def is_thin(self) -> bool:
        return self.effective_outages < _FEW_OUTAGES

    def rate_factors(self) -> tuple[float, float]:
        """A 95% interval for the true level of forced outage, as multiples of the level seen.

        Lost energy is a sum of Poisson events of unequal weight, for which this is the gamma interval
        of Fay and Feuer. Its upper end allows for one more outage twice the largest yet, since
        a short log tends to miss the long repairs that make most of the loss.
        """
        from scipy.special import gammaincinv

        def quantile(mean: float, variance: float, level: float) -> float:
            return float(gammaincinv(mean**2 / variance, level)) * variance / mean / self.total_mwh

        tail, unseen_mwh = (1 - CONFIDENCE) / 2, _UNSEEN_TO_LARGEST * self.largest_mwh
        return (
            quantile(self.total_mwh, self.squares_mwh2, tail),
            quantile(self.total_mwh + unseen_mwh, self.squares_mwh2 + unseen_mwh**2, 1 - tail),
        )
