"""The intervals, on synthetic fleets whose truth is known."""

import pytest
from scipy import stats

from tests.benchmarks import bench_coverage

pytestmark = pytest.mark.slow


def test_curve_intervals_cover_the_truth():
    shares = bench_coverage.curve_coverage("weibull", 400, runs=100)
    assert min(shares.values()) >= 0.88  # three standard errors under 95%


def test_rate_intervals_cover_the_truth():
    shares = bench_coverage.rate_coverage(40, 0.6, stats.lognorm(1.2, scale=20), runs=1000)
    assert all(0.93 <= share <= 0.98 for share in shares.values()), shares


def test_rates_cover_the_generators_truth():
    shares = bench_coverage.demo_coverage(range(3), is_plain=True)
    assert min(shares.values()) >= 22 / 27  # 95% intervals miss more than 5 of 27 once in 500 tries
