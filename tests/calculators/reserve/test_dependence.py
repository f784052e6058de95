import numpy as np
import pytest
from scipy import stats

from gridrel.calculators.reserve.dependence import fit_stress
from gridrel.calculators.reserve.scores import pinball_loss_mw
from gridrel.calculators.reserve.uncertainty import Evidence

HOURS = 40_000
SEASONS = np.arange(HOURS) % 4


def fit(make_fleet, chance):
    out_mw = 10.0 * np.random.default_rng(2).binomial(200, chance)
    fleet = make_fleet(capacity_mw=[10], count=[200], forced_outage_rate=[chance.mean()])
    stress = fit_stress(fleet, 10, out_mw, SEASONS)
    return stress, stress.table(fleet, 10)


def test_independent_units_give_back_the_independent_level(make_fleet):
    _, table = fit(make_fleet, np.full(HOURS, 0.05))
    assert table.required_reserve_mw(0.99) == pytest.approx(10 * stats.binom.ppf(0.99, 200, 0.05), abs=10)


def test_a_winter_stress_is_found_and_kept_to_winter(make_fleet):
    is_stressed = (SEASONS == 0) & (np.arange(HOURS) < HOURS / 10)
    stress, table = fit(make_fleet, np.where(is_stressed, 0.2, 0.05))
    # A fortieth of the hours are stressed, so the worst 1% are the worst 40% of those.
    assert table.required_reserve_mw(0.99) == pytest.approx(10 * stats.binom.ppf(0.6, 200, 0.2), rel=0.05)
    assert stress.shares[:, stress.factors > 2.5].sum(axis=1) == pytest.approx([0.1, 0, 0, 0], abs=0.01)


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
