"""What is the risk, and what lowers it most?"""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from gridrel.analysis.core.question import FILTERS, InPeriod, Option, Range
from gridrel.model.errors import UsageError
from gridrel.model.limits import MOST_SAMPLES


@dataclass(frozen=True, kw_only=True)
class RiskQuestion(InPeriod):
    """Rank assets by risk, or run a study of a system accident.

    gridrel risk --class Transformer
    gridrel risk nine-bus.toml --show remedies
    gridrel risk --elements elements.csv
    """

    study: Annotated[
        Path | None, Option("A study's TOML file, or its name in studies/.", "[STUDY]", is_argument=True)
    ] = None
    elements: Annotated[Path | None, Option("Correct a table of F(t1) and F(t2) for condition.", "FILE")] = (
        None
    )
    seed: Annotated[int | None, Option("In place of the study's seed.", "N", Range(0))] = None
    samples: Annotated[
        int | None, Option("In place of the study's samples.", "N", Range(1, MOST_SAMPLES))
    ] = None

    def check(self) -> None:
        if self.elements and self.given("study", "start", "end", *FILTERS):
            raise UsageError("A table of elements stands alone: give no study, period or filter with it.")
        if self.study and self.given("start", *FILTERS):
            raise UsageError("A study names its own assets, and is run at one date: give only --to with it.")
