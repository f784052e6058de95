import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from gridrel.estimation.comparison import compare_models
from gridrel.estimation.curve import Curve
from gridrel.estimation.fit import allow_for_assets
from gridrel.estimation.hazard import observed_hazard
from gridrel.estimation.kaplan_meier import kaplan_meier
from gridrel.estimation.sample import Sample
from tests.estimation.fitting import fit_model

LAWS = {
    "exponential": (Curve("exponential", 1, 50), stats.expon(scale=50)),
    "weibull": (Curve("weibull", 2.5, 50), stats.weibull_min(2.5, scale=50)),
    "lognormal": (Curve("lognormal", 0.8, 50), stats.lognorm(0.8, scale=50)),
    "loglogistic": (Curve("loglogistic", 3, 50), stats.fisk(3, scale=50)),
}


def late_and_censored(law, size, seed=0):
    generator = np.random.default_rng(seed)
    life, entry = law.rvs(size, random_state=generator), generator.uniform(-20, 40, size).clip(0)
    life, entry = life[life > entry], entry[life > entry]
    return Sample.of(np.minimum(life, entry + 80), life <= entry + 80, entry)


@pytest.mark.parametrize("model", LAWS)
def test_a_curve_agrees_with_scipy(model):
    curve, law = LAWS[model]
    times = np.array([1.0, 20, 50, 130])
    assert curve.cdf([0, *times]) == pytest.approx(law.cdf([0, *times]))
    assert curve.hazard(times) == pytest.approx(law.pdf(times) / law.sf(times))
    assert curve.quantile([0.1, 0.5]) == pytest.approx(law.ppf([0.1, 0.5]))
    assert curve.mean == pytest.approx(law.mean())
    assert curve.chance_between(20, 50) == pytest.approx((law.cdf(50) - law.cdf(20)) / law.sf(20))
    assert stats.kstest(curve.quantile(np.random.default_rng(1).random(2000)), law.cdf).pvalue > 0.01


@pytest.mark.parametrize("model", LAWS)
def test_a_fit_is_the_peak_of_scipys_likelihood(model):
    truth, law = LAWS[model]
    sample = late_and_censored(law, 300)

    def loss(logarithms):
        scale, *shape = np.exp(logarithms)
        tried = law.dist(*shape, scale=scale)
        ends = np.where(sample.event, tried.logpdf(sample.time), tried.logsf(sample.time))
        return (tried.logsf(sample.entry) - ends).sum()

    size = 1 + len(law.args)
    start = np.log([truth.scale, truth.shape][:size])
    peak = optimize.minimize(loss, start, method="Nelder-Mead", options={"xatol": 1e-6})
    fit = fit_model(model, sample.with_ties_merged())
    assert [fit.curve.scale, fit.curve.shape][:size] == pytest.approx(np.exp(peak.x), rel=1e-4)
    assert fit.log_likelihood == pytest.approx(-peak.fun)
    information = optimize.approx_fprime(peak.x, lambda at: optimize.approx_fprime(at, loss, 1e-4), 1e-4)
    covariance = np.linalg.inv(np.atleast_2d(information))[np.triu_indices(size)]
    assert fit.curve.covariance[: len(covariance)] == pytest.approx(covariance, rel=0.01)


@pytest.mark.parametrize("unit", [1e-6, 1e7])
def test_the_unit_of_time_changes_only_the_scale(unit):
    sample = late_and_censored(LAWS["weibull"][1], 100)
    plain = fit_model("weibull", sample).curve
    scaled = fit_model("weibull", Sample.of(sample.time * unit, sample.event, sample.entry * unit)).curve
    assert (scaled.shape, scaled.scale / unit) == pytest.approx((plain.shape, plain.scale), rel=1e-5)


@pytest.mark.parametrize("model", ["weibull", "lognormal", "loglogistic"])
def test_the_true_model_is_chosen_and_the_exponential_rejected(model):
    rows, _ = compare_models(late_and_censored(LAWS[model][1], 4000), 5)
    by_model = {row["model"]: row for row in rows}
    assert [row["model"] for row in rows if row.get("is_chosen")] == [model]
    assert by_model[model]["is_exponential_rejected"]
    assert by_model["exponential"]["is_poor_fit"] and not by_model[model]["is_poor_fit"]


def test_exponential_data_keeps_the_exponential():
    rows, _ = compare_models(late_and_censored(LAWS["exponential"][1], 500), 5)
    assert not any(row["is_exponential_rejected"] for row in rows)


def test_a_log_logistic_tail_may_have_no_mean():
    assert Curve("loglogistic", 0.9, 5).mean == np.inf


@pytest.mark.parametrize(("time", "entry"), [([-1, 2], [0, 0]), ([1, 2], [3, 0]), ([np.nan, 2], [0, 0])])
def test_impossible_durations_are_refused(time, entry):
    with pytest.raises(ValueError, match=r"negative|after"):
        Sample.of(time, [1, 1], entry)


def test_zero_durations_and_failures_at_entry_are_left_out_and_counted():
    sample = Sample.of([0, 4, 5, 6, 7, 9, 12], [1] * 7, [0, 4, 0, 0, 0, 0, 0])
    assert (sample.zero_length, sample.events) == (2, 5)
    assert kaplan_meier(sample).at(5)[0] == pytest.approx(0.2)


@pytest.mark.parametrize("events", [[0, 0, 0], [0, 0, 1]])
def test_no_failure_or_one_gives_no_shape(events):
    assert fit_model("weibull", Sample.of([3, 4, 5], events)) is None


def test_failures_all_at_one_age_give_only_an_exponential():
    rows, _ = compare_models(Sample.of([24] * 8, [1] * 8), 5)
    assert [row["model"] for row in rows if "problem" in row] == ["weibull", "lognormal", "loglogistic"]


def test_a_tiny_early_risk_set_does_not_end_survival():
    # One unit fails at 2, alone; ten more are watched from 10, and one of them fails at 15.
    steps = kaplan_meier(Sample.of([2, 15] + [20] * 9, [1, 1] + [0] * 9, [1] + [10] * 10))
    assert steps.at(16)[0] == pytest.approx(0.1)
    assert np.isnan(steps.at([1.5, 21])[0]).all()
    assert steps.events_left_out == 1


def test_a_gap_in_the_risk_set_is_bridged():
    steps = kaplan_meier(
        Sample.of([1] + [2] * 4 + [11, 12, 13, 14, 15], [1] + [0] * 4 + [1] * 5, [0] * 5 + [10] * 5)
    )
    assert steps.at(11)[0] == pytest.approx(1 - 0.8 * 0.8)


@settings(max_examples=40)
@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 9), st.booleans()), min_size=1, max_size=25))
def test_kaplan_meier_equals_the_product_by_hand(rows):
    entry, length, event = map(np.array, zip(*rows, strict=True))
    sample = Sample.of(entry + length, event, entry)
    steps = kaplan_meier(sample)
    if steps is None:
        return
    survival = 1.0
    for age, f, low, high in zip(steps.time, steps.f, steps.f_low, steps.f_high, strict=True):
        at_risk = np.sum((sample.entry < age) & (sample.time >= age))
        survival *= 1 - np.sum(sample.event & (sample.time == age)) / at_risk
        assert f == pytest.approx(1 - survival)
        assert 0 <= low <= f <= high <= 1
    assert steps.f[-1] < 1 or not np.any(sample.event & (sample.time > steps.time[-1]))


@settings(max_examples=15)
@given(st.lists(st.tuples(st.floats(1e-3, 1e5), st.booleans()), min_size=2, max_size=9))
def test_thin_data_gives_finite_figures_or_none(rows):
    table, _ = compare_models(Sample.of(*zip(*rows, strict=True)), 2)
    assert len(table) == 5
    for row in table:
        assert all(np.isfinite(value) for value in row.values() if isinstance(value, float))
        assert row.get("shape", 1) < 200


def test_unlike_assets_widen_the_interval():
    generator = np.random.default_rng(2)
    asset = np.repeat(np.arange(20), 30)
    sample = Sample.of(
        generator.exponential(generator.lognormal(3, 0.7, 20)[asset]), np.ones(600), asset=asset
    )
    curve = fit_model("exponential", sample).curve
    # The jackknife over assets is an independent estimate of the same variance.
    left_out = np.log([sample.time[asset != number].mean() for number in range(20)])
    assert allow_for_assets(curve, sample).covariance[0] == pytest.approx(19 * left_out.var(), rel=0.2)
    assert allow_for_assets(curve, sample).covariance[0] > 4 * curve.covariance[0]


def test_the_observed_hazard_of_exponential_lives_is_level():
    bands = observed_hazard(late_and_censored(LAWS["exponential"][1], 20_000))
    assert bands["hazard"].to_numpy() == pytest.approx(1 / 50, rel=0.1)
