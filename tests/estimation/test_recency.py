import numpy as np
import polars as pl
import pytest

from gridrel.estimation.class_grid import class_grids, faded_sums
from gridrel.estimation.fitted_rates import asset_rates, shrunk_failure_rates
from gridrel.estimation.rates import gamma_interval
from tests.estimation.grids import grid_of, monthly_counts, months_of


def last_rates(means, seed):
    """`means` has each month's expected failures of each asset. The rates come back per month."""
    counts = np.random.default_rng(seed).poisson(means)
    grid = grid_of(len(means), **{f"A{place}": {"failures": own} for place, own in enumerate(counts.T)})
    found = shrunk_failure_rates(grid, np.array([len(means) - 1]), None)
    return {name: values[0] for name, values in found.items()} | {
        "rate": found["failure_rate_per_h"][0] * 700
    }


def test_a_month_counts_half_after_one_half_life():
    assert faded_sums(np.array([[8.0], [0], [0], [1]]), 3)[-1] == pytest.approx(5)


def test_a_steady_class_nearly_always_keeps_its_long_run_rates():
    found = [last_rates(np.tile([0.2, 0.4, 0.6, 1.0], (60, 1)), seed) for seed in range(30)]
    assert np.mean([abs(each["level"][0] - 1) < 0.05 for each in found]) >= 0.85
    assert np.mean([np.isnan(each["half_life_months"][0]) for each in found]) >= 0.9


def test_a_rising_class_is_followed_and_its_interval_holds_todays_rate():
    means = np.tile(np.linspace(0.15, 0.7, 72)[:, None], 6)
    found = [last_rates(means, seed) for seed in range(30)]
    assert np.mean([each["rate"] for each in found]) == pytest.approx(0.7, rel=0.12)
    low, high = gamma_interval(
        *np.array([(each["rate"], each["failure_gamma_shape"]) for each in found]).swapaxes(0, 1)
    )
    assert np.mean((low < 0.7) & (high > 0.7)) >= 0.9


def test_an_asset_that_was_cured_is_forgiven():
    means = np.full((48, 8), 0.5)
    means[:24, 0], means[24:, 1] = 4, 4
    cured, worsened = np.mean([last_rates(means, seed)["rate"][:2] for seed in range(10)], axis=0)
    assert cured < 1  # over the whole log both have 2.25
    assert worsened > 3


def test_few_failures_are_no_evidence_of_change():
    grid = grid_of(24, A={"failures": [0] * 21 + [5] * 3})
    assert shrunk_failure_rates(grid, np.array([23]), None)["level"] == 1


def test_a_months_rates_do_not_depend_on_later_months_or_on_assets_first_seen_in_them():
    counts = np.random.default_rng(2).poisson(np.linspace(0.5, 4, 30)[:, None], (30, 3))
    counts[:20, 2] = 0
    months = months_of(30)
    rows = monthly_counts(30, **{name: {"failures": own} for name, own in zip("ABC", counts.T, strict=True)})
    rows = rows.with_columns(known_from=pl.when(asset_id="C").then(months[20]))
    whole = asset_rates(next(class_grids(rows, months)), [months[17]], None)
    cut = rows.filter(pl.col("month") <= months[17], pl.col("asset_id") != "C")
    alone = asset_rates(next(class_grids(cut, months[:18])), [months[17]], None)
    assert whole["asset_id"].to_list() == ["A", "B"]
    assert whole["level"][0] > 1
    assert whole["failure_rate_per_h"].to_list() == pytest.approx(alone["failure_rate_per_h"].to_list())


def test_a_change_that_is_not_shown_stays_in_doubt_until_the_log_rules_it_out():
    def found(months, failures):
        rates = shrunk_failure_rates(grid_of(months, A={"failures": failures}), np.array([months - 1]), None)
        return rates["level"].item(), rates["level_doubt"].item()

    (short_level, short_doubt), (long_level, long_doubt) = found(24, 2), found(120, 200)
    assert short_level == long_level == 1
    # A slope over T months from N failures has the variance 12 / (N·T²). It acts for T / 2 + 6 months.
    assert long_doubt == pytest.approx(12 / (24_000 * 120**2) * 66**2, rel=0.01)
    assert short_doubt > 0.1**2
