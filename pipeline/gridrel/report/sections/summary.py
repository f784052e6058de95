"""The first page: the headline figures, and what changed and why, in sentences."""

from collections.abc import Iterator

import polars as pl

from gridrel.charts import fleet, labels, theme
from gridrel.model import formats
from gridrel.model.columns import OUTAGE_TYPES
from gridrel.model.language import _
from gridrel.report.document import Block, Card, Cards, Chart, Text
from gridrel.report.scope import Scope
from gridrel.report.sections import drivers, verdicts

_HEADLINES = ("eaf", "efor", "failures", "forced_mwh", "total_cost")
_STAND_INS = {"forced_mwh": "lost_mwh", "total_cost": "undersupplied_mwh"}


def summary(scope: Scope) -> Iterator[Block]:
    cards = tuple(_cards(scope))
    frame = scope.summary.filter(pl.col("figure").is_in([card.column for card in cards]), span="month")
    yield Cards(cards, frame.select("figure", "value", "last_month", "last_year", "target"))
    paragraphs = {
        _("Availability"): [*verdicts.availability(scope), *drivers.change_by_type(scope)],
        _("Forced losses"): [*verdicts.forced_loss(scope), *verdicts.alerts(scope)],
        _("What drove them"): [*drivers.largest_losses(scope), *drivers.largest_changes(scope)],
        _("Damage"): [*verdicts.damage(scope)],
        _("Year to date"): [*verdicts.year_to_date(scope)],
        _("Reserve and risk"): [*verdicts.reserve(scope), *verdicts.risk(scope)],
        _("Still out and planned"): [*verdicts.month_end(scope)],
        _("Restatements"): [*verdicts.restatements(scope)],
    }
    yield from (Text(" ".join(sentences), lead=lead) for lead, sentences in paragraphs.items() if sentences)
    yield from _losses_by_month(scope)
    if limits := scope.workspace.limits():
        yield Text(" ".join(limits), "caveat")


def _cards(scope: Scope) -> Iterator[Card]:
    names = {"last_month": _("Month before"), "last_year": _("Year before"), "target": _("Target")}
    for wanted in _HEADLINES:
        row = scope.headline(wanted)
        if row["value"] is None and wanted in _STAND_INS:
            row = scope.headline(_STAND_INS[wanted])
        figure = row["figure"]
        is_repeat = figure == "undersupplied_mwh" and scope.is_all_undersupplied()
        if row["value"] is None or is_repeat:
            continue
        lines = [
            (name, labels.brief(figure, row[key])) for key, name in names.items() if row[key] is not None
        ]
        name, value = labels.label(figure, scope.currency), labels.brief(figure, row["value"])
        yield Card(figure, name, value, tuple(lines), row["is_on_target"])


def _losses_by_month(scope: Scope) -> Iterator[Chart]:
    monthly = scope.ask("availability", by="fleet", monthly=True, months=13)
    unit = "mwh" if scope.loss.is_energy else "h"
    types = [kind for kind in OUTAGE_TYPES if monthly[f"{kind}_{unit}"].sum()]
    if not types:
        return
    figure = fleet.losses_by_month(monthly, height=200)
    yield Chart(
        _("Losses by month and type of outage, to {day}").format(day=formats.day(scope.period.last_day)),
        _("Losses by month"),
        figure,
        monthly.select("month", *(f"{kind}_{unit}" for kind in types)),
        "column",
        [theme.TYPE_COLOURS[kind] for kind in types],
    )
