"""Do the machines stay in step, and how long may the fault last?"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from gridrel.analysis.core.question import Option, Question, Range
from gridrel.model.errors import UsageError


@dataclass(frozen=True, kw_only=True)
class StabilityQuestion(Question):
    """The critical clearing time of a fault, for classical machines.

    gridrel stability case.m --machines machines.csv --frequency-hz 50 --fault-bus 7 --open 5-7
    gridrel stability case.m --machines machines.csv --frequency-hz 50 --open 5-7 --trip G2 --delay-s 0.1
    """

    case: Annotated[Path, Option("A MATPOWER case, a .m file.", "CASE", is_argument=True)]
    machines: Annotated[Path, Option("machine, bus, base_mva, H_s, xd_prime_pu, D_pu.", "FILE")]
    frequency_hz: Annotated[float, Option("50 or 60.", "F")]
    fault_bus: Annotated[int | None, Option("Where the three-phase fault is.", "B")] = None
    open: Annotated[Sequence[str], Option("A branch opened at clearing.", "A-B")] = ()
    clearing_s: Annotated[float | None, Option("Also judge this clearing time.", "S", Range(0))] = None
    dispatch_mw: Annotated[Sequence[str], Option("A machine's output.", "NAME=MW", flag="--dispatch")] = ()
    trip: Annotated[str | None, Option("The machine that automation trips.", "NAME")] = None
    unload: Annotated[str | None, Option("The machine that it unloads.", "NAME")] = None
    fraction: Annotated[float | None, Option("Share of its power taken away.", "X")] = None
    delay_s: Annotated[float | None, Option("From clearing to the action.", "S")] = None
    duration_s: Annotated[float, Option("How long a run lasts.", "S")] = 5.0

    @property
    def branches(self) -> list[tuple[int, ...]]:
        for text in self.open:
            if not re.fullmatch(r"\s*\d{1,18}(\s*[-–]\s*\d{1,18}){1,2}\s*", text):
                raise UsageError(
                    f"'{text}' is not a branch. Write its buses as 5-7, or with its circuit as 5-7-2."
                )
        return [tuple(map(int, re.findall(r"\d+", text))) for text in self.open]

    @property
    def outputs_mw(self) -> dict[str, float]:
        try:
            return {
                name: float(mw) for name, _mark, mw in (text.rpartition("=") for text in self.dispatch_mw)
            }
        except ValueError as error:
            raise UsageError(
                f"'{', '.join(self.dispatch_mw)}' is not a machine's output. Write it as G2=190."
            ) from error
