import pytest

from gridrel.calculators.damage.investment import Investment
from gridrel.model.measure import Measure


@pytest.fixture
def investment():
    measure = Measure(discount_rate=0.1, costs=[100, 1, 1], benefits=[0, 121, 132], reserve_mw=5)
    return Investment(measure, upkeep_per_mw_year=2)


def test_upkeep_is_paid_from_the_first_year_of_benefit(investment):
    assert investment.flows()["cost"].to_list() == [100, 11, 11]
    assert investment.flows()["running_npv"].to_list() == pytest.approx([-100, 0, 100])


def test_sensitivity_by_hand(investment):
    benefits, running = 121 / 1.1 + 132 / 1.21, 11 / 1.1 + 11 / 1.21
    expected = {
        "benefits": (100 - 0.2 * benefits, 100, 100 + 0.2 * benefits),
        "investment": (120, 100, 80),
        "discount_rate": (110 / 1.08 + 121 / 1.08**2 - 100, 100, 110 / 1.12 + 121 / 1.12**2 - 100),
        "running_costs": (100 + 0.2 * running, 100, 100 - 0.2 * running),
    }
    assert investment.sensitivity().drop("swing").rows() == [
        pytest.approx((name, *npvs)) for name, npvs in expected.items()
    ]
