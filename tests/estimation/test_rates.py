import numpy as np
import polars as pl
import pytest
from scipy import stats

from gridrel.estimation.bad_actors import excess_p_values, holm_adjusted
from gridrel.estimation.credibility import credibility_constant, credibility_estimate
from gridrel.estimation.dispersion import count_dispersion, variance_inflation
from gridrel.estimation.rates import rate_interval
from gridrel.estimation.shrinkage import fit_population, shrunk_rates


def test_the_exact_interval_is_chi_square():
    low, high = rate_interval([0, 1, 10], 100.0)
    assert low == pytest.approx([0, *stats.chi2.ppf(0.025, [2, 20]) / 200])
    assert high == pytest.approx(stats.chi2.ppf(0.975, [2, 4, 22]) / 200)


def test_no_exposure_gives_no_interval():
    assert np.isnan(rate_interval([0, 2], [0.0, 0.0])).all()


def factor(counts, exposures):
    members = pl.DataFrame({"count": counts, "exposure": exposures})
    return variance_inflation(members.select(count_dispersion("count", "exposure")).to_series())[0]


def test_the_variance_inflation_is_what_a_bootstrap_over_assets_gives():
    generator = np.random.default_rng(0)
    exposures = generator.uniform(1, 9, 400)
    counts = generator.poisson(exposures * generator.gamma(2, 0.5, 400))
    picks = generator.integers(0, 400, (4000, 400))
    variance = np.var(counts[picks].sum(axis=1) / exposures[picks].sum(axis=1))
    assert factor(counts, exposures) == pytest.approx(
        variance * exposures.sum() ** 2 / counts.sum(), rel=0.07
    )


def test_a_failure_after_one_hour_of_service_widens_nothing():
    assert factor([5, 4, 6, 5, 1], [5000.0] * 4 + [1.0]) == 1


def test_shrinkage_finds_the_true_population_and_its_posterior():
    generator = np.random.default_rng(1)
    exposures = generator.uniform(0.5, 6, (1, 5000))
    counts = generator.poisson(exposures * generator.gamma(2, 1.5, 5000)).astype(float)
    population = fit_population(counts, exposures)
    assert np.sum(population.weight * population.variation) == pytest.approx(1 / 2, rel=0.2)
    rates, _ = shrunk_rates(counts, exposures)
    assert rates == pytest.approx((2 + counts) / (1 / 1.5 + exposures), rel=0.12)


def test_a_lone_asset_keeps_its_own_rate_and_uncertainty():
    rate, shape = shrunk_rates(np.array([[7.0]]), np.array([[1000.0]]))
    assert (rate.item(), shape.item()) == pytest.approx((0.007, 7))


def test_a_prior_counts_as_further_experience():
    rate, _ = shrunk_rates(np.array([[0.0]]), np.array([[1.0]]), prior_count=4, prior_exposure=8000)
    assert rate.item() == pytest.approx(4 / 8000, rel=0.01)


def test_a_class_without_failures_gets_a_small_rate_and_one_without_hours_none():
    rates, _ = shrunk_rates(np.zeros((2, 3)), np.array([[100.0] * 3, [0.0] * 3]))
    assert rates[0] == pytest.approx(0.5 / 300, rel=0.1)
    assert np.isnan(rates[1]).all()


def test_credibility_equals_one_way_analysis_of_variance():
    values = np.array([[3.0, 5, 7], [6, 12, 9]])
    counts = np.full((1, 2), 3.0)
    constant = credibility_constant(counts, values.sum(axis=1)[None], (values**2).sum(axis=1)[None], counts)
    # Within variance (4 + 9) / 2; between variance 8 − 6.5 / 3.
    assert constant.item() == pytest.approx(6.5 / (8 - 6.5 / 3))
    share = 3 / (3 + constant.item())
    assert credibility_estimate(np.array([15.0, 27]), counts, 7, constant)[0] == pytest.approx(
        [7 - 2 * share, 7 + 2 * share]
    )


def test_the_excess_p_value_is_the_binomial_tail():
    found = excess_p_values(np.array([0.0, 9, 20]), np.full(3, 20.0), np.full(3, 0.2), np.ones(3))
    assert found == pytest.approx(stats.binom.sf([-1, 8, 19], 20, 0.2))


def test_holm_by_hand():
    assert holm_adjusted(np.array([0.01, 0.04, 0.03, 0.005])) == pytest.approx([0.03, 0.06, 0.06, 0.02])
