"""From capacity lost to energy not delivered: the dispatch schedule, and the market price of each hour.

A stretch is a time over which one event's loss and its asset's state are constant. It has asset_id,
start_utc, end_utc, is_forced, is_full_outage, is_running, capacity_mw, mw_lost (the event's own share),
unit_lost_mw (all events'), forced_lost_mw (all forced events') and demand_share: how much of the loss was
wanted, where no schedule says.
"""

import numpy as np
import polars as pl
from polars import col

AMOUNTS = (
    "outage_h", "lost_mwh", "scheduled_lost_mwh", "scheduled_wanted_mwh", "undelivered_mwh", "market_mwh",
    "market_value", "derated_output_mwh",
)  # fmt: skip
US_PER_HOUR = 3_600_000_000
_ALWAYS_US = 2**62
# A schedule is regular when most steps have about one length; months and clock changes vary a little.
_STEP_TOLERANCE = 0.15
_REGULAR_SHARE = 0.95


def stretch_energy(stretches: pl.DataFrame, schedule: pl.DataFrame, prices: pl.DataFrame) -> pl.DataFrame:
    """Add each stretch's hours and energy, cutting it where its schedule changes.

    Forced events answer for the shortfall first, since the dispatcher knew of the others. Events of one
    rank share it, as they share the energy generated while derated, by their MW.
    """
    timed = stretches.with_columns(
        from_us=col("start_utc").dt.epoch("us"), to_us=col("end_utc").dt.epoch("us")
    )
    pieces = _cut_by_schedule(timed.drop("start_utc", "end_utc"), schedule)
    priced_h, price_hours = _market_integrals(pieces["from_us"], pieces["to_us"], prices)

    hours = (col("to_us") - col("from_us")) / US_PER_HOUR
    available = (col("capacity_mw") - col("unit_lost_mw")).clip(0)
    shortfall = (col("scheduled_mw") - available).round(6).clip(0, col("unit_lost_mw"))
    forced = pl.min_horizontal(shortfall, "forced_lost_mw")
    share = (
        pl.when(col("scheduled_mw").is_null())
        .then("demand_share")
        .when(shortfall >= col("unit_lost_mw"))
        .then(1)
        .when("is_forced")
        .then(forced / col("forced_lost_mw"))
        .otherwise((shortfall - forced) / (col("unit_lost_mw") - col("forced_lost_mw")))
    )
    is_scheduled = col("scheduled_mw").is_not_null()
    output_mw = pl.min_horizontal(available, "scheduled_mw") * col("mw_lost") / col("unit_lost_mw")
    return pieces.with_columns(undelivered_mw=col("mw_lost") * share).with_columns(
        outage_h=pl.when("is_full_outage").then(hours).otherwise(0),
        lost_mwh=col("mw_lost") * hours,
        scheduled_lost_mwh=pl.when(is_scheduled).then(col("mw_lost") * hours).fill_null(0),
        scheduled_wanted_mwh=pl.when(is_scheduled).then(col("undelivered_mw") * hours).fill_null(0),
        undelivered_mwh=col("undelivered_mw") * hours,
        market_mwh=col("undelivered_mw").fill_null(0) * priced_h,
        market_value=col("undelivered_mw").fill_null(0) * price_hours,
        derated_output_mwh=pl.when("is_running").then(output_mw * hours).otherwise(0),
    )


def schedule_steps(schedule: pl.DataFrame) -> pl.DataFrame:
    """asset_id, step_from_us, step_to_us and scheduled_mw, which is null where the schedule says nothing.

    A figure holds until the asset's next one. In a regular schedule (hourly, daily) it holds for one step
    only, so that a missing month is not read as a month at the last hour's output.
    """
    rows = (
        schedule.sort("asset_id", "time_utc")
        .select("asset_id", "scheduled_mw", step_from_us=col("time_utc").dt.epoch("us"))
        .with_columns(gap=col("step_from_us").diff().shift(-1).over("asset_id"))
        .with_columns(step=col("gap").quantile(0.5, "lower").over("asset_id").cast(pl.Int64))
        .with_columns(is_usual=(col("gap") - col("step")).abs() <= _STEP_TOLERANCE * col("step"))
    )
    is_regular = ((col("is_usual").mean() >= _REGULAR_SHARE) & (pl.len() > 2)).over("asset_id")
    lapses = rows.filter(
        is_regular & (col("gap").is_null() | (~col("is_usual") & (col("gap") > col("step"))))
    )
    silences = (
        rows.select(col("asset_id").unique(), step_from_us=pl.lit(-_ALWAYS_US)),
        lapses.select("asset_id", step_from_us=col("step_from_us") + col("step")),
    )
    return (
        pl.concat([rows.select("asset_id", "step_from_us", "scheduled_mw"), *silences], how="diagonal")
        .sort("asset_id", "step_from_us")
        .with_columns(step_to_us=col("step_from_us").shift(-1, fill_value=_ALWAYS_US).over("asset_id"))
    )


def _cut_by_schedule(stretches: pl.DataFrame, schedule: pl.DataFrame) -> pl.DataFrame:
    if schedule.is_empty():
        return stretches.with_columns(scheduled_mw=pl.lit(None, pl.Float64))
    steps = schedule_steps(schedule).with_row_index("step")
    has_schedule = col("asset_id").is_in(steps["asset_id"].unique().implode())
    scheduled = stretches.filter(has_schedule)
    for moment, step in (("from_us", "first_step"), ("to_us", "last_step")):
        scheduled = scheduled.sort(moment).join_asof(
            steps.select("asset_id", col("step_from_us").alias(moment), col("step").alias(step)),
            on=moment,
            by="asset_id",
            allow_exact_matches=moment == "from_us",
            check_sortedness=False,
        )
    pieces = (
        scheduled.with_columns(step=pl.int_ranges("first_step", col("last_step") + 1, dtype=pl.UInt32))
        .explode("step")
        .join(steps.drop("asset_id"), on="step", maintain_order="left")
        .with_columns(
            from_us=pl.max_horizontal("from_us", "step_from_us"),
            to_us=pl.min_horizontal("to_us", "step_to_us"),
        )
        .select(*stretches.columns, "scheduled_mw")
    )
    return pl.concat([pieces, stretches.filter(~has_schedule)], how="diagonal")


def _market_integrals(from_us: pl.Series, to_us: pl.Series, prices: pl.DataFrame) -> tuple[pl.Expr, pl.Expr]:
    """Of each stretch: the hours that have a price, and the sum of price × hours over them.

    A price holds for an hour, or until the next one if that comes sooner.
    """
    if prices.is_empty():
        return pl.lit(0.0), pl.lit(0.0)
    ordered = prices.sort("time_utc")
    starts, price = ordered["time_utc"].dt.epoch("us").to_numpy(), ordered["price_per_mwh"].to_numpy()
    lengths = np.minimum(np.diff(starts, append=starts[-1] + US_PER_HOUR), US_PER_HOUR)
    # Whole microseconds are exact, so a stretch that is fully priced has no unpriced remainder.
    covered_before = np.cumsum(lengths) - lengths
    value_before = np.concatenate([[0], np.cumsum(price * lengths / US_PER_HOUR)])
    readings = []
    for moments in (from_us.to_numpy(), to_us.to_numpy()):
        hour = (np.searchsorted(starts, moments, side="right") - 1).clip(min=0)
        into = (moments - starts[hour]).clip(0, lengths[hour])
        readings.append((covered_before[hour] + into, value_before[hour] + price[hour] * into / US_PER_HOUR))
    (covered_from, value_from), (covered_to, value_to) = readings
    priced_h = (covered_to - covered_from) / US_PER_HOUR
    return pl.lit(pl.Series(priced_h)), pl.lit(pl.Series(value_to - value_from))
