"""Indices of a group of assets. Numerators and denominators are summed; ratios are never averaged."""

from collections.abc import Sequence

import polars as pl
from polars import col

from gridrel.model.event_types import OUTAGE_TYPES

HOURS = ("period_h", "service_h", "reserve_h", *(f"{kind}_h" for kind in OUTAGE_TYPES))
DERATED_HOURS = tuple(f"{kind}_derated_h" for kind in OUTAGE_TYPES)
_ENERGIES = ("lost_mwh", *(f"{kind}_mwh" for kind in OUTAGE_TYPES))
FACTOR_INPUTS = (
    "service_h", "reserve_h", "forced_h", "failures", "attempted_starts", "actual_starts", "logged_reserve_h",
)  # fmt: skip


def group_indices(hours: pl.DataFrame, keys: Sequence[str]) -> pl.DataFrame:
    """A row for each value of `keys`, from a row for each capacity of each asset or of each asset's month.

    Hours and counts are plain sums over all the group's assets. Indices are weighted by capacity and leave
    out assets without MW, whose own figures stand beside them; in a group with no MW at all, each asset
    weighs the same. One asset's indices are of its plain hours, even if its capacity changed.
    """
    group: list[str | pl.Expr] = [*keys] or [pl.lit(0).alias("fleet")]
    has_mw = col("capacity_mw").is_not_null()
    factors = (
        hours.lazy()
        .group_by("asset_id")
        .agg(pl.sum(*FACTOR_INPUTS), col("is_service_reported").any())
        .select("asset_id", full_factor=full_outage_factor(), derating_factor=derating_factor())
    )
    weight = col("capacity_mw").fill_null(1.0)
    weighted = {
        name: term * (1.0 if "asset_id" in keys else weight) for name, term in _weighted_terms().items()
    }
    weighted |= {
        "w_generated": pl.when(has_mw).then("net_mwh"),
        "w_metered": col("metered_h") * col("capacity_mw"),
    }
    # An asset counts once in its group, at its last capacity.
    is_last = (pl.struct("asset_id", "month") if "month" in keys else col("asset_id")).is_last_distinct()
    # Summing each side apart first leaves a small table on which to choose between them.
    sides = (
        hours.lazy()
        .with_columns(assets=is_last.cast(pl.Int64))
        .join(factors, on="asset_id")
        .with_columns(**weighted)
        .group_by(*group, has_mw=has_mw)
        .agg(
            (col("capacity_mw") * col("assets")).sum(),
            pl.sum("assets", *HOURS, *DERATED_HOURS, "unsized_h", "failures", "repairs", "momentary"),
            pl.sum(*_ENERGIES, "unknown_loss_h", *weighted),
            col("is_uncountable").any(),
            has_energy=col("lost_mwh").count() > 0,
        )
    )
    leads = col("has_mw") == col("has_mw").any()
    apart = ~leads
    summed = sides.group_by(keys or "fleet").agg(
        pl.sum("assets", *HOURS, *DERATED_HOURS, "unsized_h", "failures", "repairs", "momentary"),
        pl.when(col("has_mw").any()).then(pl.sum("capacity_mw")),
        pl.when(col("has_energy").any(), col("unknown_loss_h").filter(leads).sum() == 0).then(
            pl.sum(*_ENERGIES)
        ),
        col("is_uncountable").filter(leads).any(),
        col(*weighted).filter(leads).sum(),
        is_unsized=col("unsized_h").filter(leads).sum() > 0,
        is_unstated=(col("unstated_h") + col("unstated_derated_h")).filter(leads).sum() > 0,
        assets_without_mw=col("assets").filter(~col("has_mw")).sum(),
        failures_without_mw=pl.when(~col("is_uncountable").any()).then(
            col("failures").filter(~col("has_mw")).sum()
        ),
        af_without_mw=pl.when(col("unsized_h").filter(apart).sum() == 0).then(
            _ratio(col("w_available").filter(apart).sum(), col("w_period").filter(apart).sum())
        ),
    )
    sized = ~col("is_unsized")
    is_split_known = are_failures_known() | (col("unsized_h") == 0)
    return (
        summed.select(
            *keys,
            "assets",
            "capacity_mw",
            *(
                pl.when(is_split_known | pl.lit(name not in ("service_h", "forced_h"))).then(name)
                for name in HOURS
            ),
            *(pl.when(sized).then(col(name)) for name in DERATED_HOURS),
            pl.when(are_failures_known()).then(col("failures")),
            pl.when(is_split_known).then("repairs"),
            "momentary",
            *_ENERGIES,
            *(index.alias(name) for name, index in _indices().items()),
            "assets_without_mw",
            "failures_without_mw",
            "af_without_mw",
            "is_unsized",
            "is_unstated",
        )
        .sort(keys or "assets", nulls_last=True)
        .collect()
    )


def are_failures_known() -> pl.Expr:
    """No failure among events of unknown type or depth is not a count of 0."""
    return ~col("is_uncountable") & ((col("failures") > 0) | (col("unstated_h") + col("unsized_h") == 0))


def sum_capacities(hours: pl.DataFrame) -> pl.DataFrame:
    """One row for each asset, or for each asset's month, with the last of its capacities."""
    keys = [name for name in ("asset_id", "month") if name in hours]
    lasting = ("asset_class", "plant", "capacity_mw", "length_km", "is_uncountable")
    amounts = pl.exclude(*keys, *lasting, "is_service_reported")
    summed = hours.group_by(keys, maintain_order=True).agg(
        pl.last(*lasting), col("is_service_reported").any(), pl.when(amounts.count() > 0).then(amounts.sum())
    )
    return summed.select(hours.columns)


def _weighted_terms() -> dict[str, pl.Expr]:
    available = col("service_h") + col("reserve_h")
    derated, derated_in_reserve = col("forced_derated_h"), col("forced_derated_reserve_h")
    return {
        "w_period": col("period_h"),
        "w_available": available,
        "w_derated": pl.sum_horizontal(DERATED_HOURS),
        "w_service": col("service_h"),
        "w_forced": col("forced_h"),
        "w_maintenance": col("maintenance_h"),
        "w_planned": col("planned_h"),
        "w_forced_derated": derated,
        "w_derated_in_reserve": derated_in_reserve,
        "w_forced_on_demand": col("full_factor") * col("forced_h"),
        "w_derated_on_demand": derated_on_demand(col("derating_factor")),
        "w_failures": col("failures"),
        "w_repairs": col("repairs"),
        "w_attempted": col("known_attempted_starts"),
        "w_actual": col("known_actual_starts"),
    }


def _indices() -> dict[str, pl.Expr]:
    period, service, forced = col("w_period"), col("w_service"), col("w_forced")
    mtbf, mttr = _ratio(service, col("w_failures")), _ratio(forced, col("w_repairs"))
    # A loss of unknown depth may have been a full outage.
    sized = ~col("is_unsized")
    typed = sized & ~col("is_unstated")
    return {
        "af": pl.when(sized).then(_ratio(col("w_available"), period)),
        "eaf": pl.when(sized).then(_ratio(col("w_available") - col("w_derated"), period).clip(0)),
        "forced_outage_rate": pl.when(typed).then(_ratio(forced, forced + service)),
        "efor": pl.when(typed).then(
            _ratio(forced + col("w_forced_derated"), forced + service + col("w_derated_in_reserve"))
        ),
        "eford": pl.when(typed).then(
            _ratio(
                col("w_forced_on_demand") + col("w_derated_on_demand"), service + col("w_forced_on_demand")
            )
        ),
        "fof": pl.when(typed).then(_ratio(forced, period)),
        "mof": pl.when(typed).then(_ratio(col("w_maintenance"), period)),
        "pof": pl.when(typed).then(_ratio(col("w_planned"), period)),
        "ncf": _ratio(col("w_generated"), col("w_metered")),
        "starting_reliability": _ratio(col("w_actual"), col("w_attempted")),
        "readiness": pl.when(typed).then(_ratio(mtbf, mtbf + mttr)),
    }


def _ratio(numerator: pl.Expr, denominator: pl.Expr) -> pl.Expr:
    return pl.when(denominator > 0).then(numerator / denominator)


def full_outage_factor() -> pl.Expr:
    """f = (1/r + 1/T) / (1/r + 1/T + 1/D), from one unit's hours over a period.

    r is the mean forced outage, T the mean reserve spell and D the mean run. An undefined reciprocal
    is 0, and f is 1 for a unit that was never in reserve or never in service.
    """
    off_rate = _reciprocal("forced_h", "failures") + _reciprocal("reserve_h", "attempted_starts")
    all_rate = off_rate + _reciprocal("service_h", "actual_starts")
    is_always_needed = (pl.col("reserve_h") < 1) | (pl.col("service_h") == 0) | (all_rate == 0)
    return pl.when(is_always_needed).then(1.0).otherwise(off_rate / all_rate)


def derating_factor() -> pl.Expr:
    """SH / AH where service hours are reported but reserve events are not; otherwise null, because the
    timeline then knows which derated hours fell in reserve."""
    available_h = pl.col("service_h") + pl.col("reserve_h")
    is_needed = pl.col("is_service_reported") & (pl.col("logged_reserve_h") == 0) & (available_h > 0)
    return pl.when(is_needed).then(pl.col("service_h") / available_h)


def derated_on_demand(factor: pl.Expr) -> pl.Expr:
    """The equivalent forced derated hours that fell in service, given the `derating_factor`."""
    derated = col("forced_derated_h")
    return pl.coalesce(factor * derated, derated - col("forced_derated_reserve_h"))


def _reciprocal(hours: str, count: str) -> pl.Expr:
    return pl.when(pl.col(hours) > 0).then(pl.col(count) / pl.col(hours)).otherwise(0.0)
