import pytest
from polars.testing import assert_frame_equal

GAS = {"classes": "Natural Gas", "start": "2022-12", "end": "2023-08"}


def test_shrunk_rates_beat_both_baselines_on_ercot(ercot):
    scores = ercot.backtest(show="halves", **GAS).row(0, named=True)
    assert (scores["deviance_class_mean"], scores["deviance_own_history"]) == pytest.approx(
        (1500, 2219), abs=1
    )
    assert scores["deviance_shrunk"] < 1400


def test_month_ahead_intervals_cover_ercots_class_months(ercot):
    assert 0.85 <= ercot.backtest(end="2023-08").filter(asset_class="(fleet)")["coverage"].item() <= 0.95


def test_the_back_test_scores_the_forecast_that_was_on_offer(demo):
    columns = ["expected_failures", "expected_failures_low", "expected_failures_high"]
    offered = demo.forecast(months=1, end="2025-03", classes="Coal").select(columns)
    assert_frame_equal(
        offered, demo.backtest(show="months", classes="Coal").filter(month="2025-04").select(columns)
    )
