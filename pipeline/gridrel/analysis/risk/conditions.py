"""Each asset's condition at a month's end: as an inspection stated it, or inferred from measurements."""

import re
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached, remembered
from gridrel.analysis.core.scope import fleet_assets, narrowed, select, selected
from gridrel.analysis.forecast.as_of import AsOf, as_of_end
from gridrel.analysis.risk.questions import RiskQuestion
from gridrel.calculators.risk.bayes import ADJUSTED_F, PRIOR, with_class_factors, with_posterior
from gridrel.calculators.risk.fuzzy import membership, readings_condition
from gridrel.ingest.studies.rules import read_relations, read_rule_books
from gridrel.ingest.studies.tables import read_elements
from gridrel.model.errors import GridrelError, suggestion
from gridrel.model.fuzzy_rules import Relations, RuleBook
from gridrel.model.messages import Message, listed
from gridrel.model.selection import Moment, day_span, name_key
from gridrel.model.years import DAYS_PER_YEAR
from gridrel.model.zones import add_months

_MATCH = {"rules": pl.String(), "known": pl.String(), "lowest": pl.Float64(), "highest": pl.Float64()}


@dataclass(frozen=True)
class RiskDate:
    moment: AsOf
    is_present: bool = False  # asked about now, so inspections made since the log's end count


def risk_date(context: Context, end: Moment | None) -> RiskDate:
    is_present = not end or day_span(end)[1] > add_months(context.observed.last_day, 1)
    return RiskDate(as_of_end(context, select(context, None, end)), is_present)


def corrected(context: Context, elements: pl.DataFrame) -> pl.DataFrame:
    """Add the likelihoods and the posterior, and say when the shipped matrices had a part in it."""
    relations = _relations(context)
    is_inferred = col("likelihood_failed").is_null() if "likelihood_failed" in elements else pl.lit(True)
    if relations.is_illustrative and elements.filter(col("condition").is_not_null(), is_inferred).height:
        context.notify(Message("illustrative_matrices"))
    return with_posterior(elements, relations)


def balanced(context: Context, fleet: pl.DataFrame) -> pl.DataFrame:
    return with_class_factors(fleet, _relations(context))


def corrected_elements(context: Context, asked: RiskQuestion) -> pl.DataFrame:
    assert asked.elements
    elements = read_elements(context.input_file(asked.elements), context.notify).with_columns(prior=PRIOR)
    return corrected(context, elements).with_columns(f_t2_adjusted=ADJUSTED_F)


def condition_evidence(context: Context, asked: RiskQuestion) -> pl.DataFrame:
    selection = selected(context, asked)
    return narrowed(_inspections(context).evidence(risk_date(context, asked.end)), selection)


@cached
def conditions_at(context: Context, when: RiskDate) -> pl.DataFrame:
    return _inspections(context).conditions(when)


@remembered
def _inspections(context: Context) -> "_Inspections":
    return _Inspections(context)


@remembered
def _relations(context: Context) -> Relations:
    return read_relations(_rules_folder(context))


class _Inspections:
    """All that is loaded, read once and then asked about any month."""

    def __init__(self, context: Context) -> None:
        self._context, self._books = context, read_rule_books(_rules_folder(context))
        self._assets = fleet_assets(context).with_columns(has_mw=col("capacity_mw").is_not_null())
        figures = context.query("risk/inspections")
        self._stated = figures.filter(col("measurement").is_null()).with_columns(
            condition_source=pl.lit("inspection")
        )
        self._readings = self._matched(figures.drop_nulls("measurement"))

    def conditions(self, when: RiskDate) -> pl.DataFrame:
        """The later of a stated and an inferred condition; failing both, the register's.

        The register is undated, so it counts only at the log's end.
        """
        by_book = self._latest(self._readings, when).partition_by("rules", as_dict=True)
        is_latest = when.moment.end_utc == self._context.observed.end_utc
        parts = [
            *(self._inferred(self._books[name], readings) for (name,), readings in by_book.items()),
            self._latest(self._stated, when).select(
                "asset_id", "time_utc", "inspected", "condition_source", condition="reading"
            ),
            self._assets.filter(col("condition").is_not_null(), is_latest).select(
                "asset_id", "condition", condition_source=pl.lit("register")
            ),
        ]
        found = (
            pl.concat(parts, how="diagonal")
            .sort("time_utc", maintain_order=True)
            .unique("asset_id", keep="last")
        )
        if late := found.filter(col("time_utc") >= when.moment.end_utc).height:
            self._context.notify(Message("late_inspections", count=late))
        return found.select("asset_id", "condition", "condition_source", "inspected")

    def evidence(self, when: RiskDate) -> pl.DataFrame:
        """The readings and statements behind the conditions, each with its file and row."""
        parts = [self._latest(self._stated, when)]
        for (name, measurement), rows in self._latest(self._readings, when).group_by("rules", "measurement"):
            terms = self._books[name].measurements[measurement].terms
            degrees = zip(
                *(membership(rows["reading"].to_numpy(), points) for points in terms.values()), strict=True
            )
            words = [
                ", ".join(f"{term} {degree:.2f}" for term, degree in zip(terms, row, strict=True) if degree)
                or None
                for row in degrees
            ]
            parts.append(
                rows.with_columns(terms=pl.Series(words, dtype=pl.String), condition_source=pl.lit("rules"))
            )
        return (
            self.conditions(when)
            .drop("inspected")
            .join(self._assets.select("asset_id", "asset_class", "plant"), on="asset_id")
            .join(pl.concat(parts, how="diagonal"), on=["asset_id", "condition_source"], how="left")
            .sort("condition", "asset_id", "measurement")
        )

    def _latest(self, figures: pl.DataFrame, when: RiskDate) -> pl.DataFrame:
        end_utc = when.moment.end_utc
        if years := self._context.settings.risk.inspection_valid_years:
            figures = figures.filter(col("time_utc") >= end_utc - timedelta(days=DAYS_PER_YEAR * years))
        known = figures if when.is_present else figures.filter(col("time_utc") < end_utc)
        return known.unique(["asset_id", "measurement"], keep="last", maintain_order=True)

    def _inferred(self, book: RuleBook, readings: pl.DataFrame) -> pl.DataFrame:
        if book.is_illustrative:
            self._context.notify(Message("illustrative_rules"))
        dates = readings.group_by("asset_id").agg(pl.max("time_utc", "inspected"))
        return dates.join(readings_condition(book, readings), on="asset_id").with_columns(
            condition_source=pl.lit("rules")
        )

    def _matched(self, readings: pl.DataFrame) -> pl.DataFrame:
        """Each reading under its rule book's name for it; those that no rule can use are left out."""
        readings = readings.join(
            self._assets.select("asset_id", "asset_class", "has_mw"), on="asset_id", maintain_order="left"
        )
        keys, matches = ["asset_class", "has_mw", "measurement"], []
        for asset_class, has_mw, header in readings.select(keys).unique().sort(keys).rows():
            name = self._book_of(asset_class, has_mw)
            if name and (known := _measurement_named(self._books[name], header)):
                matches.append(
                    (asset_class, has_mw, header, name, known, *self._books[name].measurements[known].valid)
                )
        schema = {**readings.select(keys).schema, **_MATCH}
        readings = readings.join(
            pl.DataFrame(matches, schema, orient="row"), on=keys, how="left", maintain_order="left"
        )
        is_valid = col("reading").is_between("lowest", "highest")
        unknown = (
            pl.format("{} ({})", "measurement", "asset_class").filter(col("known").is_null()).unique().sort()
        )
        wild = pl.format("{} = {} ({}:{})", "measurement", "reading", "file", "row").filter(~is_valid)
        for code, which in {"unknown_measurements": unknown, "wild_readings": wild}.items():
            if names := listed(readings.select(which).to_series()):
                self._context.notify(Message(code, names=names))
        return readings.filter(is_valid).select(
            "asset_id", "time_utc", "inspected", "reading", "file", "row", "rules", measurement="known"
        )

    def _book_of(self, asset_class: str, has_mw: bool) -> str | None:
        for typed, name in self._context.settings.risk.rules.items():
            if name.casefold() not in self._books:
                raise GridrelError(
                    f"gridrel.toml: risk.rules names no rule file '{name}'.{suggestion(name, self._books)}"
                )
            if name_key(typed) == name_key(asset_class):
                return name.casefold()
        # The last word names the thing: a generator breaker is a breaker.
        for word in reversed(re.findall(r"\w+", asset_class.casefold())):
            for name, book in self._books.items():
                if word.startswith(tuple(start.casefold() for start in book.class_words)):
                    return name
        return next((name for name, book in self._books.items() if book.is_for_units and has_mw), None)


def _rules_folder(context: Context) -> Path:
    folder = context.input_file(context.path / "rules")
    for file in folder.glob("*.toml"):
        context.input_file(file)
    return folder


def _measurement_named(book: RuleBook, header: str) -> str | None:
    def letters(text: str) -> str:
        return "".join(filter(str.isalnum, text.casefold().replace("%", "percent")))

    names = {
        letters(typed): name for name, known in book.measurements.items() for typed in (name, *known.aliases)
    }
    return names.get(letters(header))
