"""Storage and interruptible consumers, called in the order that shortfalls come."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gridrel.calculators.reserve.shortfalls import TOLERANCE_MW, Spans
from gridrel.model.arrays import Floats
from gridrel.model.settings.reserve import Interruptible, Storage


def discharge(spans: Spans, spare_mw: Floats, store: Storage) -> Spans:
    """What is still short after the store, which begins each year full and refills from spare capacity.

    The charging is taken out of `spare_mw`, so that the next store cannot use the same MW.
    """
    covered_h = np.zeros(len(spans.mw))
    power_mw = np.minimum(spans.mw, store.power_mw)
    year, last_hour, stored_mwh = -1, 0, 0.0
    rows = zip(
        spans.year.tolist(), spans.hour.tolist(), spans.length_h.tolist(), power_mw.tolist(), strict=True
    )
    for row, (span_year, hour, length_h, mw) in enumerate(rows):
        if span_year != year:
            year, stored_mwh = span_year, store.energy_mwh
        elif hour > last_hour + 1:
            between = spare_mw[year, last_hour + 1 : hour]
            room_mwh = (store.energy_mwh - stored_mwh) / store.efficiency
            taken_mwh = np.minimum(np.cumsum(np.clip(between, 0, store.power_mw)), room_mwh)
            between -= np.diff(taken_mwh, prepend=0)
            stored_mwh += float(taken_mwh[-1]) * store.efficiency
        covered_h[row] = covered = min(length_h, stored_mwh / mw)
        stored_mwh, last_hour = max(stored_mwh - covered * mw, 0.0), hour
    return _relieved(spans, power_mw, covered_h)


def interrupt(spans: Spans, contracts: Sequence[Interruptible], years_in_series: float) -> Spans:
    """What is still short after each contract has been called until its hours for the year are spent."""
    for contract in contracts:
        before_h = np.cumsum(spans.length_h) - spans.length_h
        used_h = before_h - np.maximum.accumulate(before_h * (np.diff(spans.year, prepend=-1) > 0))
        covered_h = np.clip(contract.hours_per_year * years_in_series - used_h, 0, spans.length_h)
        spans = _relieved(spans, np.minimum(spans.mw, contract.mw), covered_h)
    return spans


def _relieved(spans: Spans, relief_mw: Floats, covered_h: Floats) -> Spans:
    """Split each span where its relief runs out, and keep the parts that are still short."""

    def paired(first: Floats, second: Floats) -> Floats:
        return np.column_stack([first, second]).ravel()

    mw, length_h = paired(spans.mw - relief_mw, spans.mw), paired(covered_h, spans.length_h - covered_h)
    short = np.flatnonzero((mw > TOLERANCE_MW) & (length_h > 1e-9))
    return replace(
        spans,
        year=spans.year[short // 2],
        hour=spans.hour[short // 2],
        start_h=paired(spans.start_h, spans.start_h + covered_h)[short],
        length_h=length_h[short],
        mw=mw[short],
    )
