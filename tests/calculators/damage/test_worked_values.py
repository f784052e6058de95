import pytest

from gridrel.calculators.damage import partial_failures
from gridrel.calculators.damage.emissions import emission_charge


@pytest.mark.parametrize(("mass_t", "charge"), [(170, 14_400), (120, 1_920), (100, 0), (60, 0)])
def test_emissions_cost_five_times_as_much_above_the_temporary_limit(mass_t, charge):
    assert emission_charge(mass_t, 100, 150, rate_per_t=80, coefficient=1.2) == pytest.approx(charge)


def test_efficiency_falls_when_the_same_fuel_gives_less_power():
    full, derated = (partial_failures.unit_efficiency(output_mw, 99, 29_300) for output_mw in (300, 250))
    assert (full, derated) == pytest.approx((0.3723, 0.3103), abs=5e-5)
    assert partial_failures.relative_fall(full, derated) == pytest.approx(0.167, abs=5e-4)


def test_the_fuel_coefficient_of_partial_failure():
    overrun_t = partial_failures.fuel_overrun_t(50 * 1000, 400 - 300)
    assert overrun_t == pytest.approx(5000)
    assert partial_failures.fuel_coefficient(overrun_t, 300 * 5000, 300) == pytest.approx(0.0111, abs=5e-5)
