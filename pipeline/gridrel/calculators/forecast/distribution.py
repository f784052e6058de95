"""The distribution of a sum of losses whose number and sizes are both random.

Each source is a compound negative binomial: a Poisson number of events whose mean is itself uncertain
(a gamma factor with mean 1); or it is a single event of unknown size. Sources are independent, so their
characteristic functions multiply, and one inverse FFT gives the whole distribution: no sampling, no seed,
and no noise from one month to the next.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
from scipy import special

from gridrel.model.arrays import Floats

GRID_POINTS = 8192


@dataclass(frozen=True)
class Source:
    losses: Floats  # the sizes that an event can have
    counts: Floats  # the expected number of events of each size
    relative_variance: float = 0  # of the expected number itself
    is_single: bool = False  # exactly one event, so that the counts are chances

    @property
    def mean(self) -> float:
        return float(self.counts @ self.losses)

    @property
    def variance(self) -> float:
        if self.is_single:
            return float(self.counts @ (self.losses - self.mean) ** 2)
        return float(self.counts @ self.losses**2) + self.relative_variance * self.mean**2

    def centred(self) -> "Source":
        """With the gamma factor's median at 1, as an estimate is as likely too low as too high. With its mean
        there, quantiles made from few events are passed too often."""
        shape = 1 / np.clip(self.relative_variance, 1e-9, 1)
        return replace(self, counts=self.counts * shape / special.gammaincinv(shape, 0.5))


@dataclass(frozen=True)
class Distribution:
    values: Floats  # ascending
    probabilities: Floats

    def quantile(self, level: float) -> float:
        index = int(np.searchsorted(np.cumsum(self.probabilities), level))
        return float(self.values[min(index, self.values.size - 1)])

    def tail_mean(self, level: float) -> float:
        """CVaR: the mean of the worst 1 − level of outcomes."""
        threshold = self.quantile(level)
        return threshold + float(np.maximum(self.values - threshold, 0) @ self.probabilities) / (1 - level)

    def chance_above(self, thresholds: Floats) -> Floats:
        at_most: Floats = np.concatenate([[0], np.cumsum(self.probabilities)])
        return np.clip(1 - at_most[np.searchsorted(self.values, thresholds, side="right")], 0, 1)


def total_loss(sources: Sequence[Source]) -> Distribution:
    is_random = [source.variance > 1e-12 * source.mean**2 for source in sources]
    certain = sum(source.mean for source, varies in zip(sources, is_random, strict=True) if not varies)
    if not (sources := list(compress(sources, is_random))):
        return Distribution(np.full(1, float(certain)), np.ones(1))
    first, step = _grid(sources)
    transform = np.ones(GRID_POINTS // 2 + 1, dtype=complex)
    for source in sources:
        of_sizes, spread = np.fft.rfft(_on_grid(source, step)), source.relative_variance
        if source.is_single:
            transform *= of_sizes
        else:
            exponent = of_sizes - source.counts.sum()
            transform *= np.exp(-np.log(1 - spread * exponent) / spread if spread > 1e-9 else exponent)
    # The transform is periodic, so the grid need only span the likely totals, however far from 0.
    probabilities = np.roll(np.fft.irfft(transform), -first).clip(min=0)
    values = certain + (first + np.arange(GRID_POINTS, dtype=np.float64)) * step
    return Distribution(values, probabilities / probabilities.sum())


def _grid(sources: Sequence[Source]) -> tuple[int, float]:
    """The index of the first point, and the step."""
    mean = sum(source.mean for source in sources)
    deviation = np.sqrt(sum(source.variance for source in sources))
    possible = np.concatenate([source.losses[source.counts > 0] for source in sources])
    # A very uncertain mean has an exponential tail that is longer than its deviation suggests.
    tail = max(source.relative_variance * abs(source.mean) for source in sources)
    reach = 10 * max(deviation, tail)
    high = mean + reach + 2 * max(possible.max(), 0)
    low = max(mean - 7 * deviation, 0) if possible.min() >= 0 else mean - reach + 2 * possible.min()
    step = float(high - low) / (GRID_POINTS - 1)
    return int(np.floor(low / step)), step


def _on_grid(source: Source, step: float) -> Floats:
    """Share each size between its two neighbouring points, which keeps the mean."""
    below, fraction = np.divmod(source.losses / step, 1)
    index = below.astype(np.int64)
    lower = np.bincount(index % GRID_POINTS, source.counts * (1 - fraction), GRID_POINTS)
    upper = np.bincount((index + 1) % GRID_POINTS, source.counts * fraction, GRID_POINTS)
    return np.asarray(lower + upper, dtype=float)
