import numpy as np
import pytest
from scipy import stats

from gridrel.calculators.damage.remedies import chance_avoided_losses_pay, chance_given_benefits_pay
from gridrel.calculators.forecast.distribution import Source, total_loss


def source(losses, counts, relative_variance=0.0):
    return Source(np.array(losses, dtype=float), np.array(counts, dtype=float), relative_variance)


@pytest.mark.parametrize("mean", [0.05, 3, 400, 50_000])
@pytest.mark.parametrize("spread", [0, 0.02, 1.5])
def test_equal_losses_give_the_quantiles_of_their_count(mean, spread):
    count = stats.nbinom(1 / spread, 1 / (1 + spread * mean)) if spread else stats.poisson(mean)
    total = total_loss([source([1], [mean], spread)])
    for level in (0.5, 0.9):
        assert total.quantile(level) == pytest.approx(count.ppf(level), abs=0.05 * count.std())


def test_mixed_sources_agree_with_plain_simulation():
    sources = [source([1, 30, 900], [40, 6, 0.3], 0.1), source([-20, 200], [5, 1], 0.4)]
    random, years = np.random.default_rng(1), 400_000
    totals = np.zeros(years)
    for own in sources:
        factor = random.gamma(1 / own.relative_variance, own.relative_variance, years)
        totals += random.poisson(np.outer(factor, own.counts)) @ own.losses
    total = total_loss(sources)
    assert total.values @ total.probabilities == pytest.approx(490 + 100, rel=1e-3)
    assert [total.quantile(0.5), total.quantile(0.9)] == pytest.approx(
        np.quantile(totals, [0.5, 0.9]), rel=0.01
    )
    assert total.tail_mean(0.9) == pytest.approx(np.sort(totals)[-years // 10 :].mean(), rel=0.01)


def test_a_rare_loss_has_a_p90_of_nothing_and_a_cvar_of_ten_times_its_mean():
    total = total_loss([source([1000], [0.01])])
    assert (total.quantile(0.9), total.tail_mean(0.9)) == pytest.approx((0, 100), rel=1e-3)


def test_no_losses_total_nothing():
    assert total_loss([source([0], [3])]).tail_mean(0.9) == 0


def test_a_measure_pays_when_enough_failures_are_avoided():
    chance = chance_avoided_losses_pay([source([100], [2])], np.ones(5), 850, 0, 0)
    assert chance == pytest.approx(stats.poisson(10).sf(8), abs=1e-3)


def test_uncertain_benefits_and_costs_agree_with_simulation():
    random, draws = np.random.default_rng(2), 300_000

    def factor(deviation):
        sigma = np.sqrt(np.log1p(deviation**2))
        return random.lognormal(-(sigma**2) / 2, sigma, draws)

    pays = 120 * factor(0.4) > 100 * factor(0.2)
    assert chance_given_benefits_pay(120, 100, 0.4, 0.2) == pytest.approx(pays.mean(), abs=0.004)
    assert chance_given_benefits_pay(120, 100, 0, 0) is None

    discounts = np.array([0.9, 0.8, 0.7])
    avoided = random.poisson(2 * random.gamma(4, 1 / 4, (draws, 1)), (draws, 3)) @ discounts * 100
    pays = avoided * factor(0.4) > 400 * factor(0.2)
    chance = chance_avoided_losses_pay([source([100], [2], 1 / 4)], discounts, 400, 0.4, 0.2)
    assert chance == pytest.approx(pays.mean(), abs=0.004)
