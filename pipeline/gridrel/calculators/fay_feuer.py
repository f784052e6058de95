"""The interval of a sum of rare events of unequal weight."""

from scipy import special


def fay_feuer_interval(total: float, squares: float, largest: float) -> tuple[float, float]:
    """The 95% gamma interval, from the terms' sum and sum of squares; one more may be as big as `largest`.

    With equal terms it is the exact Poisson interval. With none it still allows for what was not seen.
    """
    if largest <= 0:
        return 0.0, 0.0

    def quantile(mean: float, variance: float, level: float) -> float:
        return float(special.gammaincinv(mean**2 / variance, level)) * variance / mean * largest

    mean, variance = total / largest, squares / largest / largest
    return quantile(mean, variance, 0.025) if variance else 0.0, quantile(mean + 1, variance + 1, 0.975)
