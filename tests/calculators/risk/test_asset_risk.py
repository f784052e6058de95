import polars as pl
import pytest

from gridrel.calculators.risk.asset_risk import (
    telling_risk,
    total_risks,
    with_expected_losses,
    with_life_risks,
)


def test_the_risk_of_a_life_ending_is_chance_times_consequence_in_each_measure_that_is_known():
    assets = pl.DataFrame(
        {"posterior": [0.5, 0.25, 0], "posterior_low": [0.25, None, 0], "posterior_high": [0.75, None, 0]}
        | {"consequence_mwh": [100, 40, None], "consequence_h": [8.0, 4, 2]}
    ).with_columns(consequence=pl.lit(None, pl.Float64))
    risks = with_life_risks(assets)
    assert (risks["risk_mwh"].to_list(), telling_risk(risks)) == ([50, 10, 0], "risk_mwh")
    totals = risks.select(total_risks()).select("risk", "risk_mwh_low", "risk_mwh", "risk_mwh_high", "risk_h")
    assert totals.row(0) == (None, 35, 60, 85, 5)


def test_condition_moves_expected_loss_within_a_class_and_keeps_its_total():
    # A's condition triples its hazard: 1 − 0.5³. B and C have none.
    assets = pl.DataFrame(
        {"asset_class": ["coal", "coal", "gas"], "posterior": [0.875, 0.5, 0.5]}
    ).with_columns(
        *(pl.lit(100.0).alias(f"failures_loss{unit}") for unit in ("", "_mwh", "_h")),
        *(
            pl.lit(7.0).alias(f"{name}{unit}")
            for name in ("other_loss", "consequence")
            for unit in ("", "_mwh", "_h")
        ),
        prior=0.5,
        is_given=False,
        expected_failures=1.0,
        failure_rate_per_h=2.0,
        failure_rate_per_h_low=1.0,
        failure_rate_per_h_high=6.0,
    )
    risks = with_expected_losses(assets)
    assert risks["risk"].to_list() == pytest.approx([157, 57, 107])
    assert risks.select("risk_mwh_low", "risk_mwh_high").row(2) == pytest.approx((57, 307))
