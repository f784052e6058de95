import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridrel.calculators.damage.cash_flows import appraise, rates_of_return


def test_the_worked_measure():
    result = appraise([1000, 50, 50, 50, 50, 50], [0, 400, 400, 400, 400, 400], 0.10)
    assert result.npv == pytest.approx(326.775, abs=5e-4)
    assert result.irr == pytest.approx(0.221063, abs=5e-7)
    assert result.payback_years == pytest.approx(3.542, abs=5e-4)
    assert result.profitability_index == pytest.approx(1.2747, abs=5e-5)


@pytest.mark.parametrize("rates", [[0.1, 0.2], [0.9, 0.1, 0.2]])
def test_each_year_is_discounted_at_its_own_rate(rates):
    assert appraise([100, 0, 0], [0, 110, 144], rates).npv == pytest.approx(100)


@pytest.mark.parametrize(
    ("flows", "rates"),
    [
        ([-100, 230, -132], [0.1, 0.2]),
        ([-1000, 3600, -4310, 1716], [0.1, 0.2, 0.3]),
        ([-100, 200, -100], [0]),
        ([-100, 150, -100], []),
        ([-100, -5], []),
        ([0, 0], []),
        ([0, -100, 50, 0], [-0.5]),
    ],
)
def test_every_rate_of_return_is_found(flows, rates):
    assert rates_of_return(np.array(flows, dtype=float)) == pytest.approx(rates, abs=1e-6)


@given(st.floats(1, 1e9), st.lists(st.integers(1, 10**9), min_size=1, max_size=60))
def test_an_outlay_followed_by_gains_has_one_rate_and_it_zeroes_the_npv(outlay, gains):
    (rate,) = rates_of_return(np.array([-outlay, *gains]))
    logs = np.log(gains) - np.arange(1, len(gains) + 1) * np.log1p(rate)
    assert np.exp(logs).sum() == pytest.approx(outlay, rel=1e-5)


def test_payback_is_the_last_time_the_debt_is_cleared():
    assert appraise([100, 0, 150, 0], [0, 200, 0, 100], 0).payback_years == pytest.approx(2.5)
    assert appraise([100, 0, 150], [0, 200, 0], 0).payback_years is None
    assert appraise([0, 0], [0, 5], 0).payback_years == 0
    assert appraise([0, 0], [0, 5], 0).profitability_index is None
