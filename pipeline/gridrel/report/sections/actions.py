"""What the month's figures ask someone to do, the most pressing first."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from itertools import islice

from polars import col

from gridrel.analysis.rates.tables import BAD_ACTORS
from gridrel.analysis.records.event_tables import OPEN
from gridrel.analysis.summary.report_tables import RATE_MOVEMENTS
from gridrel.model import formats
from gridrel.model.errors import GridrelError
from gridrel.model.language import _
from gridrel.model.reading_units import spoken
from gridrel.report.scope import Scope
from gridrel.report.sections.decisions import ranked_decisions
from gridrel.report.sections.reserve import leading_reserve
from gridrel.report.wording import enumerated, shortened

_MOST = 6
_NAMED = 3
_DECISIONS = 2
_LONG_OUTAGE = timedelta(days=7)


def actions(scope: Scope) -> list[str]:
    of_equipment = (
        () if scope.are_areas or not scope.loss.is_forced else (_failing_classes, _long_outages, _bad_actors)
    )
    found: list[str] = []
    for source in (_faulty_rows, _short_reserve, _decisions, *of_equipment, _missed_targets):
        # Its own section says why a figure cannot be had.
        with suppress(GridrelError):
            found += source(scope)
    return found[:_MOST] or [_("Nothing in this month's figures calls for action.")]


def _faulty_rows(scope: Scope) -> Iterator[str]:
    if count := scope.workspace.build.facts["rejected_rows"]:
        yield _(
            "Correct the rejected rows of the log, which no figure includes: {count}.",
            count=formats.number(count),
        )


def _short_reserve(scope: Scope) -> Iterator[str]:
    if not scope.has_units:
        return
    best, _record = leading_reserve(scope)
    if best["reserve_basis"] != "rule_of_thumb" and best["reserve_mw"] < best["required_reserve_mw"]:
        yield _(
            "Raise the reserve from {present} MW to {required} MW, to cover forced outages {target} of "
            "the time.",
            present=best.text("reserve_mw"),
            required=best.text("required_reserve_mw"),
            target=best.text("target_reliability"),
        )


def _decisions(scope: Scope) -> Iterator[str]:
    if (ranked := ranked_decisions(scope)) is not None:
        for row in islice(ranked.filter(col("delay_cost") > 0).rows(), _DECISIONS):
            cost = _("Waiting a year would cost {sum}.", sum=spoken(row, "delay_cost"))
            yield f"{row['decision']}. {cost}"


def _failing_classes(scope: Scope) -> Iterator[str]:
    alerts = scope.ask(RATE_MOVEMENTS).filter(col("failures") > col("expected_failures_high")).head(_NAMED)
    if alerts:
        names = enumerated(map(shortened, alerts["asset_class"]))
        yield _("Find out why these classes failed more often than chance explains: {names}.", names=names)


def _long_outages(scope: Scope) -> Iterator[str]:
    since = scope.period.last_day - _LONG_OUTAGE
    out = scope.ask(OPEN, types=["forced"]).filter("is_full_outage", col("start").dt.date() <= since)
    if assets := out["asset_id"].unique(maintain_order=True).to_list():
        yield _("Follow up the repairs that have lasted more than a week: {names}.", names=_some(assets))


def _bad_actors(scope: Scope) -> Iterator[str]:
    if scope.ask(RATE_MOVEMENTS) and (found := scope.ask_over(None, BAD_ACTORS).filter("is_bad_actor")):
        names = _some(found["asset_id"].to_list())
        yield _("Inspect the assets that keep failing more than their class: {names}.", names=names)


def _missed_targets(scope: Scope) -> Iterator[str]:
    if missed := scope.summary.filter(span="year_to_date", is_on_target=False):
        names = _some([_(row.column("value").label) for row in missed.rows()])
        yield _("Plan how to regain the targets that the year so far has missed: {names}.", names=names)


def _some(names: list[str]) -> str:
    rest = [_("{count} more", count=len(names) - _NAMED)] * (len(names) > _NAMED)
    return enumerated([*map(shortened, names[:_NAMED]), *rest])
