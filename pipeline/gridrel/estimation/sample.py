"""Durations with right censoring and late entry, in the one form that every curve is fitted to."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import polars as pl
from numpy.typing import ArrayLike, NDArray

from gridrel.model.arrays import Floats, Integers, Mask

_COARSE_BINS = 2000


@dataclass(frozen=True)
class Sample:
    """Each row stands for `count` units, watched from age `entry` to age `time`."""

    time: Floats
    event: Mask
    entry: Floats
    count: Floats
    asset: Integers | None = None  # rows of one asset may resemble each other
    zero_length: int = 0  # units left out because they were never at risk

    @classmethod
    def of(
        cls,
        time: ArrayLike,
        event: ArrayLike,
        entry: ArrayLike | None = None,
        count: ArrayLike | None = None,
        asset: ArrayLike | None = None,
    ) -> Self:
        """Check what lifelines lets pass, and leave out the rows of no length, which break its fits."""
        times = np.asarray(time, dtype=float)
        entries = np.zeros_like(times) if entry is None else np.asarray(entry, dtype=float)
        counts = np.ones_like(times) if count is None else np.asarray(count, dtype=float)
        if not all(np.all(np.isfinite(values) & (values >= 0)) for values in (times, entries, counts)):
            raise ValueError("times, entries and counts must be finite and not negative")
        if np.any(entries > times):
            raise ValueError("an entry is after its exit")
        keep = (times > entries) & (counts > 0)
        return cls(
            times[keep],
            np.asarray(event, dtype=bool)[keep],
            entries[keep],
            counts[keep],
            None if asset is None else np.asarray(asset, dtype=np.int64)[keep],
            int(counts[~keep].sum()),
        )

    @classmethod
    def of_spells(cls, spells: pl.DataFrame) -> Self:
        """From rows of `time`, `event` and `entry`, with any `count` and `asset_id`."""
        asset = spells["asset_id"].rank("dense") if "asset_id" in spells else None
        count = spells.get_column("count", default=None)
        return cls.of(spells["time"], spells["event"], spells["entry"], count, asset)

    @property
    def events(self) -> int:
        return int(self.count[self.event].sum())

    @property
    def censored(self) -> int:
        return int(self.count[~self.event].sum())

    @property
    def exposure(self) -> float:
        return float(np.sum(self.count * (self.time - self.entry)))

    @cached_property
    def log_time(self) -> Floats:
        return np.log(self.time)

    @cached_property
    def late_rows(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.entry)

    def coarse(self) -> "Sample":
        """Nearly the same likelihood in a few thousand rows, to look for its peak in."""
        if self.time.size <= 2 * _COARSE_BINS:
            return self
        logs, is_late = self.log_time, self.entry > 0
        steps = ((logs - logs.min()) / max(np.ptp(logs), 1e-300) * _COARSE_BINS).astype(np.int64)
        bins, weights = 2 * steps + self.event, self.count * ~is_late
        count, sums = np.bincount(bins, weights), np.bincount(bins, weights * logs)
        used = np.flatnonzero(count)
        binned = (np.exp(sums[used] / count[used]), used % 2 == 1, np.zeros(used.size), count[used])
        whole = (self.time, self.event, self.entry, self.count)
        time, event, entry, count = (np.append(a, b[is_late]) for a, b in zip(binned, whole, strict=True))
        return Sample.of(time, event, entry, count)

    def with_ties_merged(self) -> "Sample":
        """The same likelihood in fewer rows: logs kept to the minute or hour repeat their durations."""
        rows = (
            pl.DataFrame({"time": self.time, "event": self.event, "entry": self.entry, "count": self.count})
            .group_by("time", "event", "entry", maintain_order=True)
            .sum()
        )
        time, event, entry, count = (column.to_numpy() for column in rows)
        return Sample(time, event, entry, count, zero_length=self.zero_length)
