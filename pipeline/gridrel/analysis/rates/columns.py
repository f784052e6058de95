"""The columns of rates that other topics show too."""

from dataclasses import replace

from gridrel.analysis.core.columns import FAILURES, FORCED_H, REPAIRS
from gridrel.model.tables import COUNT, ENDS, ESTIMATE, HOURS, PER_HOUR, Column

SOURCE_WORDS = {
    "shrunk": "own history, shrunk to the class",
    "class": "the class's history",
    "prior": "history and the prior in the settings",
    "override": "set in the settings",
    "no_events": "none seen: half an event over the hours",
    "no_data": "no data",
}
MODEL_WORDS = {
    "kaplan_meier": "Kaplan-Meier", "observed": "Observed", "exponential": "Exponential",
    "weibull": "Weibull", "lognormal": "Lognormal", "loglogistic": "Log-logistic",
}  # fmt: skip

EXPOSURE_H = HOURS("exposure_h", "Exposure", "The service hours in which a failure could come.")
RATE_COUNTS = (FAILURES, EXPOSURE_H, REPAIRS, FORCED_H)
FAILURE_RATE = PER_HOUR(
    "failure_rate_per_h",
    "Failure rate λ",
    "Failures over the time in service. A year is 8,760 hours of service.",
    interval=True,
)
REPAIR_RATE = PER_HOUR(
    "repair_rate_per_h", "Repair rate μ", "Repairs completed over the time in forced outage.", interval=True
)
EXPECTED_FAILURES = ESTIMATE("expected_failures", "Expected failures", "λ times the service hours.")


def with_count_range(expected: Column) -> tuple[Column, ...]:
    """Its interval is of the count that will be seen, so its ends are whole numbers."""
    return expected, *(
        replace(expected, name=expected.name + end, quantity=COUNT, end=end) for end in ENDS[1:]
    )


FAILURE_RANGE = with_count_range(EXPECTED_FAILURES)
