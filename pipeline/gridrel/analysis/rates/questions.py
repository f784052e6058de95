"""How often does equipment fail, how fast is it repaired, and is that changing?"""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

from gridrel.analysis.core.question import FILTERS, InPeriod, Option, Range
from gridrel.model.errors import UsageError, check_choice
from gridrel.model.event_types import Clock


@dataclass(frozen=True, kw_only=True)
class RatesQuestion(InPeriod):
    """Failure and repair rates, with 95% intervals.

    gridrel rates --by class --from 2023
    gridrel rates --by asset --show used --format csv
    """

    by: Annotated[
        Literal["class", "asset", "plant", "component", "cause"],
        Option("What a row stands for, within a class."),
    ] = "class"


@dataclass(frozen=True, kw_only=True)
class FitQuestion(InPeriod):
    """F(t): Kaplan-Meier and four fitted models.

    gridrel fit --clock repair --at 24
    gridrel fit --lifetimes transformers.csv --at 40
    """

    clock: Annotated[
        Clock, Option("Service hours between failures, repair hours, or years to the end of life.")
    ] = "uptime"
    by: Annotated[
        Literal["class", "plant", "component", "cause"], Option("What to fit apart, within a class.")
    ] = "class"
    at: Annotated[float | None, Option("Give F(T); T is in the clock's unit.", "T", Range(0))] = None
    lifetimes: Annotated[
        Path | None, Option("Fit this table: time, event, optional entry and count.", "FILE")
    ] = None

    def check(self) -> None:
        if self.clock == "life":
            check_choice("by", self.by, ("class", "plant"))
        if self.lifetimes and self.given("start", "end", "by", *FILTERS):
            raise UsageError("A lifetimes file is fitted whole. Leave out the filters and the grouping.")


@dataclass(frozen=True, kw_only=True)
class TrendsQuestion(InPeriod):
    """Whether failures grow, fall or follow the seasons.

    gridrel trends
    gridrel trends --show monthly --from 2024
    """
