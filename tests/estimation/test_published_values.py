"""The estimators against figures that others published or computed for public data sets."""

import numpy as np
import polars as pl
import pytest

from gridrel.estimation.kaplan_meier import kaplan_meier
from gridrel.estimation.recurrence import crow_amsaa, mean_cumulative_function
from gridrel.estimation.sample import Sample
from tests.estimation.fitting import fit_model


@pytest.fixture
def read(public_data):
    return lambda name: pl.read_csv(public_data / "lifetimes" / f"{name}.csv")


def test_transformer_weibull_allows_for_late_entry(read):
    rows = read("power_transformer")
    curve = fit_model("weibull", Sample.of(rows["time"], rows["event"], rows["entry"])).curve
    assert (curve.shape, curve.scale) == pytest.approx((3.46597, 81.443), rel=1e-5)
    assert round(fit_model("weibull", Sample.of(rows["time"], rows["event"])).curve.shape, 2) == 4.12


def test_transformer_kaplan_meier(read):
    rows = read("power_transformer")
    f, _, _ = kaplan_meier(Sample.of(rows["time"], rows["event"], rows["entry"])).at([20, 40, 60])
    assert f.round(5).tolist() == [0.02469, 0.08935, 0.27520]


def test_fan_weibull_counts_tied_units(read):
    rows = read("fan")
    curve = fit_model("weibull", Sample.of(rows["hours"], rows["event"] == "Fail", count=rows["count"])).curve
    assert (curve.shape, curve.scale) == pytest.approx((1.05845, 26_296.8), rel=1e-5)


def test_valve_seat_mean_cumulative_function(read):
    rows = read("valveseat").with_columns(asset=pl.col("engine").rank("dense").cast(pl.Int64) - 1)
    ends = rows.filter(event="end").sort("asset")["days"].to_numpy()
    failures = rows.filter(event="replacement")
    at = np.array([98, 377, 586, 653])
    mean, _, _ = mean_cumulative_function(failures["asset"].to_numpy(), failures["days"].to_numpy(), ends, at)
    assert mean.round(3).tolist() == [0.146, 0.659, 1.014, 1.543]


def test_crow_amsaa(read):
    hours = read("crow_amsaa")["hours"].to_numpy()
    law = crow_amsaa(hours, hours.max())
    assert (round(law.beta, 4), round(np.exp(law.log_lambda), 4)) == (0.6142, 0.4239)
