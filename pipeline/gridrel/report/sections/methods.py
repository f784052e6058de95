"""How the figures are defined, for a reader who has only the report."""

from collections.abc import Iterator

from gridrel.analysis.core.columns import FAILURES
from gridrel.analysis.damage.tables import TOTAL_COST, UNDERSUPPLIED_MWH
from gridrel.analysis.exposure.tables import HEADLINE_INDICES, LOST_MWH
from gridrel.analysis.reserve.columns import EENS, LOLE, RELIABILITY, UNDERSUPPLY
from gridrel.model.language import _
from gridrel.report.document import Block, Text
from gridrel.report.scope import Scope

_OF_THE_MONTH = (*HEADLINE_INDICES, FAILURES, LOST_MWH, UNDERSUPPLIED_MWH, TOTAL_COST)
_DEFINED = (*_OF_THE_MONTH, RELIABILITY, UNDERSUPPLY, LOLE, EENS)


def methods(scope: Scope) -> Iterator[Block]:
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
            "λ is failures per hour in service, and μ completed repairs per hour of forced outage. Their "
            "intervals are exact for random failures, and widened where the data scatter more. Reserve comes "
            "from the probability table of the units' forced outages and deratings. Rates, reserve and risk "
            "use no event after the end of the report's month."
        )
    )
    yield Text(
        _(
            "Forecasts start from the fleet as it will be and from the outages under way. Each past month is "
            "forecast again from earlier data only, and the report leads with the one that has done best."
        )
    )
    yield from (Text(column.explanation, "note", column.title) for column in _DEFINED)
