import numpy as np
import polars as pl
import pytest

from gridrel.estimation.backtests import month_ahead_scores
from gridrel.estimation.expected_failures import (
    count_forecast,
    expected_failures,
    is_surprising,
    recent_use,
    use_at_month_ends,
)
from tests.estimation.grids import grid_of, months_of


def test_only_hours_in_service_bring_failures():
    assert expected_failures(np.array([0.001]), np.array([0.5]), np.array([8760.0])) == pytest.approx(4.38)
    assert pl.select(expected_failures(pl.lit(0.001), pl.lit(0.5), pl.lit(8760))).item() == pytest.approx(
        4.38
    )


def test_recent_use_is_that_of_the_last_twelve_months():
    older, recent = {"exposure_h": 700, "failures": 9}, {"exposure_h": 350, "reserve_h": 210, "forced_h": 140}
    unit = {name: [older.get(name, 0)] * 3 + [recent.get(name, 0)] * 12 for name in older | recent}
    use = recent_use(grid_of(15, A=unit))
    assert {name: values[-1, 0] for name, values in use.items()} == pytest.approx(
        {"service_share": 0.5, "sound_share": 350 / 560, "reserve_share": 0.3, "recent_failures": 0}
    )
    assert use["recent_failures"][-2, 0] == 9


def test_an_asset_that_was_out_all_year_runs_like_its_class():
    out = {"exposure_h": 0, "forced_h": 700}
    use = recent_use(grid_of(12, A={"exposure_h": 420, "reserve_h": 280}, B=out))
    assert use["sound_share"][-1] == pytest.approx([0.6, 0.6])
    assert use["service_share"][-1] == pytest.approx([0.6, 0.3])
    assert recent_use(grid_of(12, B=out))["service_share"][-1] == 1


def test_a_retired_asset_has_no_use():
    grid = grid_of(2, A={}, B={"period_h": [700, 0], "exposure_h": [700, 0]})
    assert use_at_month_ends(grid, months_of(2))["asset_id"].to_list() == ["A", "B", "A"]


def test_a_long_steady_history_gives_poissons_range_and_two_months_give_none():
    low, high = count_forecast(grid_of(120, A={"failures": 4}), [2, 120], [4, 4]).interval(0.9)
    assert np.isnan([low[0], high[0]]).all()
    assert (low[1], high[1]) == (1, 8)  # the 5% and 95% points of a Poisson count of mean 4


@pytest.mark.parametrize(("expected", "most"), [(0.5, 3), (1, 4), (100, 116)])
def test_a_surprise_is_past_three_failures_and_past_chance(expected, most):
    assert (is_surprising(most, expected), is_surprising(most + 1, expected)) == (False, True)


def test_a_backtest_knows_nothing_of_the_month_that_it_scores():
    scores = month_ahead_scores(grid_of(6, A={"failures": [2, 2, 2, 2, 2, 40]}), None)
    assert scores["month"].to_list() == months_of(6)[3:]
    assert scores["expected_failures"].to_list() == pytest.approx([2, 2, 2])
    assert scores["is_covered"].to_list() == [True, True, False]
    assert scores["deviance_class_mean"].to_list() == pytest.approx([0, 0, 2 * (40 * np.log(20) - 38)])
