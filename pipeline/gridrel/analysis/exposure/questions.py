"""How available was the fleet?"""

from dataclasses import dataclass
from typing import Annotated, Literal

from gridrel.analysis.core.question import InPeriod, Monthly, Option

Group = Literal["asset", "class", "plant", "fleet"]


@dataclass(frozen=True, kw_only=True)
class AvailabilityQuestion(InPeriod):
    """Hours, lost energy and the indices of IEEE 762.

    gridrel availability --by class --from 2024-01 --to 2024-06
    gridrel availability --by fleet --monthly --format csv
    """

    by: Annotated[Group, Option("What a row stands for.")] = "asset"
    monthly: Monthly = False
