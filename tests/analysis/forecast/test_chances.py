import math

import pytest


def test_chances_use_the_curve_at_the_assets_age_or_else_the_rate(small_copy):
    workspace = small_copy("[statistics]\nmin_failures = 4")
    chances = workspace.forecast(by="asset", months=1).rows_by_key("asset_id", named=True, unique=True)
    a, c = chances["A"], chances["C"]
    assert "T" not in chances and a["age_h"] == 306 * 24 - 18
    at_age = workspace.fit(classes="unit", at=a["age_h"]).filter("is_chosen").row(0, named=True)
    assert (a["basis"], a["f_t1"]) == (at_age["model"], pytest.approx(at_age["f_at"]))
    assert a["failure_chance"] == pytest.approx((a["f_t2"] - a["f_t1"]) / (1 - a["f_t1"]))
    assert a["failure_chance_low"] < a["failure_chance"] < a["failure_chance_high"]
    rate = workspace.rates(show="used", by="asset", assets="C")["failure_rate_per_h"].item()
    assert (c["basis"], c["failure_chance"]) == ("rate", pytest.approx(1 - math.exp(-rate * 31 * 24)))


def test_no_chance_of_end_of_life_is_made_up_without_a_curve(small):
    assert small.forecast(by="asset", clock="life")["failure_chance"].count() == 0
