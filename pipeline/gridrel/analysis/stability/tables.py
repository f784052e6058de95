"""The tables of `stability`."""

from functools import partial

from gridrel.analysis.core.columns import NOTE
from gridrel.analysis.core.table import Table
from gridrel.analysis.stability.answers import critical_times, power_flow, rotor_angles, scanned_times
from gridrel.analysis.stability.questions import StabilityQuestion
from gridrel.model.tables import ESTIMATE, FLAG, MW, SECONDS, SERIAL, TEXT, Quantity

_VERDICT_WORDS = {
    "stable": "stays in step",
    "unstable": "loses synchronism",
    "diverged": "the power flow diverges",
    "split": "the network splits",
}
_DEGREES, _MVAR = Quantity("number", "amount", "°"), Quantity("number", "amount", "Mvar")
_ACTION = TEXT(
    "action",
    "Action",
    "What the automation does.",
    words={"unload": "Machine unloaded", "trip": "Machine tripped", "none": "No action"},
)
_VERDICT = TEXT("verdict", "Verdict", "Whether the machines stay in step.", words=_VERDICT_WORDS)
_AT_CLEARING = (
    SECONDS("clearing_s", "Clearing time", "How long the fault lasts."),
    _VERDICT,
    FLAG("is_stable", "Stable", "The machines stay in step."),
    _DEGREES("max_spread_deg", "Largest spread", "Between the rotor angles of any two machines."),
)
SWING_COLUMNS = (
    _ACTION,
    _VERDICT,
    TEXT("machine", "Machine", "Its name in the file of machines."),
    SECONDS("time_s", "Time", "From the disturbance."),
    _DEGREES("angle_deg", "Rotor angle", "From the centre of inertia."),
)
_AT_BUS = "At this bus."

_stability_table = partial(Table, StabilityQuestion)
CRITICAL_TIMES = _stability_table(
    None,
    "the critical clearing time, with any action and without",
    critical_times,
    [
        _ACTION,
        SECONDS(
            "cct_s", "Critical clearing time", "The last millisecond before the first loss of stability."
        ),
        *_AT_CLEARING,
        NOTE,
    ],
)
ROTOR_ANGLES = _stability_table(
    "swing", "rotor angles over time, by default at the critical time", rotor_angles, SWING_COLUMNS
)
SCANNED_TIMES = _stability_table(
    "scan",
    "the verdict at each millisecond of clearing time",
    scanned_times,
    [_ACTION, *_AT_CLEARING],
    needs=["fault_bus"],
)
POWER_FLOW = _stability_table(
    "flow",
    "the power flow before the fault",
    power_flow,
    [
        SERIAL("bus", "Bus", "Its number in the case."),
        ESTIMATE("voltage_pu", "Voltage", "Per unit of the rated voltage."),
        _DEGREES("angle_deg", "Voltage angle", _AT_BUS),
        MW("generation_mw", "Generation", _AT_BUS),
        _MVAR("generation_mvar", "Generation", _AT_BUS),
        MW("load_mw", "Demand", _AT_BUS),
        _MVAR("load_mvar", "Demand", _AT_BUS),
    ],
)
