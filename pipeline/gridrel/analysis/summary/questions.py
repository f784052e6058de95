"""How did the month go, and what needs attention?"""

from dataclasses import dataclass
from typing import Annotated

from gridrel.analysis.core.question import Filtered, Option
from gridrel.model.selection import Moment


@dataclass(frozen=True, kw_only=True)
class SummaryQuestion(Filtered):
    """A month's headline figures against last month, last year and target.

    gridrel summary --month 2024-03
    """

    month: Annotated[Moment | None, Option("By default the last complete month.", "YYYY-MM")] = None


@dataclass(frozen=True, kw_only=True)
class AttentionQuestion(Filtered):
    """What needs attention, most urgent first.

    gridrel attention --plant "North TPP"
    """


@dataclass(frozen=True, kw_only=True)
class ReportQuestion(SummaryQuestion):
    """What only the monthly report shows. It is no command."""

    of_forced: Annotated[bool, Option("False for a log that does not say which outages were forced.")] = True
    in_energy: Annotated[bool, Option("False for assets with no MW, whose losses are hours.")] = True
