"""How the figures are defined, for a reader who has only the report."""

from collections.abc import Iterator

from gridrel.analysis.continuity.tables import ASAI, CAIDI, MAIFI, SAIDI, SAIFI, UNSERVED
from gridrel.analysis.core.columns import FAILURES
from gridrel.analysis.damage.tables import TOTAL_COST, UNDERSUPPLIED_MWH
from gridrel.analysis.exposure.tables import HEADLINE_INDICES, LOST_MWH
from gridrel.analysis.reserve.columns import EENS, LOLE, RELIABILITY, UNDERSUPPLY
from gridrel.model.language import _
from gridrel.report.document import Block, Text
from gridrel.report.scope import Scope

_OF_THE_MONTH = (*HEADLINE_INDICES, FAILURES, LOST_MWH, UNDERSUPPLIED_MWH, TOTAL_COST)
_OF_RESERVE = (RELIABILITY, UNDERSUPPLY, LOLE, EENS)


def methods(scope: Scope) -> Iterator[Block]:
    if not scope.are_areas:
        yield from _of_equipment(scope)
    if scope.has_customers:
        yield Text(
            _(
                "Continuity of supply follows IEEE 1366. Each row of the log is a group of customers, "
                "set against the customers served on the day when it began, in the time zone {zone}. "
                "A major event day has a SAIDI above exp(a + 2.5 b), where a and b are the mean and the "
                "standard deviation of the logarithms of daily SAIDI in up to five earlier years, unless "
                "the settings give the threshold.",
                zone=scope.period.timezone,
            )
        )
    if not scope.has_units:
        yield Text(
            _("No asset here has a capacity in MW, so the report has no lost generation and no reserve.")
        )
    given = set(scope.summary.known("value")["figure"]) - {UNDERSUPPLIED_MWH.name}
    defined = [
        *(column for column in _OF_THE_MONTH if scope.has_units or column.name in given),
        *_OF_RESERVE * scope.has_units,
        *(column for column in (SAIDI, SAIFI, CAIDI, MAIFI, ASAI, UNSERVED) if column.name in given),
    ]
    yield from (Text(column.explanation, "note", column.title) for column in defined)


def _of_equipment(scope: Scope) -> Iterator[Block]:
    yield Text(
        _(
            "Hours and indices follow IEEE 762 and NERC GADS. Overlapping events are counted once. A group's "
            "index is weighted by capacity, never averaged; assets without MW are weighted equally and kept "
            "apart. Days and months are those of the time zone {zone}.",
            zone=scope.period.timezone,
        )
    )
    yield Text(
        _(
            "λ is the failures in a year of service, and μ the repairs completed in a year of forced "
            "outage. A year is 8,760 hours, so μ = 365 means a repair of one day. Their intervals are exact "
            "for random failures, and widened where the data scatter more. Reserve comes from the "
            "probability table of the units' forced outages and deratings. Rates, reserve and risk use no "
            "event after the end of the report's month."
        )
    )
    yield Text(
        _(
            "Forecasts start from the fleet as it will be and from the outages under way. Each past month is "
            "forecast again from earlier data only, and the report leads with the one that has done best."
        )
    )
