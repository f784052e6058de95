"""How available is a unit or station with this scheme?"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from gridrel.analysis.core.question import Option, Question, Range
from gridrel.model.years import HOURS_PER_YEAR

CHANGES = ("element", "failure_factor", "repair_time_factor")


@dataclass(frozen=True, kw_only=True)
class SchemeQuestion(Question):
    """Availability of a unit or station from its scheme, by four methods.

    gridrel scheme power-unit
    gridrel scheme layout-a.toml layout-b.toml --show compare
    gridrel scheme tree.xml basic-events.xml --mission-time-h 720
    gridrel scheme station-320 --element boiler --failure-factor 0.5
    """

    files: Annotated[
        Sequence[Path],
        Option(
            "TOML or Open-PSA XML files, folders, or names of schemes; by default studies/schemes.",
            "[FILE]...",
            is_argument=True,
        ),
    ] = ()
    mission_time_h: Annotated[float, Option("Time since start-up.", "HOURS", Range(0, 1e9))] = HOURS_PER_YEAR
    steady: Annotated[bool, Option("The long run instead of a mission time.")] = False
    top: Annotated[str | None, Option("Solve this block or gate.", "NAME")] = None
    limit: Annotated[int, Option("How many cut sets to list.", "N", Range(1, 1e6))] = 100
    element: Annotated[str | None, Option("What if this element changed?", "NAME")] = None
    failure_factor: Annotated[float, Option("Multiply its failure rate.", "X", Range(0, 1e6))] = 1
    repair_time_factor: Annotated[float, Option("Multiply its repair time.", "X", Range(1e-6, 1e6))] = 1

    @property
    def implied_show(self) -> str | None:
        return None if self.element is None else "what_if"
