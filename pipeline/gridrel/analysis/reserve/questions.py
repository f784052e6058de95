"""How much reserve do we need, and what will go unserved?"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

from gridrel.analysis.core.question import AS_SHARE, FILTERS, InPeriod, Option, Range
from gridrel.model.errors import UsageError

WHAT_IF = ("without", "add_mw", "load_growth")


@dataclass(frozen=True, kw_only=True)
class ReserveQuestion(InPeriod):
    """The reserve needed, and the energy that will go unserved.

    gridrel reserve --reserve-mw 1200 --target-reliability 0.999
    gridrel reserve --units units.csv --demand load.csv --simulate 5000
    gridrel reserve --show sizing
    """

    units: Annotated[Path | None, Option("A table of units, in place of the workspace's.", "FILE")] = None
    demand: Annotated[Path | None, Option("Hourly demand, in place of what is loaded.", "FILE")] = None
    plan: Annotated[Path | None, Option("Overhauls of those units, as `plan` prints them.", "FILE")] = None
    reserve_mw: Annotated[float | None, Option("Capacity above the peak load.", "MW", Range(0, 1e8))] = None
    utilisation: Annotated[
        float | None,
        Option("Scales the outage beyond the reserve; 1 by default.", "K", Range(0, 1, is_low_open=True)),
    ] = None
    target_reliability: Annotated[
        float | None,
        Option("Find the reserve for it; 0.99 by default.", "P", Range(0, 1, True, True, ", such as 0.999")),
    ] = None
    target_lole_days: Annotated[
        float | None, Option("Find the reserve for this LOLE a year.", "D", Range(0, 365, True, True))
    ] = None
    load_uncertainty: Annotated[
        float | None, Option("Standard deviation of the load.", "SHARE", Range(0, 0.3, hint=AS_SHARE))
    ] = None
    unit_model: Annotated[
        Literal["multi_state", "two_state", "observed"] | None, Option("The states of a unit.")
    ] = None
    load_growth: Annotated[
        float, Option("What if load grew by this share?", "SHARE", Range(-0.9, 2, hint=AS_SHARE))
    ] = 0.0
    without: Annotated[Sequence[str], Option("What if this unit or class were out?", "NAME")] = ()
    add_mw: Annotated[
        Sequence[float], Option("What if this unit were added?", "MW", Range(0, 1e6, is_low_open=True))
    ] = ()
    add_outage_rate: Annotated[
        float | None, Option("Of added units; by default the fleet's.", "P", Range(0, 1, hint=AS_SHARE))
    ] = None
    of: Annotated[Sequence[str], Option("The unit or class for --show elcc.", "NAME")] = ()
    simulate: Annotated[int | None, Option("Also simulate so many years.", "YEARS", Range(2, 1e6))] = None
    seed: Annotated[int, Option("The same seed gives the same simulation.", "N", Range(0))] = 0

    def check(self) -> None:
        if self.units and (flags := self.given("start", "end", "unit_model", *FILTERS)):
            raise UsageError(f"A table of units has no history. Leave out {', '.join(flags)}, or --units.")
        if self.plan and not self.units:
            raise UsageError("--plan goes with --units. For the workspace, load `plan --show events`.")

    @property
    def is_what_if(self) -> bool:
        return bool(self.given(*WHAT_IF))
