"""The first page: the headline figures, what changed, what to do, and the engineer's commentary."""

import re
from collections.abc import Callable, Iterator

from polars import col

from gridrel.analysis.core.limits import SYNTHETIC
from gridrel.analysis.exposure.tables import AVAILABILITY
from gridrel.charts import fleet
from gridrel.model import formats
from gridrel.model.language import _
from gridrel.model.reading_units import headline
from gridrel.report.document import Block, Card, Cards, Chart, Heading, Text
from gridrel.report.scope import TREND_MONTHS, Scope
from gridrel.report.sections import drivers, verdicts
from gridrel.report.sections.actions import actions
from gridrel.report.sections.continuity import saidi_trend
from gridrel.workspace.own_files import commentary_file

_HEADLINES = ("eaf", "efor", "failures", "forced_mwh", "total_cost")
_OF_NETWORK = ("saidi_min", "saifi", "caidi_min", "asai", "unserved_mwh", "eaf", "failures", "total_cost")
_MOST_CARDS = 5
_MOST_LIMITS = 2
_STAND_INS = {"eaf": "af", "forced_mwh": "lost_mwh", "total_cost": "undersupplied_mwh"}
_DOUBTS = ("doubt", "all_doubts")
_AGAINST = ("last_month", "last_year", "target")
Topics = dict[str, list[Callable[[Scope], Iterator[str]]]]


def summary(scope: Scope) -> Iterator[Block]:
    cards = tuple(_cards(scope))[:_MOST_CARDS]
    figures = scope.summary.filter(col("figure").is_in([card.column for card in cards]), span="month")
    yield Cards(cards, figures.select("figure", "value", *_AGAINST))
    limits = scope.limits()
    # A doubt stands right under the figures that it moves.
    yield from (Text(limit, "caveat") for limit in limits if limit.code in _DOUBTS)
    yield Heading(_("What changed"))
    yield from _told(scope, _changes(scope))
    yield Heading(_("What to do"))
    yield from (Text(action, "point") for action in actions(scope))
    if commentary := commentary_file(scope.workspace.path, scope.month, scope.plant).text.strip():
        yield Heading(_("Commentary"))
        yield from (Text(part, "own") for part in re.split(r"\n\s*\n", commentary.replace("\r\n", "\n")))
    # The page's head has a mark for synthetic data.
    if others := [limit for limit in limits if limit.code not in (*_DOUBTS, SYNTHETIC.code)]:
        more = [_("Data quality lists the log's other limits.")] * (len(others) > _MOST_LIMITS)
        yield Text(" ".join([*others[:_MOST_LIMITS], *more]), "caveat")


def standing(scope: Scope) -> Iterator[Block]:
    # The sections that these sentences are drawn from raise their notices again.
    with scope.workspace.collect_notices():
        topics: Topics = {_("Year to date"): [verdicts.of_year_to_date]}
        if not scope.are_areas:
            topics[_("Reserve and risk") if scope.has_units else _("Risk")] = [
                verdicts.of_reserve,
                verdicts.of_risk,
            ]
            topics[_("Still out and planned")] = [verdicts.of_month_end]
        blocks = [*_told(scope, topics), *_trend(scope)]
    yield from blocks


def _trend(scope: Scope) -> Iterator[Block]:
    monthly = scope.ask_over(TREND_MONTHS, AVAILABILITY, by="fleet", monthly=True)
    if _leads_with_customers(scope):
        yield from saidi_trend(scope)
    elif colours := fleet.loss_colours(monthly):
        title = _("Losses by month and type of outage, to {day}", day=formats.day(scope.period.last_day))
        yield Chart(
            title, _("Losses by month"), fleet.losses_by_month(monthly, 200), "column", monthly, colours
        )


def _leads_with_customers(scope: Scope) -> bool:
    return scope.has_customers and not scope.has_units


def _told(scope: Scope, topics: Topics) -> Iterator[Text]:
    for lead, parts in topics.items():
        if sentences := [sentence for part in parts for sentence in part(scope)]:
            yield Text(" ".join(sentences), lead=lead)


def _changes(scope: Scope) -> Topics:
    saidi = [verdicts.of_saidi, verdicts.of_major_event_days]
    equipment: Topics = {}
    if not scope.are_areas:
        equipment[_("Availability")] = [verdicts.of_availability, drivers.change_by_type]
        equipment[_("Forced losses")] = [verdicts.of_forced_loss]
    month: Topics
    if _leads_with_customers(scope):
        month = {
            _("Customers"): [*saidi, verdicts.of_interruptions],
            _("Where and why"): [drivers.largest_interruptions],
            **equipment,
        }
    else:
        month = {
            **equipment,
            _("What drove them"): [drivers.largest_losses, drivers.largest_changes],
            _("Customers"): [*saidi] if scope.has_customers else [],
        }
    return {**month, _("Damage"): [verdicts.of_damage], _("Restatements"): [verdicts.of_restatements]}


def _cards(scope: Scope) -> Iterator[Card]:
    for wanted in _OF_NETWORK if _leads_with_customers(scope) else _HEADLINES:
        row = scope.headline(wanted)
        if row["value"] is None and wanted in _STAND_INS:
            row = scope.headline(_STAND_INS[wanted])
        is_repeat = row["figure"] == "undersupplied_mwh" and (
            scope.is_all_undersupplied() or not scope.has_units
        )
        if row["value"] is not None and not is_repeat:
            shown = headline(row, "value", *_AGAINST)
            lines = [
                (row.columns[key].title, shown.text(key, is_brief=True))
                for key in _AGAINST
                if row[key] is not None
            ]
            name, value = shown.column("value").title, shown.text("value", is_brief=True)
            yield Card(row["figure"], name, value, lines, row["is_on_target"])
