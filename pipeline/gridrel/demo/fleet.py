"""The register: eight invented plants, and the network between them."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import combinations

import numpy as np

from gridrel.demo.classes import CLASSES
from gridrel.demo.period import HOURS, OBSERVED_FROM, YEAR_H, day_of, hour_of
from gridrel.model.years import DAYS_PER_YEAR

NETWORK = "Transmission network"

# In merit order: name, kind of station, class, the first unit's year, each unit's MW.
_PLANTS = (
    ("Zoriana", "NPP", "Nuclear", 1984, (440, 440, 950, 950)),
    ("Bystrets", "HPP", "Hydro", 1968, (110,) * 6),
    ("Sribna", "HPP", "Hydro", 1981, (60,) * 4),
    ("Chornolis", "TPP", "Coal", 1976, (300,) * 7),
    ("Kamianbrid", "TPP", "Coal", 1969, (200,) * 7),
    ("Lymanna", "CCGT", "Combined cycle", 2011, (250,) * 4),
    ("Yasenova", "TPP", "Gas steam", 1986, (120,) * 4),
    ("Vitrova", "GT", "Gas turbine", 2014, (100,) * 4),
)
_NETWORK_COUNTS = (("Transformer", "T", 70), ("Breaker", "Q", 120))


@dataclass(frozen=True)
class Asset:
    asset_id: str
    asset_class: str
    plant: str
    commissioned: date
    capacity_mw: float | None = None
    length_km: float | None = None
    condition: float | None = None
    retired: date | None = None
    last_failure_h: float | None = None  # the grid hour of the failure that ended its life

    @property
    def life_h(self) -> slice:
        """Its hours on the grid."""
        return slice(max(hour_of(self.commissioned), 0), hour_of(self.retired) if self.retired else HOURS)


def generating_units() -> list[Asset]:
    """The forty units, cheapest to run first."""
    return [
        Asset(f"{name} {n + 1}", asset_class, f"{name} {kind}", date(year + n, 12 - n, 1), capacity_mw)
        for name, kind, asset_class, year, capacities in _PLANTS
        for n, capacity_mw in enumerate(capacities)
    ]


def network_assets(random: np.random.Generator, *, wears_out: bool) -> list[Asset]:
    assets = [
        Asset(f"Line {a[0]}-{b[0]}", "Line", NETWORK, date(1970 + n, 10, 1), length_km=35 + n * 37 % 140)
        for n, (a, b) in enumerate(combinations(_PLANTS, 2))
        if n % 4 != 3
    ]
    for asset_class, letter, count in _NETWORK_COUNTS:
        for number in range(1, count + 1):
            commissioned = OBSERVED_FROM - timedelta(days=round(random.uniform(4, 52) * DAYS_PER_YEAR))
            asset = Asset(f"{letter}-{number:03}", asset_class, NETWORK, commissioned)
            assets += _live_out(asset, random) if wears_out else [asset]
    return assets


def _live_out(asset: Asset, random: np.random.Generator) -> list[Asset]:
    """The asset as it ends the six years, and its replacement if it did not last them."""
    shape, scale = CLASSES[asset.asset_class].life_weibull or (1, np.inf)
    entry_age = (OBSERVED_FROM - asset.commissioned).days / DAYS_PER_YEAR
    # Drawn given survival to entry, which is the left truncation that the life clock must undo.
    life = scale * ((entry_age / scale) ** shape + random.exponential()) ** (1 / shape)
    failure_h = (life - entry_age) * YEAR_H
    if failure_h >= HOURS - 30 * 24:
        condition = 1 - 0.7 * ((entry_age + 6) / scale) ** 1.5 + random.normal(0, 0.07)
        return [replace(asset, condition=round(float(np.clip(condition, 0.05, 1)), 2))]
    retired = day_of(failure_h) + timedelta(days=2)
    return [
        replace(asset, retired=retired, last_failure_h=failure_h),
        replace(
            asset, asset_id=f"{asset.asset_id}N", commissioned=retired + timedelta(days=21), condition=0.98
        ),
    ]
