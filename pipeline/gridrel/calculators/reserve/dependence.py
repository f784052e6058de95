"""Outages that come together: a common stress on all units, whose odds vary with the season.

In each hour the fleet is under one of a few levels of stress, which multiplies every unit's failure
rate. Given the level, units are independent. The share of time at each level, season by season, is
the maximum-likelihood fit to the log's hourly MW out. If units are in truth independent, a long
log puts the weight near level 1; a short one takes some of its coincidences for stress.
"""

import math
from dataclasses import dataclass

import numpy as np

from gridrel.calculators.reserve.convolution import outage_table
from gridrel.calculators.reserve.fleet import Fleet
from gridrel.calculators.reserve.outage_table import OutageTable, mix_tables
from gridrel.model.arrays import Floats, Integers

SEASONS = 4
_MOST_LEVELS_EACH_WAY = 7
_BINS = 40
_ITERATIONS = 300
_LEAST_SHARE = 1e-6
# A season seen for only a few days follows the whole year's shares.
_PRIOR_HOURS = 168


def season_of(month: Integers) -> Integers:
    """0 for December to February, 1 for March to May, and so on."""
    return month % 12 // 3


@dataclass(frozen=True)
class Stress:
    """`shares[season, level]` of the time is spent with failure rates multiplied by `factors[level]`."""

    factors: Floats
    shares: Floats
    season_hours: Floats

    @property
    def overall_shares(self) -> Floats:
        """Seasons weighted as they were seen."""
        return self.season_hours @ self.shares / float(self.season_hours.sum())

    def tables(self, fleet: Fleet, step_mw: float) -> list[OutageTable]:
        return [outage_table(fleet.stressed(factor), step_mw) for factor in self.factors]

    def table(self, fleet: Fleet, step_mw: float) -> OutageTable:
        return mix_tables(self.tables(fleet, step_mw), self.overall_shares)


def fit_stress(fleet: Fleet, step_mw: float, out_mw: Floats, seasons: Integers) -> Stress:
    """Fit to the hourly MW out. The fleet's probabilities must be shares of those same hours."""
    factors = _levels(fleet, out_mw)
    tables = [outage_table(fleet.stressed(factor), step_mw) for factor in factors]
    # The last bin lies above the log's worst hour. It is empty, and so counts against too heavy a tail.
    edges = np.linspace(0, float(out_mw.max()) + step_mw, _BINS)[1:]
    above = np.array([np.concatenate([[1], table.exceedance(edges), [0]]) for table in tables])
    chance = np.maximum(-np.diff(above, axis=1), 1e-12)
    cell = seasons * _BINS + np.searchsorted(edges, out_mw)
    hours = np.bincount(cell, minlength=SEASONS * _BINS).reshape(SEASONS, _BINS).astype(float)
    shares = np.full((SEASONS, len(factors)), 1 / len(factors))
    for _ in range(_ITERATIONS):
        at_level = shares * ((hours / (shares @ chance)) @ chance.T)
        at_level += _PRIOR_HOURS * at_level.sum(axis=0) / at_level.sum()
        shares = at_level / at_level.sum(axis=1, keepdims=True)
    is_used = shares.max(axis=0) > _LEAST_SHARE
    shares = shares[:, is_used]
    return Stress(factors[is_used], shares / shares.sum(axis=1, keepdims=True), hours.sum(axis=1))


def _levels(fleet: Fleet, out_mw: Floats) -> Floats:
    """Factors in equal ratios about 1, close enough to overlap, that reach the log's extremes."""
    mean_mw = fleet.mean_out_mw
    spacing = min(math.sqrt(fleet.variance_mw2) / mean_mw, math.log(2)) or math.log(2)
    ceiling_mw = fleet.capacity_mw * 1.001

    def log_odds(mw: float) -> float:
        bounded = min(max(mw, mean_mw / 8), 0.95 * ceiling_mw)
        return math.log(bounded / (ceiling_mw - bounded))

    def side(mw: float) -> Floats:
        reach = abs(log_odds(mw) - log_odds(mean_mw))
        count = min(math.ceil(reach / spacing), _MOST_LEVELS_EACH_WAY)
        return np.linspace(0, reach, count + 1)[1:]

    levels: Floats = np.concatenate([-side(float(out_mw.min()))[::-1], [0], side(float(out_mw.max()))])
    return np.exp(levels)
