"""The questions about what was loaded."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from gridrel.analysis.core.question import Filtered, InPeriod, Option, Question, Range
from gridrel.model.event_types import EventType

Order = Literal["latest", "earliest", "largest"]


@dataclass(frozen=True, kw_only=True)
class AssetsQuestion(Filtered):
    """The assets, from the register and the log.

    gridrel assets --class Coal --format csv
    """


@dataclass(frozen=True, kw_only=True)
class EventsQuestion(InPeriod):
    """The events behind the figures, each with its file and row.

    gridrel events --from 2024-03 --to 2024-03 --type forced --order largest --limit 10
    """

    types: Annotated[Sequence[EventType], Option("Only this type.", flag="--type")] = ()
    search: Annotated[str, Option("Words in the asset, id, cause or component.", "TEXT")] = ""
    order: Annotated[Order | None, Option("Which come first.")] = None
    limit: Annotated[int | None, Option("Only the first N.", "N", Range(0))] = None
    event: Annotated[int | None, Option("One event_key.", "KEY", Range(0))] = None


@dataclass(frozen=True, kw_only=True)
class LoadsQuestion(Question):
    """What was loaded, and what each load changed.

    gridrel loads --show changes --load 7
    """

    load: Annotated[int | None, Option("Only this load.", "N", Range(0, 2**31 - 1))] = None


@dataclass(frozen=True, kw_only=True)
class QualityQuestion(Question):
    """Rejected rows and suspicions, with file, row and remedy.

    gridrel quality --format csv > to-check.csv
    """
