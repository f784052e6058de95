"""Hourly demand of a winter-peaking system."""

import numpy as np

from gridrel.demo.period import COLD_SNAP, HOURS, YEAR_H, local_hours
from gridrel.model.arrays import Floats
from gridrel.model.years import DAYS_PER_YEAR

_MEAN_MW = 4850
_GROWTH_PER_YEAR = 0.008
# Percent of the day's mean, from midnight and from noon.
_DAY_SHAPE = np.concatenate(
    [
        [84, 81, 79, 79, 80, 84, 92, 100, 105, 108, 108, 107],
        [106, 106, 105, 106, 109, 113, 115, 114, 111, 105, 97, 89],
    ]
)


def hourly_demand_mw(random: np.random.Generator) -> Floats:
    time = local_hours().dt
    from_midwinter = 2 * np.pi * (time.ordinal_day().to_numpy() - 18) / DAYS_PER_YEAR
    season = 1 + 0.15 * np.cos(from_midwinter) + 0.05 * np.cos(2 * from_midwinter)
    week = np.where(time.weekday().to_numpy() >= 6, 0.92, 1.0)
    hours = np.arange(HOURS)
    # Weather holds for days, so it is drawn every fourth day and joined up.
    fronts = np.arange(0, HOURS + 96, 96)
    weather = 1 + np.interp(hours, fronts, random.normal(0, 0.022, len(fronts)))
    weather[COLD_SNAP] += 0.07 * np.sin(np.linspace(0, np.pi, COLD_SNAP.stop - COLD_SNAP.start))
    growth = 1 + _GROWTH_PER_YEAR * hours / YEAR_H
    mw: Floats = _MEAN_MW * season * week * weather * growth * _DAY_SHAPE[time.hour().to_numpy()] / 100
    return mw.round(1)
