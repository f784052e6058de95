"""Each asset's condition at a month's end: as an inspection stated it, or inferred from measurements."""

from datetime import timedelta

import numpy as np
import polars as pl

from gridrel.calculators.risk.fuzzy import infer_condition, membership
from gridrel.model.fuzzy_rules import RuleBook
from gridrel.model.language import _
from gridrel.workspace.context import Context
from gridrel.workspace.risk.month_ends import MonthEnd
from gridrel.workspace.risk.rule_files import book_of_class, rule_books

_MOST_NAMED = 5


class Inspections:
    """All that is loaded, read once and then asked about any month."""

    def __init__(self, workspace: Context) -> None:
        self._workspace, self._books = workspace, rule_books(workspace)
        self._assets = workspace.query("risk/assets").with_columns(has_mw=pl.col("capacity_mw").is_not_null())
        figures = workspace.query("risk/inspections")
        self._stated = figures.filter(pl.col("measurement").is_null())
        self._readings = self._matched(figures.drop_nulls("measurement"))

    def conditions(self, when: MonthEnd) -> pl.DataFrame:
        """The later of a stated and an inferred condition; failing both, the register's.

        The register is undated, so it counts only at the log's end.
        """
        stated = self._known(self._stated, when).unique("asset_id", keep="last")
        parts = [
            *(
                self._inferred(name, rows)
                for (name,), rows in self._latest(when).group_by("rules", maintain_order=True)
            ),
            stated.select(
                "asset_id",
                "time_utc",
                "inspected",
                condition="reading",
                condition_source=pl.lit("inspection"),
            ),
        ]
        registered = self._assets.filter(pl.col("condition").is_not_null(), when.is_latest)
        parts.append(registered.select("asset_id", "condition", condition_source=pl.lit("register")))
        found = (
            pl.concat(parts, how="diagonal")
            .sort("time_utc", maintain_order=True)
            .unique("asset_id", keep="last")
        )
        if when.is_present and (late := found.filter(pl.col("time_utc") >= when.end_utc).height):
            text = _("Assets whose condition comes from an inspection made after the log's end: {count}.")
            self._workspace.notify(text.format(count=late))
        return found.select("asset_id", "condition", "condition_source", "inspected")

    def evidence(self, when: MonthEnd) -> pl.DataFrame:
        """The readings and statements behind the conditions, each with its file and row."""
        conditions = self.conditions(when)
        stated = self._known(self._stated, when).unique("asset_id", keep="last")
        parts = [stated.with_columns(condition_source=pl.lit("inspection"))]
        for (name, measurement), rows in self._latest(when).group_by("rules", "measurement"):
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
        empty = pl.DataFrame(schema={"rules": pl.String, "terms": pl.String})
        return (
            conditions.drop("inspected")
            .join(self._assets.select("asset_id", "asset_class", "plant"), on="asset_id")
            .join(pl.concat([*parts, empty], how="diagonal"), on=["asset_id", "condition_source"], how="left")
            .sort("condition", "asset_id", "measurement")
            .select(
                "asset_id", "asset_class", "plant", "condition", "condition_source", "rules", "measurement",
                "reading", "terms", "inspected", "file", "row",
            )
        )  # fmt: skip

    def _known(self, figures: pl.DataFrame, when: MonthEnd) -> pl.DataFrame:
        if years := self._workspace.settings.risk.inspection_valid_years:
            figures = figures.filter(pl.col("time_utc") >= when.end_utc - timedelta(days=365.25 * years))
        return figures if when.is_present else figures.filter(pl.col("time_utc") < when.end_utc)

    def _latest(self, when: MonthEnd) -> pl.DataFrame:
        return self._known(self._readings, when).unique(
            ["asset_id", "measurement"], keep="last", maintain_order=True
        )

    def _inferred(self, name: str, readings: pl.DataFrame) -> pl.DataFrame:
        book = self._books[name]
        if book.is_illustrative:
            self._workspace.notify(
                _(
                    "Condition is inferred from measurements by illustrative rules, not by any "
                    "standard's limits."
                )
            )
        assets = readings.group_by("asset_id").agg(
            pl.max("time_utc", "inspected"),
            pl.struct(
                pl.col("reading").filter(pl.col("measurement") == key).first().alias(key)
                for key in book.measurements
            ).alias("readings"),
        )
        measured = {
            column.name: column.to_numpy().astype(np.float64) for column in assets["readings"].struct.unnest()
        }
        return assets.drop("readings").with_columns(
            condition=infer_condition(book, measured), condition_source=pl.lit("rules")
        )

    def _matched(self, readings: pl.DataFrame) -> pl.DataFrame:
        """Each reading under its rule book's name for it; those that no rule can use are left out."""
        readings = readings.join(
            self._assets.select("asset_id", "asset_class", "has_mw"), on="asset_id", maintain_order="left"
        )
        keys, matches = ["asset_class", "has_mw", "measurement"], []
        for asset_class, has_mw, header in readings.select(keys).unique().sort(keys).rows():
            name = book_of_class(self._workspace, self._books, asset_class, has_mw)
            if name and (known := _measurement_named(self._books[name], header)):
                matches.append(
                    (asset_class, has_mw, header, name, known, *self._books[name].measurements[known].valid)
                )
        schema = dict(readings.select(keys).schema) | {"rules": pl.String, "known": pl.String}
        table = pl.DataFrame(
            matches, schema=schema | {"lowest": pl.Float64, "highest": pl.Float64}, orient="row"
        )
        readings = readings.join(table, on=keys, how="left", maintain_order="left")
        unknown = readings.filter(pl.col("known").is_null()).select(
            pl.format("{} ({})", "measurement", "asset_class")
        )
        if unknown.height:
            text = _("No rule uses these measurements, so they are left out: {names}.")
            self._workspace.notify(text.format(names=_listed(unknown.to_series().unique().sort())))
        is_valid = pl.col("reading").is_between("lowest", "highest")
        if (wild := readings.filter(~is_valid)).height:
            text = _("Readings outside their valid range are left out; check their units: {names}.")
            places = wild.select(pl.format("{} = {} ({}:{})", "measurement", "reading", "file", "row"))
            self._workspace.notify(text.format(names=_listed(places.to_series())))
        return readings.filter(is_valid).select(
            "asset_id", "time_utc", "inspected", "reading", "file", "row", "rules", measurement="known"
        )


def _measurement_named(book: RuleBook, header: str) -> str | None:
    def folded(text: str) -> str:
        return "".join(filter(str.isalnum, text.casefold().replace("%", "percent")))

    names = {
        folded(typed): name for name, known in book.measurements.items() for typed in (name, *known.aliases)
    }
    return names.get(folded(header))


def _listed(names: pl.Series) -> str:
    rest = f" (+{names.len() - _MOST_NAMED})" if names.len() > _MOST_NAMED else ""
    return "; ".join(names.head(_MOST_NAMED)) + rest
