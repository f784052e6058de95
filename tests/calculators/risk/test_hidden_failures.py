import numpy as np
import pytest

from gridrel.calculators.risk.hidden_failures import Device, series_and_parallel

CHAIN = series_and_parallel([0.0003, 0.0005, 0.002, 0.01, 0.002, 0.0005, 0.0003], [])


def test_the_worked_value():
    assert Device(CHAIN, 11, 11).failed_by(np.array(0.08)) == pytest.approx(0.1587, abs=1e-4)


def test_parallel_parts_multiply():
    wear = series_and_parallel([0.1], [0.2, 0.3])
    works = np.exp(-0.2) * (1 - (1 - np.exp(-0.4)) * (1 - np.exp(-0.6)))
    assert wear(np.array(2.0)) == pytest.approx(1 - works)


def test_the_mean_between_full_tests():
    device = Device(series_and_parallel([0.3], []), 0.5, 9, test_interval_years=2)
    assert device.mean_failed(6) == pytest.approx(1 - (1 - np.exp(-0.6)) / 0.6)


def test_a_partial_test_leaves_what_it_cannot_find():
    device = Device(series_and_parallel([0.1], []), 1, 10, test_interval_years=2, test_coverage=0.75)
    hazards = np.array([0.075 * 1.5 + 0.025 * 10.5, 0.025 * 11, 0.075 * 0.5 + 0.025 * 13.5])
    assert device.failed_by(np.array([0.5, 1, 3.5])) == pytest.approx(1 - np.exp(-hazards))
    assert device.tested_now().failed_by(np.array(0.0)) == pytest.approx(1 - np.exp(-0.25))


def test_an_overdue_test_is_not_counted_on():
    overdue = Device(CHAIN, 12, 12, test_interval_years=4)
    assert overdue.failed_by(np.array(5.0)) == pytest.approx(1 - np.exp(-0.0156 * 17))
