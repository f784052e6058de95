"""Whether the units that are counted can be the supply that serves a demand."""

from dataclasses import dataclass

import polars as pl
from polars import col

from gridrel.calculators.reserve.roles import VARIABLE_ROLES

_NOTABLE_SHARE = 0.1


@dataclass(frozen=True)
class SupplyGap:
    peak_mw: float
    capacity_mw: float
    left_out_mw: float  # wind, solar and storage, at nameplate
    is_unregistered: bool  # so that units which never failed are unknown


def supply_gap(members: pl.DataFrame, capacity_mw: float, peak_mw: float) -> SupplyGap | None:
    """Any one sign may be the truth about a system. Two of them say that a part of its supply is missing."""
    left_out_mw = float(
        members.filter(col("role").is_in(VARIABLE_ROLES), counted_as="left_out")["capacity_mw"].sum()
    )
    is_unregistered = not members["is_registered"].any()
    signs = (peak_mw > capacity_mw, left_out_mw >= _NOTABLE_SHARE * peak_mw, is_unregistered)
    return SupplyGap(peak_mw, capacity_mw, left_out_mw, is_unregistered) if sum(signs) >= 2 else None
