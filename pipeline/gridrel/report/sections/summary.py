"""The first page: the headline figures, and what changed and why, in sentences."""

from collections.abc import Iterator

from polars import col

from gridrel.analysis.exposure.tables import AVAILABILITY
from gridrel.charts import fleet
from gridrel.model import formats
from gridrel.model.language import _
from gridrel.report.document import Block, Card, Cards, Chart, Text
from gridrel.report.scope import TREND_MONTHS, Scope
from gridrel.report.sections import drivers, verdicts

_HEADLINES = ("eaf", "efor", "failures", "forced_mwh", "total_cost")
_STAND_INS = {"forced_mwh": "lost_mwh", "total_cost": "undersupplied_mwh"}
_DOUBTS = ("doubt", "all_doubts")
_AGAINST = ("last_month", "last_year", "target")


def summary(scope: Scope) -> Iterator[Block]:
    cards = tuple(_cards(scope))
    figures = scope.summary.filter(col("figure").is_in([card.column for card in cards]), span="month")
    yield Cards(cards, figures.select("figure", "value", *_AGAINST))
    limits = scope.limits()
    # A doubt stands right under the figures that it moves.
    yield from (Text(limit, "caveat") for limit in limits if limit.code in _DOUBTS)
    paragraphs = {
        _("Availability"): [*verdicts.of_availability(scope), *drivers.change_by_type(scope)],
        _("Forced losses"): [*verdicts.of_forced_loss(scope)],
        _("What drove them"): [*drivers.largest_losses(scope), *drivers.largest_changes(scope)],
        _("Damage"): [*verdicts.of_damage(scope)],
        _("Year to date"): [*verdicts.of_year_to_date(scope)],
        _("Reserve and risk"): [*verdicts.of_reserve(scope), *verdicts.of_risk(scope)],
        _("Still out and planned"): [*verdicts.of_month_end(scope)],
        _("Restatements"): [*verdicts.of_restatements(scope)],
    }
    yield from (Text(" ".join(sentences), lead=lead) for lead, sentences in paragraphs.items() if sentences)
    monthly = scope.ask_over(TREND_MONTHS, AVAILABILITY, by="fleet", monthly=True)
    if colours := fleet.loss_colours(monthly):
        title = _("Losses by month and type of outage, to {day}", day=formats.day(scope.period.last_day))
        yield Chart(
            title, _("Losses by month"), fleet.losses_by_month(monthly, 200), "column", monthly, colours
        )
    if others := [limit for limit in limits if limit.code not in _DOUBTS]:
        yield Text(" ".join(others), "caveat")


def _cards(scope: Scope) -> Iterator[Card]:
    for wanted in _HEADLINES:
        row = scope.headline(wanted)
        if row["value"] is None and wanted in _STAND_INS:
            row = scope.headline(_STAND_INS[wanted])
        is_repeat = row["figure"] == "undersupplied_mwh" and scope.is_all_undersupplied()
        if row["value"] is not None and not is_repeat:
            lines = [
                (row.columns[key].title, row.text(key, is_brief=True))
                for key in _AGAINST
                if row[key] is not None
            ]
            name, value = row.text("figure"), row.text("value", is_brief=True)
            yield Card(row["figure"], name, value, lines, row["is_on_target"])
