"""The sampling interval of a sum of rare, weighted events."""

from scipy import special

from gridrel.model.power_system import Floats


def gamma_interval(terms: Floats, largest: float) -> tuple[float, float]:
    """Fay and Feuer's 95% interval for the sum of the terms; `largest` is the most that one can be.

    With equal terms it is the exact Poisson interval. With none it still allows for what was not seen.
    """
    if largest <= 0:
        return 0.0, 0.0
    scaled = terms / largest
    total, variance = float(scaled.sum()), float(scaled @ scaled)

    def quantile(mean: float, variance: float, level: float) -> float:
        return float(special.gammaincinv(mean**2 / variance, level)) * variance / mean * largest

    return quantile(total, variance, 0.025) if variance else 0.0, quantile(total + 1, variance + 1, 0.975)
