"""The levels that the forced MW out will stay below, day by day."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import special

from gridrel.calculators.forecast.plain import PLAIN_MONTHS
from gridrel.calculators.reserve.convolution import outage_table
from gridrel.calculators.reserve.dependence import Stress
from gridrel.calculators.reserve.fleet import Fleet
from gridrel.calculators.reserve.grid import exact_step_mw, round_step_mw
from gridrel.calculators.reserve.outage_table import OutageTable, mix_tables
from gridrel.model.arrays import Floats, Integers
from gridrel.model.day_ahead import DayAhead

LEVELS = (0.1, 0.5, 0.9, 0.95, 0.99)

# The units that vary most are convolved one by one; the sum of the others is near enough normal.
_EXACT_UNITS = 60
_CELLS_A_DEVIATION = 25
_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(5)
_LEANING_DAYS = 7


def anchor_days(days: int) -> Integers:
    """The days that are worked out; those between them are interpolated. They lie closer at first."""
    return np.unique(
        np.append(np.round(1.6 ** np.arange(1, 30)).astype(np.int64) - 2, days - 1).clip(0, days - 1)
    )


def day_levels_mw(day: DayAhead, month: int, stress: Stress | None, levels: Sequence[float]) -> Floats:
    mean, variance, new_mw = 1.0, day.error, float((day.out_mw * day.new).sum())
    if stress and new_mw:
        # Stress acts on young outages, and at first all the new ones are young.
        reach = min(1 / stress.young_share, day.usual_mw / new_mw)
        shares = stress.shares_in_month(month)
        level = float(shares @ stress.factors)
        mean = max(1 + reach * (level - 1), 0.05)
        variance += reach**2 * float(shares @ (stress.factors - level) ** 2) / mean**2
    spread = np.sqrt(np.log1p(variance))
    fleets = [_fleet(day, mean * np.exp(spread * node - spread**2 / 2)) for node in _NODES]
    usual = fleets[len(fleets) // 2]
    finest_mw = max(np.sqrt(usual.variance_mw2) / _CELLS_A_DEVIATION, usual.largest_mw / 2000)
    exact_mw = exact_step_mw(usual)
    step_mw = exact_mw if exact_mw >= finest_mw / 2 else round_step_mw(finest_mw / 2)
    table = mix_tables([_table(fleet, step_mw) for fleet in fleets], _WEIGHTS / _WEIGHTS.sum())
    return np.array([table.required_reserve_mw(level) for level in levels]).clip(0, day.out_mw[:, 0].sum())


def plain_levels_mw(out_mw: Floats, levels: Sequence[float]) -> Floats:
    return np.asarray(np.quantile(out_mw, levels))


def daily_levels_mw(
    anchors: Integers, levels_mw: Sequence[Floats], plain_mw: Floats, months_known: float
) -> Floats:
    """A row for each day. A log under a year long has not shown its long outages or its seasons, so the
    plain forecast has the weight of the months that are missing, once today's outages have had their week."""
    days = np.arange(anchors[-1] + 1)
    own = np.array([np.interp(days, anchors, column) for column in np.transpose(levels_mw)]).T
    lean = max(1 - months_known / PLAIN_MONTHS, 0) * np.minimum((days + 0.5) / _LEANING_DAYS, 1)[:, None]
    return np.asarray(own + lean * (plain_mw - own))


def _fleet(day: DayAhead, factor: float) -> Fleet:
    room = np.maximum(1 - day.begun.sum(axis=1, keepdims=True), 1e-12)
    down = np.minimum(day.new.sum(axis=1, keepdims=True) / room, 1)
    chances = day.begun + day.new * factor / (1 - down + factor * down)
    names = np.zeros(len(chances), dtype=object)
    probability = chances / np.maximum(chances.sum(axis=1, keepdims=True), 1)
    return Fleet(names, names, np.ones(len(chances), np.int64), day.out_mw, probability, chances * np.nan)


def _table(fleet: Fleet, step_mw: float) -> OutageTable:
    variances = (fleet.out_mw**2 * fleet.probability).sum(axis=1) - fleet.unit_mean_out_mw**2
    order = np.argsort(-variances, kind="stable")
    rest = fleet.take(order[_EXACT_UNITS:])
    base = OutageTable(step_mw, 0, np.ones(1))
    if rest.mean_out_mw:
        mean, deviation = rest.mean_out_mw / step_mw, max(np.sqrt(rest.variance_mw2) / step_mw, 0.3)
        cells = np.arange(max(int(mean - 5 * deviation), 0), int(mean + 5 * deviation) + 2)
        below = special.ndtr((cells[:-1] + 0.5 - mean) / deviation)
        base = replace(base, first=int(cells[0]), probability=np.diff(below, prepend=0, append=1))
    return outage_table(fleet.take(order[:_EXACT_UNITS]), onto=base)
