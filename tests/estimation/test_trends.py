import numpy as np
import pytest

from gridrel.estimation.prediction import CountForecast, poisson_deviance
from gridrel.estimation.recurrence import laplace_test, mean_cumulative_function
from gridrel.estimation.trends import seasonality_p_value


def test_laplace_by_hand():
    score, p_value = laplace_test(np.array([60.0, 80, 100]), 100)
    assert (score, p_value) == pytest.approx((1.8, 0.0719), abs=1e-4)


def test_with_equal_watches_the_mean_cumulative_band_is_that_of_a_plain_mean():
    counts = np.array([0, 1, 2, 5])
    asset = np.repeat(np.arange(4), counts)
    mean, low, _ = mean_cumulative_function(asset, np.arange(1.0, 9), np.full(4, 10.0), np.array([10.0]))
    assert mean == pytest.approx(2)
    assert low == pytest.approx(2 / np.exp(1.959964 * counts.std() / 2 / 2))


def test_seasons_are_found_but_not_invented():
    generator = np.random.default_rng(3)
    month, level = np.arange(48) % 12 + 1, np.full(48, 20.0)
    wavy = generator.poisson(level * (1 + 0.4 * np.cos(2 * np.pi * month / 12)))
    assert seasonality_p_value(wavy, level, month) < 0.001
    assert np.isnan(seasonality_p_value(wavy[:23], level[:23], month[:23]))
    noisy = generator.poisson(level * generator.gamma(10, 0.1, (400, 48)))
    assert 0.01 < np.mean([seasonality_p_value(counts, level, month) < 0.05 for counts in noisy]) < 0.09


def test_a_forecast_interval_holds_the_quantiles_of_its_law():
    from scipy import stats

    mean = np.array([0.01, 3.0, 250.0])
    low, high = CountForecast(mean, np.full((1, 3), 0.25), np.ones((1, 3))).interval(0.9)
    law = stats.nbinom(4, 4 / (4 + mean))
    # The 95% point of the first is 0, which would not hold its mean.
    assert (low.tolist(), high.tolist()) == (law.ppf(0.05).tolist(), [1, *law.ppf(0.95)[1:]])


def test_deviance_by_hand():
    assert poisson_deviance(np.array([0.0, 4]), np.array([1.5, 2])) == pytest.approx([3, 8 * np.log(2) - 4])
