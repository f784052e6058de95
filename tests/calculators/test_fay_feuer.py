from math import log

import pytest
from scipy import stats

from gridrel.calculators.fay_feuer import fay_feuer_interval


@pytest.mark.parametrize("weight", [1, 1e-9, 250])
def test_ten_equal_terms_give_the_tabulated_poisson_limits(weight):
    low, high = fay_feuer_interval(10 * weight, 10 * weight**2, weight)
    assert (low / weight, high / weight) == pytest.approx((4.7954, 18.3904), abs=5e-5)


def test_unequal_terms_follow_the_papers_chi_square_form():
    # Fay and Feuer (1997), for the terms 1, 2 and 5: v / 2y · χ²(2y² / v), with one more 5 in the upper end.
    expected = 30 / 16 * stats.chi2.ppf(0.025, 128 / 30), 55 / 26 * stats.chi2.ppf(0.975, 338 / 55)
    assert fay_feuer_interval(8, 30, 5) == pytest.approx(expected)


def test_no_term_still_allows_for_what_was_not_seen():
    assert fay_feuer_interval(0, 0, 2) == pytest.approx((0, -2 * log(0.025)))
    assert fay_feuer_interval(0, 0, 0) == (0, 0)
