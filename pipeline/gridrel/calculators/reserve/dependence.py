"""Outages that come together: a common stress on all units, which follows the weather or the load.

In each hour the fleet is under one of a few levels of stress, which multiplies every unit's failure rate.
Given the level, units are independent. Days fall into bands of their `driver`, and each band has its own
shares of the levels. Only young outages are evidence: one that has run for months says nothing of today's
weather, and taking it for stress makes a forecast worse. Storms have levels of their own, which are kept to
the bands in which they were seen.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import polars as pl
from polars import col
from scipy import special

from gridrel.calculators.reserve.convolution import outage_table
from gridrel.calculators.reserve.demand import Demand
from gridrel.calculators.reserve.fleet import Fleet
from gridrel.calculators.reserve.outage_table import OutageTable, mix_tables
from gridrel.model.arrays import Floats, Integers

Driver = Literal["temperature", "load", "season"]

YOUNG_H = 14 * 24
LEAST_DAYS = 28
# The bands' edges, as shares of the days. They are narrow where a system is most at risk.
_BAND_SHARES = {"temperature": (0.02, 0.1, 0.3, 0.7, 0.9, 0.98), "load": (0.3, 0.6, 0.8, 0.9, 0.98)}
_LEVELS, _STORM_LEVELS = 7, 3
# How unlikely a day's count of young outages must be to start a storm, and to stay in it.
_STORM_CHANCE, _STORM_EDGE_CHANCE = 1e-5, 1e-2
_STORM_RATIO = 1.5
_RESIDUALS = (np.arange(200) + 0.5) / 200
_WEEK_H, _YEAR_H = 168, 8760


@dataclass(frozen=True)
class Stress:
    """`shares[band, level]` of the time is spent with the mean MW out multiplied by `factors[level]`."""

    driver: Driver
    edges: Floats  # of the bands of temperature
    factors: Floats
    shares: Floats
    band_hours: Floats  # by month of the year and band
    young_share: float  # of all the MW out
    calm_shares: Floats  # of all the hours outside storms

    @property
    def overall_shares(self) -> Floats:
        """Bands weighted as they were seen."""
        return np.asarray(self.band_hours.sum(axis=0) @ self.shares / self.band_hours.sum())

    def shares_in_month(self, month: int) -> Floats:
        """With the weather not yet known. A month that was seen only once is half like any calm month."""
        hours = self.band_hours[month - 1] @ self.shares + self.calm_shares * _YEAR_H / 12
        return np.asarray(hours / hours.sum())

    def bands_of(self, demand: Demand) -> Integers:
        """Each hour's band, or −1 where the driver is not known. Load is ranked within the series itself."""
        if self.driver == "load":
            peaks = np.maximum.reduceat(demand.load_mw, demand.day_starts)
            bands = np.searchsorted(np.quantile(peaks, _BAND_SHARES["load"]), peaks)
            return np.repeat(bands, np.diff(demand.day_starts, append=len(demand)))
        if self.driver == "temperature" and demand.temperature_c is not None:
            return _bands(demand.temperature_c, self.edges)
        if self.driver == "season" and demand.clock is not None:
            return _season_of(demand.clock.dt.month().to_numpy())
        return np.full(len(demand), -1)

    def shares_of(self, band: int) -> Floats:
        return self.overall_shares if band < 0 else self.shares[band]

    def table(self, fleet: Fleet, step_mw: float) -> OutageTable:
        tables = [outage_table(fleet.with_mean_times(factor), step_mw) for factor in self.factors]
        return mix_tables(tables, self.overall_shares)


def best_driver(hours: pl.DataFrame, allowed: tuple[Driver, ...] = ("temperature", "load")) -> Driver:
    """The first for which enough of the log's days have a figure."""
    known = {"temperature": hours["temperature_c"].count(), "load": hours["peak_mw"].count()}
    return next((name for name in allowed if known[name] >= min(hours.height / 2, _YEAR_H / 2)), "season")


def fit_stress(hours: pl.DataFrame, driver: Driver) -> Stress | None:
    """From each hour's `day`, `out_mw`, `young_mw`, `young_mw2` and its day's `temperature_c` and `peak_mw`.

    None if the log is too short, or has no young outage.
    """
    if hours.height < LEAST_DAYS * 24 or not hours["young_mw"].sum():
        return None
    usual = _usual(col("young_mw"), hours.height)
    ratio, chance_variance = (
        hours.select(a=col("young_mw") / usual, b=col("young_mw2") / usual**2).to_numpy().T
    )
    ratio, chance_variance = ratio / ratio.mean(), chance_variance / ratio.mean() ** 2
    months = hours["day"].dt.month().to_numpy().astype(np.int64)
    edges, band, count = _logged_bands(hours, months, driver)
    young_share = min(hours.select(pl.sum("young_mw") / pl.sum("out_mw")).item(), 1)
    storm = _storm_ratios(hours.with_columns(ratio=ratio))
    is_calm, is_known = np.isnan(storm), band >= 0

    calm_mean = max(ratio[is_calm].mean(), 1e-6)
    means = calm_mean * _band_means(ratio[is_calm] / calm_mean, band[is_calm], count)
    expected = np.append(means, calm_mean)[band[is_calm]]
    residuals = _common_part(
        ratio[is_calm] / expected, float(np.mean(chance_variance[is_calm] / expected**2))
    )
    factors, shares = _on_levels(1 + young_share * (np.outer(means, residuals) - 1), _LEVELS)
    calm_h = np.bincount(band[is_calm & is_known], minlength=count)
    calm_shares = calm_h @ shares / calm_h.sum()
    if (in_storm := ~is_calm & is_known).any():
        sizes = _less_chance(storm[in_storm], float(chance_variance[in_storm].mean()))
        storm_factors, own = _on_levels(1 + young_share * (sizes[:, None] - 1), _STORM_LEVELS)
        storm_h = np.zeros((count, storm_factors.size))
        np.add.at(storm_h, band[in_storm], own)
        shares = np.hstack([shares * np.maximum(calm_h, 1e-9)[:, None], storm_h])
        factors, shares = np.append(factors, storm_factors), shares / shares.sum(axis=1, keepdims=True)
    band_hours = np.zeros((12, count))
    np.add.at(band_hours, (months[is_known] - 1, band[is_known]), 1)
    calm_shares = np.pad(calm_shares, (0, factors.size - calm_shares.size))
    return Stress(driver, edges, factors, shares, band_hours, young_share, calm_shares)


def _usual(value: pl.Expr, hours: int) -> pl.Expr:
    """Over the year around each hour, so that a slow change of the fleet is not taken for stress."""
    around = value.rolling_mean(_YEAR_H, min_samples=1, center=True)
    return (around if hours > _YEAR_H else value.mean()).clip(value.mean() / 4)


def _storm_ratios(hours: pl.DataFrame) -> Floats:
    """Each hour's storm's mean `ratio`, or NaN. In a storm far more units are out than chance allows; one
    large unit makes none. Unequal units count as the number of equal ones that they are like."""
    units = (col("young_mw") ** 2 / col("young_mw2")).fill_nan(0).clip(0, 1e6) * (col("young_mw") > 1e-3)
    days = hours.with_columns(units=units).select(
        col("units", "ratio").mean().over("day"), usual=_usual(col("units"), hours.height)
    )
    chance = pl.Series(special.gammainc(days["units"].to_numpy() + 1e-9, days["usual"].to_numpy()))
    is_high = (col("chance") < _STORM_EDGE_CHANCE) & (col("ratio") > _STORM_RATIO)
    runs = days.with_columns(chance=chance).with_columns(is_high=is_high, run=is_high.rle_id())
    is_storm = col("is_high") & (col("chance").min().over("run") < _STORM_CHANCE)
    return runs.select(pl.when(is_storm).then(col("ratio").mean().over("run"))).to_series().to_numpy()


def _season_of(month: Integers) -> Integers:
    """0 for December to February, 1 for March to May, and so on."""
    return np.asarray(month % 12 // 3, dtype=np.int64)


def _bands(values: Floats, edges: Floats) -> Integers:
    return np.where(np.isnan(values), -1, np.searchsorted(edges, values))


def _logged_bands(hours: pl.DataFrame, months: Integers, driver: Driver) -> tuple[Floats, Integers, int]:
    if driver == "season":
        return np.zeros(0), _season_of(months), 4
    values = hours["temperature_c" if driver == "temperature" else "peak_mw"].cast(pl.Float64).to_numpy()
    edges = np.nanquantile(values, _BAND_SHARES[driver])
    return edges, _bands(values, edges), edges.size + 1


def _band_means(ratio: Floats, band: Integers, count: int) -> Floats:
    """Each band's mean ratio, drawn toward 1 as far as chance can explain it. A week is one observation."""
    is_known, week = band >= 0, np.arange(ratio.size) // _WEEK_H
    hours = np.bincount(band[is_known], minlength=count)
    means = np.bincount(band[is_known], ratio[is_known], count) / np.maximum(hours, 1)
    weeks = np.bincount(np.unique(week[is_known] * count + band[is_known]) % count, minlength=count)
    noise = np.var(ratio[is_known] - means[band[is_known]]) / np.maximum(weeks, 1)
    gaps = np.where(hours > 0, means - ratio[is_known].mean(), 0)
    between = max(float(np.mean((gaps**2 - noise)[hours > 0])), 0)
    shrunk = 1 + gaps * between / np.maximum(between + noise, 1e-12)
    return np.asarray(shrunk * hours.sum() / (hours @ shrunk))


def _common_part(ratio: Floats, chance_variance: float) -> Floats:
    """Equally likely factors with the shape of the ratios, and with only the variance that independent
    outages cannot explain. One standard error of that variance is put down to chance as well."""
    variance = float(ratio.var())
    weekly = np.add.reduceat((ratio - ratio.mean()) ** 2, np.arange(0, ratio.size, _WEEK_H)) / _WEEK_H
    error = (
        chance_variance * min(float(weekly.std() / max(variance, 1e-12)), np.sqrt(2)) / np.sqrt(weekly.size)
    )
    points = np.quantile(ratio, _RESIDUALS)
    return _less_chance(points - points.mean() + 1, points.var() - variance + chance_variance + error)


def _less_chance(values: Floats, chance_variance: float) -> Floats:
    """Drawn toward their mean until that much of their variance is gone."""
    kept = np.clip(1 - chance_variance / max(values.var(), 1e-12), 0, None)
    return np.asarray(values.mean() + (values - values.mean()) * np.sqrt(kept))


def _on_levels(factors: Floats, count: int) -> tuple[Floats, Floats]:
    """Each row's equally likely factors, shared between a few levels so that their mean is kept."""
    factors = np.maximum(factors, 0.05)
    if np.ptp(factors) < 1e-6:
        return np.full(1, factors.mean()), np.ones((len(factors), 1))
    levels = np.geomspace(factors.min(), factors.max(), count)
    return levels, np.array([np.interp(factors, levels, own).mean(axis=1) for own in np.eye(count)]).T
