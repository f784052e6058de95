from pathlib import Path

import numpy as np
import polars as pl
import pytest

from gridrel.calculators.risk.fuzzy import infer_condition, likelihoods, membership
from gridrel.ingest.studies.rules import read_relations, read_rule_books
from gridrel.model.fuzzy_rules import Relations

NO_FOLDER = Path("no such folder")
BOOKS, RELATIONS = read_rule_books(NO_FOLDER), read_relations(NO_FOLDER)


def transformer(**readings):
    book = BOOKS["transformer"]
    return infer_condition(
        book, {name: np.array([readings.get(name, np.nan)]) for name in book.measurements}
    )[0]


def test_the_shipped_matrices_are_as_close_as_they_claim_to_the_rows_they_were_fitted_on(examples):
    rows = pl.read_csv(examples / "risk" / "elements.csv")
    failed, sound = likelihoods(rows["condition"].to_numpy(), RELATIONS)
    assert failed == pytest.approx(rows["likelihood_failed"].to_numpy(), abs=0.07)
    assert sound == pytest.approx(rows["likelihood_sound"].to_numpy(), abs=0.07)


def test_a_worse_condition_never_lowers_the_odds_and_a_half_leaves_them():
    failed, sound = likelihoods(np.linspace(0, 1, 201), RELATIONS)
    assert (np.diff(failed / sound) <= 1e-12).all() and failed[100] == pytest.approx(sound[100])


def test_max_min_composition_by_hand():
    matrix = ((0.2, 1), (0.9, 0.1))
    relations = Relations(condition_peaks=(0, 1), likelihood_levels=(0.2, 0.8), failed=matrix, sound=matrix)
    # Memberships 0.7 and 0.3 give degrees max(0.2, 0.3) and max(0.7, 0.1).
    assert likelihoods(np.array([0.3]), relations)[0] == pytest.approx(0.3 * 0.2 + 0.7 * 0.8)


def test_ramps_and_bands():
    values = np.array([0, 1.5, 2.5, 3.75, np.nan])
    assert membership(values, (2, 1)).tolist() == [1, 0.5, 0, 0, 0]
    assert membership(values, (1, 2, 3, 4)).tolist() == [0, 0.5, 1, 0.25, 0]


def test_rules_by_hand():
    sound = {"hydrogen_ppm": 10, "acetylene_ppm": 0, "moisture_ppm": 5, "breakdown_kv": 70, "furans_ppm": 0}
    assert transformer(**sound) == pytest.approx(0.8)
    assert transformer(**sound | {"hydrogen_ppm": 650}) == pytest.approx(0.5 * 0.25 + 0.5 * 0.5)
    assert transformer(hydrogen_ppm=2000, acetylene_ppm=40) == pytest.approx(0.05)
    assert transformer(hydrogen_ppm=10) == pytest.approx(0.8 / 5 + 0.5 * 4 / 5), (
        "one good reading proves little"
    )
    assert np.isnan(transformer())


@pytest.mark.parametrize("name", ["breaker", "generator", "line", "transformer"])
def test_no_worse_reading_improves_the_condition(name):
    book, random = BOOKS[name], np.random.default_rng(0)
    assert book.is_illustrative
    spans = {
        key: (known.terms["warning"][0], known.terms["alarm"][1]) for key, known in book.measurements.items()
    }
    readings = {
        key: good + (bad - good) * random.uniform(-0.3, 1, 500) ** 3 for key, (good, bad) in spans.items()
    }
    before = infer_condition(book, readings)
    for key, (good, bad) in spans.items():
        after = infer_condition(book, readings | {key: readings[key] + (bad - good) * random.random(500)})
        assert (after <= before + 1e-12).all() and (after < before).any()
