from math import exp

import polars as pl
import pytest

from gridrel.estimation.chances import Horizon, with_chances

ASSET = {
    "asset_id": "A", "asset_class": "Coal", "source": "shrunk", "sound_h": 1000.0, "age": 1000.0,
    "expected_failures": 1.0, "pace": 1.0, "level": 1.0, "is_worn": False,
    "failure_rate_per_h": 1e-3, "failure_rate_per_h_low": 5e-4, "failure_rate_per_h_high": 2e-3,
    "model": "weibull", "shape": 2.0, "scale": 2000.0,
    "covariance": [0.01, 0, 0.01], "independent_events": 50,
}  # fmt: skip


def chances(clock="uptime", **changes):
    """Over 2,000 hours, of which the asset serves 1,000."""
    assets = pl.DataFrame([ASSET | changes], schema=pl.DataFrame([ASSET]).schema)
    return with_chances(assets, clock, Horizon(hours=2000, years=5)).row(0, named=True)


@pytest.mark.parametrize(
    ("changes", "basis"),
    [({"model": None}, "rate"), ({"age": None}, "rate"), ({"source": "override", "model": None}, "override")],
)
def test_a_constant_rate_stands_in_for_a_curve(changes, basis):
    row = chances(**changes)
    found = [row[f"failure_chance{end}"] for end in ("_low", "", "_high")]
    assert found == pytest.approx([1 - exp(-0.5), 1 - exp(-1), 1 - exp(-2)])
    assert row["basis"] == basis


def test_a_curve_gives_the_chance_of_one_that_has_lasted_so_far():
    row = chances()
    # The cumulative hazard is (t / 2000)²: 0.25 now, and 1 after the horizon.
    assert (row["f_t1"], row["f_t2"]) == pytest.approx((1 - exp(-0.25), 1 - exp(-1)))
    assert (row["failure_chance"], row["new_chance"]) == pytest.approx((1 - exp(-0.75), 1 - exp(-0.25)))
    assert row["failure_chance_low"] < row["failure_chance"] < row["failure_chance_high"]
    assert (row["basis"], row["own_rate_chance"]) == ("weibull", pytest.approx(1 - exp(-1)))


def test_an_asset_that_fails_twice_as_often_as_its_class_ages_twice_as_fast():
    row = chances(pace=2.0, expected_failures=2.0)
    assert row["failure_chance"] == pytest.approx(1 - exp(1 - 4))
    assert row["new_chance"] == pytest.approx(1 - exp(-0.25))


def test_a_life_runs_by_the_calendar_whatever_the_rate_is_set_to():
    row = chances("life", age=20.0, scale=50.0, source="override")
    assert row["failure_chance"] == pytest.approx(1 - exp(0.4**2 - 0.5**2))


def test_no_rate_and_no_curve_give_no_chance():
    row = chances(model=None, source="no_data", failure_rate_per_h=None)
    assert (row["basis"], row["failure_chance"]) == ("no_data", None)
