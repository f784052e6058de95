from datetime import date

import numpy as np
import polars as pl
import pytest
from scipy import stats

from gridrel.calculators.reserve.demand import Demand
from gridrel.calculators.reserve.dependence import best_driver, fit_stress
from gridrel.calculators.reserve.scores import pinball_loss_mw
from gridrel.calculators.reserve.uncertainty import Evidence

DAYS = pl.date_range(date(2020, 1, 1), date(2024, 12, 31), eager=True)
TEMPERATURE_C = np.random.default_rng(1).normal(10, 8, DAYS.len())
IS_COLD = np.quantile(TEMPERATURE_C, 0.1) >= TEMPERATURE_C


def logged(chance, old_mw=0.0):
    """Synthetic hours of 200 units of 10 MW, each out with its day's chance. Load is highest in the cold."""
    days = pl.DataFrame({"day": DAYS, "temperature_c": TEMPERATURE_C, "peak_mw": 1500 - 10 * TEMPERATURE_C})
    young_mw = 10.0 * np.random.default_rng(2).binomial(200, np.broadcast_to(chance, DAYS.len()))
    days = days.with_columns(young_mw=young_mw, young_mw2=10 * young_mw, out_mw=young_mw + old_mw)
    return days[np.repeat(np.arange(days.height), 24)]


def reserve_mw(make_fleet, hours, driver):
    fleet = make_fleet(capacity_mw=[10], count=[200], forced_outage_rate=[hours["out_mw"].mean() / 2000])
    return fit_stress(hours, driver).table(fleet, 10).required_reserve_mw(0.99)


@pytest.mark.parametrize("driver", ["temperature", "load", "season"])
def test_independent_units_give_back_the_independent_level(make_fleet, driver):
    expected = 10 * stats.binom.ppf(0.99, 200, 0.05)
    assert reserve_mw(make_fleet, logged(0.05), driver) == pytest.approx(expected, abs=10)


@pytest.mark.parametrize(("driver", "bands"), [("temperature", [0, 1]), ("load", [4, 5])])
def test_the_stress_of_cold_days_is_found_and_kept_to_them(make_fleet, driver, bands):
    hours = logged(np.where(IS_COLD, 0.2, 0.05))
    # A tenth of the days are cold, so the worst 1% are the worst tenth of those.
    assert reserve_mw(make_fleet, hours, driver) == pytest.approx(
        10 * stats.binom.ppf(0.9, 200, 0.2), rel=0.1
    )
    stress = fit_stress(hours, driver)
    means, hours = stress.shares @ stress.factors, stress.band_hours.sum(axis=0)
    is_cold = np.isin(np.arange(means.size), bands)
    found = [np.average(means[own], weights=hours[own]) for own in (is_cold, ~is_cold)]
    assert found == pytest.approx([0.2 / 0.065, 0.05 / 0.065], rel=0.03)


def test_the_days_of_highest_demand_meet_the_highest_stress():
    stress = fit_stress(logged(np.where(IS_COLD, 0.2, 0.05)), "load")
    bands = stress.bands_of(Demand(np.repeat(np.arange(100.0), 24)))
    assert (bands[0], bands[-1]) == (0, 5)


def test_an_outage_that_has_run_for_months_is_no_stress():
    long_outage_mw = np.where(DAYS.dt.year() == 2022, 500.0, 0)
    assert fit_stress(logged(0.05, long_outage_mw), "season").factors == pytest.approx(1, abs=0.1)


def test_stress_follows_temperature_if_known_and_else_load():
    hours, unknown = logged(0.05), pl.lit(None, pl.Float64)
    without_weather = hours.with_columns(temperature_c=unknown)
    found = map(best_driver, (hours, without_weather, without_weather.with_columns(peak_mw=unknown)))
    assert list(found) == ["temperature", "load", "season"]
    assert fit_stress(hours.head(27 * 24), "load") is None


def test_pinball_loss_charges_a_miss_at_the_level_of_the_target():
    assert pinball_loss_mw(100, np.array([0.0, 110]), 0.99) == pytest.approx((0.01 * 100 + 0.99 * 10) / 2)


def test_equal_outages_give_the_exact_poisson_interval_with_more_room_above():
    low, high = Evidence(10 * 7, 10 * 7**2, 7).rate_factors()
    assert low == pytest.approx(0.47954, abs=1e-5) and 1.83904 < high < 2.1


@pytest.mark.parametrize("outages", [15, 300])
def test_the_interval_covers_the_true_loss_with_long_tailed_repairs(outages):
    rng, covered = np.random.default_rng(4), []
    for count in rng.poisson(outages, 1500):
        mwh = rng.choice([100, 300, 900], count) * rng.lognormal(0, 1.1, count)
        low, high = Evidence(mwh.sum(), mwh @ mwh, mwh.max()).rate_factors()
        covered.append(low <= outages * 1300 / 3 * np.exp(1.1**2 / 2) / mwh.sum() <= high)
    assert 0.93 <= np.mean(covered) <= 0.99


def test_one_storm_keeps_its_size_and_its_season():
    in_storm = DAYS.is_between(date(2021, 2, 10), date(2021, 2, 17)).to_numpy()
    stress = fit_stress(logged(np.where(in_storm, 0.25, 0.05)), "season")
    is_severe = stress.factors > 2
    assert stress.factors[is_severe] == pytest.approx([5], rel=0.15)
    assert stress.overall_shares[is_severe] == pytest.approx([8 / DAYS.len()])
    assert stress.shares_in_month(2)[is_severe] > stress.shares_in_month(7)[is_severe] == 0
    assert stress.overall_shares @ stress.factors == pytest.approx(1, abs=0.005)
