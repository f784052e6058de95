import numpy as np
import polars as pl
import pytest

from gridrel.estimation.backtests import month_ahead_deviances
from gridrel.estimation.expected_failures import (
    count_forecast,
    group_failures,
    is_surprising,
    recent_use,
    use_at_month_ends,
)
from gridrel.estimation.fitted_rates import asset_rates
from tests.estimation.grids import grid_of, monthly_counts, months_of


def test_recent_use_is_that_of_the_last_twelve_months():
    older, recent = {"exposure_h": 700, "failures": 9}, {"exposure_h": 350, "reserve_h": 210, "forced_h": 140}
    unit = {name: [older.get(name, 0)] * 3 + [recent.get(name, 0)] * 12 for name in older | recent}
    use = recent_use(grid_of(15, A=unit))
    assert {name: values[-1, 0] for name, values in use.items()} == pytest.approx(
        {"sound_share": 350 / 560, "reserve_share": 210 / 560, "recent_failures": 0, "use_variance": 0}
    )
    assert use["recent_failures"][-2, 0] == 9


def test_the_use_of_a_class_is_as_uncertain_as_it_has_changed_from_year_to_year():
    use = recent_use(grid_of(24, A={"exposure_h": [270] * 12 + [330] * 12}))
    assert use["use_variance"][-2:, 0] == pytest.approx([0, (60 / 300) ** 2])


def test_an_asset_that_was_out_all_year_runs_like_its_class():
    out = {"exposure_h": 0, "forced_h": 700}
    use = recent_use(grid_of(12, A={"exposure_h": 420, "reserve_h": 280}, B=out))
    assert use["sound_share"][-1] == pytest.approx([0.6, 0.6])
    assert recent_use(grid_of(12, B=out))["sound_share"][-1] == 1


def test_an_inactive_asset_keeps_its_use_and_one_not_yet_seen_has_none():
    grid = grid_of(2, A={"period_h": [0, 700], "exposure_h": [0, 700]}, B={"period_h": [700, 0]})
    assert use_at_month_ends(grid, months_of(2))["asset_id"].to_list() == ["B", "A", "B"]


def test_a_failure_with_no_service_before_it_is_no_evidence_of_a_rate():
    fleet = {name: {"failures": 1, "repairs": 1, "forced_h": 10} for name in "ABCDE"}
    never_ran = {"exposure_h": 0, "failures": [1] + [0] * 11, "forced_h": 700}
    rates = asset_rates(grid_of(12, **fleet, X=never_ran), months_of(12)[-1:], None)
    assert rates["failure_rate_per_h"].to_list() == pytest.approx([1 / 700] * 6, rel=0.05)


@pytest.mark.parametrize(("service_h", "source"), [(1, "no_data"), (700, "no_events")])
def test_a_class_that_has_hardly_served_and_never_failed_has_no_rate(service_h, source):
    rates = asset_rates(grid_of(1, A={"exposure_h": service_h}), months_of(1), None)
    assert rates["source"].item() == source


def test_a_long_steady_history_gives_poissons_range_and_two_months_give_none():
    groups = pl.DataFrame({"asset_id": ["A", "B"], "expected_failures": 4.0, "error": [1 / 8, 1 / 480]})
    months = pl.concat([monthly_counts(2, A={"failures": 4}), monthly_counts(120, B={"failures": 4})])
    low, high = count_forecast(groups, months, ["asset_id"], 1).interval(0.9)
    assert np.isnan([low[0], high[0]]).all()
    assert (low[1], high[1]) == (1, 8)  # the 5% and 95% points of a Poisson count of mean 4


def test_the_assets_of_a_class_share_its_error_and_classes_err_apart():
    assets = pl.DataFrame({"asset_class": ["coal", "coal", "gas", "gas"]}).with_columns(
        plant=pl.lit("P"), expected_failures=3.0, failure_gamma_shape=1e6, class_failures=50, level_error=0.01
    )
    assert group_failures(assets, ["asset_class"])["error"].to_list() == pytest.approx([1 / 50 + 0.01] * 2)
    assert group_failures(assets, ["plant"])["expected_failures", "error"].row(0) == pytest.approx(
        (12, 0.015)
    )


@pytest.mark.parametrize(("expected", "most"), [(0.5, 3), (1, 4), (100, 116)])
def test_a_surprise_is_past_three_failures_and_past_chance(expected, most):
    assert (is_surprising(most, expected), is_surprising(most + 1, expected)) == (False, True)


def test_a_backtest_knows_nothing_of_the_month_that_it_scores():
    scores = month_ahead_deviances(grid_of(6, A={"failures": [2, 2, 2, 2, 2, 40]}), None)
    assert scores["month"].to_list() == months_of(6)[1:]
    for name in ("deviance_shrunk", "deviance_class_mean"):
        assert scores[name].to_list() == pytest.approx([0, 0, 0, 0, 2 * (40 * np.log(20) - 38)], abs=1e-9)
