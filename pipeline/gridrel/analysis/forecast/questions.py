"""How many failures should be expected, and would such forecasts have held?"""

from dataclasses import dataclass
from typing import Annotated, Literal

from gridrel.analysis.core.question import End, Filtered, InPeriod, Option, Range
from gridrel.model.event_types import FailureClock


@dataclass(frozen=True, kw_only=True)
class ForecastQuestion(Filtered):
    """Failures, lost energy and MW out to expect, with 90% intervals.

    gridrel forecast --months 3
    gridrel forecast --show mw_out --months 1
    gridrel forecast --by asset --clock life --months 60
    """

    months: Annotated[int, Option("How many months ahead.", "N", Range(1, 600))] = 12
    by: Annotated[
        Literal["class", "asset", "plant", "fleet"], Option("What a row is. An asset also has its chance.")
    ] = "class"
    clock: Annotated[FailureClock, Option("By asset: the next failure, or the end of life.")] = "uptime"
    end: End = None


@dataclass(frozen=True, kw_only=True)
class BacktestQuestion(InPeriod):
    """Score past forecasts against what happened.

    gridrel backtest
    gridrel backtest --show forecasts
    gridrel backtest --show halves --from 2023 --to 2024
    """
