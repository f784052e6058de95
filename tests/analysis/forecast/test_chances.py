import math

import numpy as np
import pytest


def test_with_few_failures_the_chance_comes_from_the_assets_own_rate(small_copy):
    workspace = small_copy("[statistics]\nmin_failures = 4")
    chances = workspace.forecast(by="asset", months=1).rows_by_key("asset_id", named=True, unique=True)
    assert "T" not in chances and chances["A"]["age_h"] == 306 * 24 - 18
    rate = workspace.rates(show="used", by="asset", assets="C")["failure_rate_per_h"].item()
    assert (chances["A"]["basis"], chances["C"]["basis"]) == ("rate", "rate")
    assert chances["C"]["failure_chance"] == pytest.approx(1 - math.exp(-rate * 31 * 24))


def test_where_wear_is_plain_the_chance_comes_from_the_curve_at_the_assets_age(make_workspace):
    random, rows = np.random.default_rng(1), ["asset_id,asset_class,type,start,duration_h"]
    for unit in range(40):
        hours = np.cumsum(4000 * random.weibull(4, 20) + 10).astype("timedelta64[h]")
        starts = np.datetime64("2018-01-01T00:00") + hours
        rows += [f"U{unit},pump,forced,{start},10" for start in starts[starts < np.datetime64("2023-12-31")]]
    settings = 'timezone = "UTC"\nobserved_from = 2018-01-01\nobserved_to = 2023-12-31'
    chances = make_workspace(settings, events="\n".join(rows)).forecast(by="asset", months=1)
    age = chances["age_h"].to_numpy()
    truth = 1 - np.exp((age / 4000) ** 4 - ((age + 744) / 4000) ** 4)
    assert set(chances["basis"]) == {"weibull"}
    assert chances["failure_chance"].sum() == pytest.approx(truth.sum(), rel=0.1)
    assert chances["failure_chance"].to_numpy() == pytest.approx(truth, abs=0.08)
    # Hardly any fails twice in a month, so the count that damage and risk read is the chance.
    assert chances["expected_failures"].to_numpy() == pytest.approx(truth, abs=0.08)


def test_no_chance_of_end_of_life_is_made_up_without_a_curve(small):
    assert small.forecast(by="asset", clock="life")["failure_chance"].count() == 0
