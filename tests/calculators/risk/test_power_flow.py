"""The power flow against PYPOWER, through our own reader."""

import warnings

import numpy as np
import pytest
from pypower import api as pypower

from gridrel.calculators.risk.stability.linear_systems import solve_each
from gridrel.calculators.risk.stability.steady_state import Spreads, base_state, draws_needed, steady_state


def reference(case):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        solved, is_solved = pypower.runpf(case, pypower.ppoption(VERBOSE=0, OUT_ALL=0, PF_TOL=1e-10))
    assert is_solved
    return solved


def with_machines(write_system, case):
    running = case["gen"][case["gen"][:, 7] > 0]
    return write_system(case, [(int(bus), 100, 5, 0.2, 0) for bus in running[:, 0]])


@pytest.mark.parametrize("name", ["case14", "case24_ieee_rts", "case39", "case118", "case300"])
def test_standard_cases(write_system, name):
    case = getattr(pypower, name)()
    state, flow = base_state(with_machines(write_system, case))
    solved = reference(case)
    assert flow.magnitude[0] == pytest.approx(solved["bus"][:, 7], abs=1e-7)
    assert np.degrees(flow.angle[0]) == pytest.approx(solved["bus"][:, 8], abs=1e-5)
    assert state.output.sum() * 100 == pytest.approx(complex(*solved["gen"][:, 1:3].sum(axis=0)), abs=1e-3)


def test_a_phase_shifter_and_equipment_out_of_service(write_system):
    case = pypower.case14()
    case["branch"][7, 9], case["branch"][4, 10], case["gen"][2, 7] = 8, 0, 0
    _, flow = base_state(with_machines(write_system, case))
    solved = reference(case)
    assert flow.magnitude[0] == pytest.approx(solved["bus"][:, 7], abs=1e-7)
    assert np.degrees(flow.angle[0]) == pytest.approx(solved["bus"][:, 8], abs=1e-5)


def test_random_loads_generation_and_slack_voltage(write_system):
    system = with_machines(write_system, pypower.case30())
    draws = np.random.default_rng(1).uniform(-1, 1, (4, draws_needed(system)))
    _, flow = steady_state(system, Spreads(0.3, 0.2, 0.04), draws)
    for sample, draw in enumerate(draws):
        case = pypower.case30()
        case["bus"][:, 2:4] *= 1 + 0.3 * draw[:30, None]
        case["gen"][:, 1] *= 1 + 0.2 * draw[30:-1]
        case["gen"][0, 5] *= 1 + 0.04 * draw[-1]
        solved = reference(case)
        assert flow.magnitude[sample] == pytest.approx(solved["bus"][:, 7], abs=1e-7)
        assert np.degrees(flow.angle[sample]) == pytest.approx(solved["bus"][:, 8], abs=1e-5)


def test_a_sample_with_no_solution_spoils_no_other(nine_bus):
    draws = np.zeros((3, draws_needed(nine_bus)))
    draws[1] = 9
    assert steady_state(nine_bus, Spreads(1), draws)[0].is_solved.tolist() == [True, False, True]


def test_a_singular_system_spoils_no_other():
    both = np.arange(2)
    solutions = solve_each(both, both, np.array([[2.0, 4.0], [0.0, 1.0]]), np.ones((2, 2, 1)))
    assert solutions[0, :, 0].tolist() == [0.5, 0.25] and np.isnan(solutions[1]).all()
