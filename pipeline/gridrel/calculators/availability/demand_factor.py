"""The demand weighting of EFORd: how much of a unit's forced outage time fell when it was needed."""

import polars as pl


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


def _reciprocal(hours: str, count: str) -> pl.Expr:
    return pl.when(pl.col(hours) > 0).then(pl.col(count) / pl.col(hours)).otherwise(0.0)
