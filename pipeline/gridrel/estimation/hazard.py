"""The hazard as the data show it: failures over time at risk, in bands of age."""

import numpy as np
import polars as pl

from gridrel.estimation.rates import rate_interval
from gridrel.estimation.sample import Sample

_MOST_BANDS = 12
_EVENTS_PER_BAND = 8


def observed_hazard(sample: Sample) -> pl.DataFrame:
    """A row a band, each with about the same number of failures. The sample needs one at least."""
    bands = int(np.clip(sample.events // _EVENTS_PER_BAND, 1, _MOST_BANDS))
    ages, counts = sample.time[sample.event], sample.count[sample.event]
    inner = np.quantile(ages, np.arange(1, bands + 1) / bands, weights=counts, method="inverted_cdf")[:-1]
    edges = np.unique([sample.entry.min(), *inner, sample.time.max()])
    time_at_risk = np.diff(
        [np.sum(sample.count * np.clip(edge, sample.entry, sample.time)) for edge in edges]
    )
    events = np.bincount(np.searchsorted(edges, ages) - 1, counts, edges.size - 1)
    low, high = rate_interval(events, time_at_risk)
    return pl.DataFrame(
        {
            "time_from": edges[:-1],
            "time_to": edges[1:],
            "hazard": events / np.where(time_at_risk > 0, time_at_risk, np.nan),
            "hazard_low": low,
            "hazard_high": high,
        }
    ).drop_nans()
