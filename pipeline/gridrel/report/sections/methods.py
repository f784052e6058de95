"""How the figures are defined, for a reader who has only the report."""

from collections.abc import Iterator

from gridrel.charts import labels
from gridrel.model.language import _
from gridrel.report.document import Block, Text
from gridrel.report.scope import Scope

_DEFINED = (
    *("af", "eaf", "forced_outage_rate", "efor", "eford", "failures", "lost_mwh"),
    *("undersupplied_mwh", "total_cost", "reliability", "undersupply_mwh", "lole_days", "eens_mwh"),
)


def methods(scope: Scope) -> Iterator[Block]:
    yield Text(
        _(
            "Hours and indices follow IEEE 762 and NERC GADS. Overlapping events are counted once. A group's "
            "index is weighted by capacity, never averaged; assets without MW are weighted equally and kept "
            "apart. Days and months are those of the time zone {zone}."
        ).format(zone=scope.period.timezone)
    )
    yield Text(
        _(
            "λ is failures per hour in service, and μ completed repairs per hour of forced outage. Their "
            "intervals are exact for random failures, and widened where the data scatter more. Reserve comes "
            "from the probability table of the units' forced outages and deratings. Rates, reserve and risk "
            "use no event after the end of the report's month."
        )
    )
    yield from (Text(labels.explanation(name), "note", labels.label(name)) for name in _DEFINED)
