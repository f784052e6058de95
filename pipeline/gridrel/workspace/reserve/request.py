"""What was asked, checked, with the settings filled in behind it."""

import math
from dataclasses import dataclass
from pathlib import Path

from gridrel.model.errors import GridrelError
from gridrel.model.selection import Moment
from gridrel.model.settings.reserve import ReserveSettings

_MOST_MW = 1e8
_MOST_YEARS = 1_000_000
# The least and the most, whether the ends themselves are allowed, and how to say so.
_RANGES = {
    "reserve_mw": (0, _MOST_MW, (True, True), "Give MW of 0 or more."),
    "utilisation": (0, 1, (False, True), "Give a share above 0 and up to 1, such as 0.6."),
    "target_reliability": (0, 1, (False, False), "Give a probability between 0 and 1, such as 0.999."),
    "target_lole_days": (0, 365, (False, False), "Give days a year between 0 and 365, such as 0.1."),
    "load_uncertainty": (0, 0.3, (True, True), "Give a share from 0 to 0.3: write 5% as 0.05."),
    "load_growth": (-0.9, 2, (True, True), "Give a share from -0.9 to 2: write 5% as 0.05."),
    "add_mw": (0, 1e6, (False, True), "Give a positive capacity, in MW."),
    "add_outage_rate": (0, 1, (True, True), "Give a probability from 0 to 1: write 5% as 0.05."),
    "simulate": (2, _MOST_YEARS, (True, True), f"Give from 2 to {_MOST_YEARS:,} years."),
    "seed": (0, math.inf, (True, False), "Give a whole number of 0 or more."),
}


@dataclass(frozen=True)
class Request:
    units: Path | None = None
    demand: Path | None = None
    reserve_mw: float | None = None
    utilisation: float | None = None
    target_reliability: float | None = None
    target_lole_days: float | None = None
    load_uncertainty: float | None = None
    unit_model: str | None = None
    load_growth: float = 0.0
    without: tuple[str, ...] = ()
    add_mw: tuple[float, ...] = ()
    add_outage_rate: float | None = None
    of: tuple[str, ...] = ()
    simulate: int | None = None
    seed: int = 0
    start: Moment | None = None
    end: Moment | None = None

    def __post_init__(self) -> None:
        for name, (least, most, (has_least, has_most), remedy) in _RANGES.items():
            given = getattr(self, name)
            for value in given if isinstance(given, tuple) else [given] * (given is not None):
                if not (
                    least < value < most or (has_least and value == least) or (has_most and value == most)
                ):
                    raise GridrelError(f"{name} cannot be {value:g}. {remedy}")

    @property
    def is_what_if(self) -> bool:
        return bool(self.without or self.add_mw or self.load_growth)

    def over(self, settings: ReserveSettings) -> ReserveSettings:
        """The settings, with whatever this request says in their place."""
        given = {name: value for name, value in vars(self).items() if value is not None}
        return settings.model_copy(
            update={name: value for name, value in given.items() if name in ReserveSettings.model_fields}
        )
