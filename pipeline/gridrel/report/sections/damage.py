"""What forced outages and deratings cost, in energy and money."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from gridrel.charts import damage as charts
from gridrel.charts import theme
from gridrel.charts.damage_labels import PART_TITLES
from gridrel.model import formats
from gridrel.model.language import _
from gridrel.report.document import Block, Chart, Text
from gridrel.report.scope import Scope
from gridrel.report.sections.figures import partial_spans, undersupply_assumption
from gridrel.report.tables import table

_ENERGY = ("forced_mwh", "undelivered_mwh", "undersupplied_mwh")
_PARTS = tuple(f"{part}_cost" for part in PART_TITLES)


def damage(scope: Scope) -> Iterator[Block]:
    if not scope.loss.is_forced:
        yield Text(_("The log does not say which outages were forced."), "caveat")
        return
    yield Text(_("This section is of forced outages and forced deratings only."))
    yield from _by_part(scope)
    yield from _by_month(scope)
    by, key = ("asset", "asset_id") if scope.plant else ("plant", "plant")
    groups = _damage(scope, by=by).filter(
        pl.any_horizontal(pl.col("events", "forced_mwh", "total_cost") != 0)
    )
    if groups[key].count():
        title = _("By asset, largest loss first") if scope.plant else _("By plant")
        frame = groups.drop("currency", "not_priced", "note")
        columns = (key, "failures", "forced_mwh", "undersupplied_mwh", "repair_cost", "total_cost")
        yield from table(title, _("Damage in detail"), frame, columns, top=scope.top)
    if scope.loss.is_energy:
        yield from _delivery(scope)
    else:
        yield Text(_("These assets have no capacity in MW, so no lost energy is given."))


def _delivery(scope: Scope) -> Iterator[Text]:
    # Its notices are about columns that the report does not show.
    with scope.workspace.collect_notices():
        delivery = scope.ask("damage", by="fleet", show="partial")["delivery_reliability"].drop_nulls()
    if not delivery.is_empty():
        sentence = _(
            "Delivery reliability, the share of contracted energy left after undersupply, was {share}."
        )
        yield Text(sentence.format(share=formats.percent(delivery[0])))


def _by_part(scope: Scope) -> Iterator[Block]:
    figures = (*_ENERGY, *_PARTS, "total_cost")
    spans = {"this_month": 1, "year_to_date": scope.first_day.month, "last_12_months": 12}
    totals = {name: _damage(scope, by="fleet", months=months) for name, months in spans.items()}
    frame = pl.DataFrame({"figure": figures}).with_columns(
        pl.Series(name, total.select(figures).row(0), dtype=pl.Float64) for name, total in totals.items()
    )
    frame = frame.filter(pl.col("last_12_months").is_not_null())
    total = {
        (row, name): "total" for row in (frame["figure"] == "total_cost").arg_true() for name in frame.columns
    }
    yield from table(_("Energy and money"), _("Damage"), frame, frame.columns, emphasis=total)
    yield from partial_spans(scope)
    yield from undersupply_assumption(scope)
    month = totals["this_month"].row(0, named=True)
    if month["note"] and month["total_cost"] is not None:
        yield Text(month["note"], "caveat")


def _damage(scope: Scope, **options: Any) -> pl.DataFrame:
    """Elsewhere in the report lost energy is of all outages, so this one goes by its own name."""
    return scope.ask("damage", **options).rename({"lost_mwh": "forced_mwh"})


def _by_month(scope: Scope) -> Iterator[Chart]:
    monthly = scope.ask("damage", by="fleet", monthly=True, months=13)
    if monthly.height > 1 and charts.is_priced(monthly):
        parts = {
            part: colour for part, colour in zip(_PARTS, theme.SERIES, strict=True) if monthly[part].sum()
        }
        figure = charts.damage_trend(monthly).update_layout(height=260)
        title = _("Damage by month")
        yield Chart(title, title, figure, monthly.select("month", *parts), "column", list(parts.values()))
