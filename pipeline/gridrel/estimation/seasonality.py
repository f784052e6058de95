"""Whether a class's failure rate follows the seasons."""

import numpy as np
from numpy.typing import NDArray
from scipy import special

from gridrel.estimation.sample import Floats

FEWEST_MONTHS = 24
_TERMS = 4  # a yearly and a half-yearly wave: plants often suffer in both winter and summer


def seasonality_p_value(counts: Floats, expected: Floats, calendar_month: NDArray[np.int64]) -> float:
    """An F test of two seasonal waves in the monthly counts, over what the trend alone expects.

    Months are judged against their own scatter, so one hard winter does not make a season.
    NaN with under two years of data, where a season cannot be told from a trend.
    """
    is_seen = expected > 0
    if is_seen.sum() < FEWEST_MONTHS:
        return np.nan
    root = np.sqrt(expected[is_seen])
    residuals = counts[is_seen] / root - root
    angle = 2 * np.pi * calendar_month[is_seen] / 12
    waves = np.column_stack([wave(cycles * angle) for cycles in (1, 2) for wave in (np.sin, np.cos)])
    design = waves * root[:, None]
    explained = np.sum((design @ np.linalg.lstsq(design, residuals)[0]) ** 2)
    freedom = residuals.size - _TERMS - 2
    dispersion = max((np.sum(residuals**2) - explained) / freedom, 1.0)
    return float(special.fdtrc(_TERMS, freedom, explained / _TERMS / dispersion))
