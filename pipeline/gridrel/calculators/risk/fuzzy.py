"""Fuzzy inference: from measurements to a condition, and from a condition to likelihoods."""

from collections.abc import Mapping

import numpy as np
import polars as pl

from gridrel.model.arrays import Floats
from gridrel.model.fuzzy_rules import Relations, Rule, RuleBook

# The condition that says nothing either way.
NEUTRAL = 0.5


def likelihoods(condition: Floats, relations: Relations) -> tuple[Floats, Floats]:
    """How likely the condition is in an element that will fail, and in one that will not. NaN stays NaN.

    Zadeh's max-min composition of its memberships with each matrix, then the weighted mean of the levels.
    """
    peaks = relations.condition_peaks
    memberships = np.stack([np.interp(condition, peaks, term) for term in np.eye(len(peaks))], axis=-1)

    def composed(matrix: tuple[tuple[float, ...], ...]) -> Floats:
        degrees = np.minimum(memberships[..., None], matrix).max(axis=-2)
        likelihood: Floats = degrees @ relations.likelihood_levels / degrees.sum(axis=-1)
        return likelihood

    return composed(relations.failed), composed(relations.sound)


def membership(values: Floats, points: tuple[float, ...]) -> Floats:
    """In a ramp or a band; 0 for what was not measured."""
    if len(points) == 2:
        return np.nan_to_num(np.clip((values - points[0]) / (points[1] - points[0]), 0, 1))
    return np.nan_to_num(np.interp(values, points, (0, 1, 1, 0)))


def readings_condition(book: RuleBook, readings: pl.DataFrame) -> pl.DataFrame:
    """A row an asset, from rows of `asset_id`, `measurement` and `reading`."""
    reading, name = pl.col("reading"), pl.col("measurement")
    assets = readings.group_by("asset_id").agg(
        reading.filter(name == key).first().alias(f"of {key}") for key in book.measurements
    )
    measured = {key: assets[f"of {key}"].to_numpy().astype(np.float64) for key in book.measurements}
    return assets.select("asset_id", condition=infer_condition(book, measured))


def strength(rule: Rule, book: RuleBook, measured: Mapping[str, Floats]) -> Floats:
    degrees = (
        membership(measured[name], book.measurements[name].terms[term]) for name, term in rule.when.items()
    )
    least: Floats = np.min(list(degrees), axis=0)
    return least


def infer_condition(book: RuleBook, measured: Mapping[str, Floats]) -> Floats:
    """`measured` has an array for each of the book's measurements, NaN where one is missing.

    The worst grade takes its rules' strength first, and each better one only what its own rules add: a mild
    finding never dilutes a grave one. The rest is `otherwise`, as far as the measurements are complete.
    """
    coverage = np.mean([np.isfinite(measured[name]) for name in book.measurements], axis=0)
    condition, taken = np.zeros(coverage.shape), np.zeros(coverage.shape)
    for rule in sorted(book.rules, key=lambda rule: book.grades[rule.then]):
        added = np.maximum(strength(rule, book, measured) - taken, 0)
        condition += added * book.grades[rule.then]
        taken += added
    rest = coverage * book.grades[book.otherwise] + (1 - coverage) * NEUTRAL
    return np.where(coverage > 0, condition + (1 - taken) * rest, np.nan)
