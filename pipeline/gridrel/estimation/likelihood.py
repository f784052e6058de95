"""The likelihood's slope in closed form: a starting point for lifelines, and each asset's score."""

import numpy as np

from gridrel.estimation.curve import Curve
from gridrel.estimation.families import FAMILIES, Family
from gridrel.estimation.sample import Sample
from gridrel.model.arrays import Floats


def starting_curve(model: str, sample: Sample) -> Curve:
    """A curve at or near the maximum of the likelihood."""
    from scipy import optimize  # slow to import

    mean = sample.exposure / sample.events
    if model == "exponential":
        return Curve(model, 1.0, mean)
    family, weights = FAMILIES[model], sample.count / sample.events

    def loss(point: Floats) -> tuple[float, Floats]:
        rows = weights * row_terms(family, sample, *point)
        totals = -rows.sum(axis=1)
        return totals[0], totals[1:]

    centre = np.log(mean)
    found = optimize.minimize(
        loss,
        [centre, 0.0],
        jac=True,
        method="L-BFGS-B",
        bounds=[(centre - 40, centre + 40), (-6, 4)],
        options={"ftol": 1e-14, "gtol": 1e-8},
    )
    scale, spread = np.exp(found.x)
    return Curve(model, float(spread if model == "lognormal" else 1 / spread), float(scale))


def log_likelihood(curve: Curve, sample: Sample) -> float:
    """Up to a constant that is the same for every model."""
    terms = row_terms(FAMILIES[curve.model], sample, np.log(curve.scale), np.log(curve.spread))
    return float(terms[0] @ sample.count)


def scores_by_asset(curve: Curve, sample: Sample) -> Floats:
    """The slope of each asset's log-likelihood in ln scale and ln shape: two rows, a column an asset."""
    assert sample.asset is not None
    terms = row_terms(FAMILIES[curve.model], sample, np.log(curve.scale), np.log(curve.spread))
    by_shape = terms[2] if curve.model == "lognormal" else -terms[2]
    scores = np.array([np.bincount(sample.asset, row * sample.count) for row in (terms[1], by_shape)], float)
    return scores[:, np.bincount(sample.asset) > 0]


def row_terms(family: Family, sample: Sample, log_scale: float, log_spread: float) -> Floats:
    """Each row's log-likelihood (up to a constant), and its slopes in ln scale and ln spread."""
    spread = np.exp(log_spread)
    z = (sample.log_time - log_scale) / spread
    cumulative = family.cumulative_hazard(z)
    log_hazard = family.log_hazard(z, cumulative)
    hazard = np.exp(log_hazard)
    slope = sample.event * family.log_hazard_slope(z, hazard) - hazard
    value = sample.event * (log_hazard - log_spread) - cumulative
    terms = np.array([value, -slope / spread, -slope * z - sample.event])

    late = sample.late_rows
    z = (np.log(sample.entry[late]) - log_scale) / spread
    cumulative = family.cumulative_hazard(z)
    hazard = np.exp(family.log_hazard(z, cumulative))
    terms[:, late] += [cumulative, -hazard / spread, -hazard * z]
    return terms
