"""What to replace, move and invest in, the costliest to put off first."""

from collections.abc import Iterator

from gridrel.analysis.decisions.tables import DECISIONS
from gridrel.model.answer import Answer
from gridrel.model.errors import MissingDataError
from gridrel.model.language import _
from gridrel.report.document import Block, Text, table
from gridrel.report.scope import Scope


def ranked_decisions(scope: Scope) -> Answer | None:
    """They are of today and of the whole fleet, so only such a report has them."""
    if scope.plant or scope.are_areas or scope.first_day < scope.workspace.observed.last_complete_month:
        return None
    try:
        return scope.workspace.ask(DECISIONS)
    except MissingDataError:
        return None


def decisions(scope: Scope) -> Iterator[Block]:
    if (ranked := ranked_decisions(scope)) is None:
        return
    yield Text(
        _(
            "Each line shows what is lost if it waits a year. For a replacement, that is the added cost of "
            "failures less the saving from paying later. For a moved overhaul, it is the value of the load "
            "shed. For a measure, it is its NPV as an equal yearly sum. Below 0, it pays to wait."
        )
    )
    columns = ("rank", "decision", "delay_cost", "outlay", "chance_pays")
    yield from table(
        _("Ranked by the cost of a year's delay"), _("Decisions"), ranked, columns, top=scope.top
    )
