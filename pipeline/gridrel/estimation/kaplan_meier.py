"""The Kaplan-Meier curve through lifelines, over the ages where enough units were at risk to draw it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gridrel.estimation.sample import Sample
from gridrel.model.arrays import Floats

_TINY_RISK_SET = 5


@dataclass(frozen=True)
class KaplanMeier:
    """F(t) with its pointwise 95% band at each failure time, for units that survived to age `start`."""

    time: Floats
    f: Floats
    f_low: Floats
    f_high: Floats
    at_risk: Floats
    start: float
    end: float
    events_left_out: int

    def at(self, time: ArrayLike) -> tuple[Floats, Floats, Floats]:
        """F and its band; NaN outside the ages that the curve covers."""
        times = np.asarray(time, dtype=float)
        step = np.searchsorted(self.time, times, side="right")
        is_known = (times >= self.start) & ((times <= self.end) | (self.f[-1] == 1))
        f, low, high = (
            np.where(is_known, np.concatenate([[first], values])[step], np.nan)
            for first, values in ((0.0, self.f), (0.0, self.f_low), (np.nan, self.f_high))
        )
        return f, low, high

    def quantile(self, probability: float) -> tuple[float, float, float]:
        """The first age at which F, and each edge of its band, reaches the probability; NaN if none."""
        age, low, high = (
            float(np.append(self.time[values >= probability - 1e-12], np.nan)[0])
            for values in (self.f, self.f_high, self.f_low)
        )
        return age, low, high


def kaplan_meier(sample: Sample) -> KaplanMeier | None:
    """The curve, or None when no failure has enough units beside it."""
    from lifelines import KaplanMeierFitter  # slow to import, and a cached curve is read without it

    ages = np.unique(sample.time[sample.event])
    # Only who is at risk at each failure matters, so ages become ranks among the failures. That also
    # closes the gaps with nobody at risk, on which lifelines stops.
    entered, left = (np.searchsorted(ages, age, side="right") for age in (sample.entry, sample.time))
    size = ages.size + 1
    at_risk = np.cumsum(np.bincount(entered, sample.count, size) - np.bincount(left, sample.count, size))[:-1]
    failed = np.bincount(left, sample.count * sample.event, size)[1:].astype(float)
    first, last = _supported_ranks(
        at_risk, failed, has_later_entry=entered.max(initial=0) > np.arange(ages.size)
    )
    if first >= last:
        return None

    entered, exits = np.clip(entered, first, last), np.clip(left, first, last)
    rows = exits > entered
    fitter = KaplanMeierFitter().fit(
        exits[rows] - first,
        (sample.event & (left <= last))[rows],
        entry=entered[rows] - first if np.any(entered[rows] > first) else None,
        weights=sample.count[rows],
    )
    f = fitter.cumulative_density_.to_numpy()[1:, 0]
    band = np.sort(fitter.confidence_interval_cumulative_density_.to_numpy()[1:], axis=1)
    # Greenwood's band collapses once the last unit has failed; the lower edge keeps its last value.
    low = np.where(f < 1, band[:, 0], np.append(0, band[:-1, 0]))
    return KaplanMeier(
        time=ages[first:last],
        f=f,
        f_low=low,
        f_high=band[:, 1],
        at_risk=at_risk[first:last],
        start=float(ages[first - 1] if first else sample.entry.min()),
        end=float(ages[last - 1] if last < ages.size else sample.time.max()),
        events_left_out=int(failed.sum() - failed[first:last].sum()),
    )


def _supported_ranks(at_risk: Floats, failed: Floats, has_later_entry: np.ndarray) -> tuple[int, int]:
    """The run of failures to draw. With late entry, one failure among two units would halve survival at
    every later age, and one among one would end it, whatever the units that enter afterwards show."""
    if at_risk.size == 0:
        return 0, 0
    peak = int(np.argmax(at_risk))
    is_fatal = (failed == at_risk) & has_later_entry
    is_thin = is_fatal | ((at_risk < _TINY_RISK_SET) & (at_risk[peak] >= _TINY_RISK_SET))
    first = int(np.max(np.flatnonzero(is_thin[:peak]), initial=-1)) + 1
    return first, peak + int(np.min(np.flatnonzero(is_fatal[peak:]), initial=at_risk.size - peak))
