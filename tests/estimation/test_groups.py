"""The estimates for assets and classes, on counts small enough to work by hand."""

from datetime import datetime

import polars as pl
import pytest

from gridrel.estimation.bad_actors import rank_assets
from gridrel.estimation.deratings import observed_bands
from gridrel.estimation.fitted_rates import pooled_rates, with_gaps_pooled
from gridrel.estimation.group_fits import fit_groups
from gridrel.estimation.observed_rates import group_rates
from gridrel.estimation.trends import rolling_rates, seasonal_rates
from gridrel.estimation.uptimes import uptime_spells
from gridrel.model.settings.statistics import Prior
from tests.estimation.grids import monthly_counts

# Garwood's 95% limits for a count of 10, from the tables.
TEN_LOW, TEN_HIGH = 4.7954, 18.3904


@pytest.fixture
def observed():
    line = {"failures": 5, "repairs": 4, "exposure_h": 8760, "forced_h": 80}
    counts = monthly_counts(1, A=line, B=line).with_columns(length_km=25.0, momentary=0)
    return group_rates(counts, ["asset_class"])


def test_a_groups_rates_are_its_counts_over_its_hours(observed):
    row = observed.row(0, named=True)
    assert (row["mtbf_h"], row["mttr_h"], row["failures_per_100_km_year"]) == pytest.approx((1752, 20, 20))
    assert (row["mtbf_h_low"], row["mtbf_h_high"]) == pytest.approx(
        (17520 / TEN_HIGH, 17520 / TEN_LOW), rel=1e-5
    )


def test_a_prior_adds_its_failures_and_hours_to_the_class(observed):
    row = pooled_rates(observed, {"Coal": Prior(mtbf_h=1000, weight=2)}).row(0, named=True)
    assert (row["failure_rate_per_h"], row["repair_rate_per_h"]) == pytest.approx((12 / 19_520, 1 / 20))
    assert (row["source"], row["repair_source"]) == ("prior", "class")


def test_a_unit_with_no_rates_takes_those_of_all_units():
    units = pl.DataFrame(
        {"month": 1, "failures": [4, 0], "service_h": [2000, 0], "forced_h": [100, 0]}
        | {"failure_rate_per_h": [0.003, None], "repair_rate_per_h": [0.05, None]}
    )
    found = with_gaps_pooled(units).select("failure_rate_per_h", "repair_rate_per_h", "is_pooled")
    assert found.rows() == [(0.003, 0.05, False), (0.002, 0.04, True)]


def test_an_asset_with_all_ten_failures_of_a_pair_is_a_bad_actor():
    rates = pl.DataFrame({"asset_id": ["A", "B"], "failure_rate_per_h": [0.2 / 1400, 9 / 1400]}).with_columns(
        failure_rate_per_h_low=pl.col("failure_rate_per_h") * 0.6, failure_rate_per_h_high=1.0
    )
    ranked = rank_assets(monthly_counts(2, A={}, B={"failures": 5}), rates)
    assert ranked.select("asset_id", "is_bad_actor").rows() == [("B", True), ("A", False)]
    worst = ranked.select("expected_failures", "p_value", "adjusted_p_value", "rate_ratio").row(0)
    assert worst == pytest.approx((5, 2**-10, 2**-9, 1.8))


def test_a_band_of_deratings_by_hand():
    hours = monthly_counts(1, A={"reserve_h": 300}).with_columns(service_h=700, forced_derated_h=200)
    derated = pl.DataFrame({"asset_id": "A", "band": 2, "derated_h": 200, "equivalent_h": 60, "entries": 10})
    row = observed_bands(hours, derated, ["asset_class"], [0.25, 0.5]).row(0, named=True)
    expected = {"depth_from": 0.25, "depth_to": 0.5, "mean_depth": 0.3, "mean_stay_h": 20, "time_share": 0.2}
    expected |= {"partial_rate_per_h": 0.01, "partial_rate_per_h_high": TEN_HIGH / 1000}
    assert {name: row[name] for name in expected} == pytest.approx(expected, rel=1e-5)


def test_seasonal_and_rolling_rates_by_hand():
    months = monthly_counts(24, A={"failures": [13] + [1] * 23})
    assert seasonal_rates(months)["seasonal_index"].to_list() == pytest.approx([7 / 1.5] + [1 / 1.5] * 11)
    rolling = rolling_rates(months, 0.95)["rolling_failure_rate_per_h"]
    assert rolling.gather([0, 11, 12]).to_list() == pytest.approx([13 / 700, 2 / 700, 1 / 700])


def test_spells_run_from_failure_to_failure_and_know_nothing_past_their_end():
    day = {number: datetime(2024, 1, number) for number in range(1, 7)}
    rows = [
        ("failure", day[1], 100.0, None), ("from", day[2], 130.0, None), ("failure", day[3], 300.0, None),
        ("to", day[4], 350.0, day[4]), ("failure", day[5], 420.0, None), ("to", day[6], 500.0, day[6]),
    ]  # fmt: skip
    marks = pl.DataFrame(rows, ["mark", "moment", "clock_h", "as_of"], orient="row").with_columns(
        pl.lit("A").alias(name) for name in ("asset_id", "asset_class", "plant", "origin")
    )
    early, late = (
        spells.select("entry", "time", "event").rows()
        for spells, _ in uptime_spells(marks, day[2], [day[4], day[6]])
    )
    assert early == [(30, 200, True), (0, 50, False)]
    assert late == [(30, 200, True), (0, 120, True), (0, 80, False)]


def test_a_group_too_thin_for_a_curve_still_has_a_rate():
    spells = pl.DataFrame(
        {"asset_id": "A", "time": [100.0] * 11, "event": [True] * 10 + [False], "entry": 0.0}
    )
    rows = fit_groups(spells, pl.DataFrame({"asset_id": ["A"]}), ["asset_id"], fewest=11)
    assert {row["problem"] for row in rows} == {"too_few"}
    rates = [(row["rate"], row["rate_low"], row["rate_high"]) for row in rows if "rate" in row]
    assert rates == [pytest.approx((10 / 1100, TEN_LOW / 1100, TEN_HIGH / 1100), rel=1e-5)]
