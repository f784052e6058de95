"""What a year of failures and forced deratings is expected to cost each asset.

The year's expected counts and hours are priced by the same terms as past events. The result
has a row for each asset and kind (failure or derating), and keeps apart what is paid once an
event (`once_cost`) from what grows with its length (`time_cost`). Many years are worked at once; the
column `year` names each by its first day.
"""

import polars as pl
from polars import col

from gridrel.calculators.damage import emissions
from gridrel.calculators.damage.parts import QUANTITIES, with_costs, with_factors
from gridrel.calculators.damage.price_book import PriceBook, pollutants
from gridrel.calculators.damage.totals import PART_COLUMNS
from gridrel.model.settings.costs import CostSettings
from gridrel.model.years import HOURS_PER_YEAR


def expected_year(rates: pl.DataFrame, bands: pl.DataFrame, experience: pl.DataFrame) -> pl.DataFrame:
    """A year's count and equivalent hours of each kind.

    `rates` has, for each asset and year: `expected_failures`, μ, the rates' gamma shapes, and the shares of
    `horizon_h` in service and in reserve. `bands` has its bands of derating.
    `experience` has each class's events that finished before each year, by kind: count, hours,
    logged_count and logged_cost.
    """
    rates = rates.with_columns(
        (col(f"{state}_share") * col("horizon_h")).alias(f"{state}_h") for state in ("service", "reserve")
    )
    failures = rates.with_columns(
        kind=pl.lit("failure"),
        count="expected_failures",
        hours=(col("expected_failures") / col("repair_rate_per_h")).clip(upper_bound=HOURS_PER_YEAR),
        output_h=0.0,
    )
    shares = bands.group_by("month", "asset_id").agg(
        lost=col("probability").dot("depth"), left=col("probability").dot(1 - col("depth"))
    )
    deratings = (
        rates.drop("failure_gamma_shape", "repair_gamma_shape")
        .join(shares, on=["month", "asset_id"], maintain_order="left")
        .with_columns(
            kind=pl.lit("derating"),
            hours=col("lost") * (col("service_h") + col("reserve_h")),
            output_h=col("left") * col("service_h"),
        )
    )
    seen = experience.group_by("year", "asset_class", "kind").agg(
        seen=col("count").sum(),
        usual_h=col("hours").sum() / col("count").sum(),
        logged_share=col("logged_count").sum() / col("count").sum(),
        logged_cost_each=col("logged_cost").sum() / col("count").sum(),
    )
    return (
        pl.concat([failures, deratings], how="diagonal_relaxed")
        .filter(col("hours") > 0)
        .join(
            seen.filter(col("seen") > 0),
            on=["year", "asset_class", "kind"],
            how="left",
            maintain_order="left",
        )
        .with_columns(
            col("seen", "logged_share", "logged_cost_each").fill_null(0),
            # A class whose deratings are all still running has no usual length: count one a year.
            count=pl.coalesce("count", col("hours") / col("usual_h"), 1),
        )
    )


def with_dispatch(expected: pl.DataFrame, energy: pl.DataFrame) -> pl.DataFrame:
    """How much of a class's lost energy the schedule has wanted, and the last twelve months' market.

    `energy` has the class's months up to `as_of`, for each year ahead.
    """
    unneeded = (col("lost_mwh") - col("undelivered_mwh")).sum() / col("scheduled_lost_mwh").sum()
    needed = (
        energy.filter(col("scheduled_lost_mwh") > 0)
        .group_by("year", "asset_class")
        .agg(needed_share=1 - unneeded)
    )
    market = (
        energy.filter(col("month") > col("as_of").dt.offset_by("-1y"))
        .group_by("year")
        .agg(
            market_share=col("market_mwh").sum() / col("undelivered_mwh").sum(),
            market_price=col("market_value").sum() / col("market_mwh").sum(),
        )
    )
    return (
        expected.join(needed, on=["year", "asset_class"], how="left", maintain_order="left")
        .join(market, on="year", how="left", maintain_order="left")
        .with_columns(
            col("needed_share").fill_null(1).clip(0, 1),
            col("market_share", "market_price").fill_nan(0).fill_null(0),
        )
    )


def one_failure(priced: pl.DataFrame) -> pl.DataFrame:
    """What a single failure of each asset takes: money, energy and hours, with the `gaps` in its prices."""
    cost, count = col("once_cost") + col("time_cost"), col("count")
    return priced.filter(col("kind") == "failure", count > 0).select(
        "asset_id",
        "gaps",
        consequence=pl.when((col("gaps") == 0) | (cost != 0)).then(cost / count),
        consequence_mwh=pl.when(col("capacity_mw").is_not_null()).then(col("lost_mwh") / count),
        consequence_h=col("hours") / count,
    )


def priced_year(expected: pl.DataFrame, book: PriceBook, costs: CostSettings) -> pl.DataFrame:
    """Price each expected year, with its dispatch, at the prices of its first day."""
    is_failure = col("kind") == "failure"
    numbered = expected.with_row_index("row").with_columns(period=book.period_at(col("year")))
    failures = pl.when(is_failure).then("count").otherwise(0)
    outage_h = pl.when(is_failure).then("hours").otherwise(0)
    undelivered = col("capacity_mw") * col("hours") * col("needed_share")
    once = {
        "failures": failures,
        "unlogged_failures": failures * (1 - col("logged_share")),
        "logged_repair_cost": col("count") * col("logged_cost_each"),
    }
    in_time = {
        "lost_mwh": col("capacity_mw") * col("hours"),
        "undelivered_mwh": undelivered,
        "market_mwh": undelivered.fill_null(0) * col("market_share"),
        "market_value": undelivered.fill_null(0) * col("market_share") * col("market_price"),
        "derated_output_mwh": (col("capacity_mw") * col("output_h")).fill_null(0),
        "outage_h": outage_h,
        "unlogged_outage_h": outage_h * (1 - col("logged_share")),
    }
    slices = pl.concat(
        numbered.select(
            "row", "asset_id", "plant", "capacity_mw", "period", "year",
            **{name: own.get(name, pl.lit(0)).cast(pl.Float64) for name in QUANTITIES},
            is_once=own is once,
        )
        for own in (once, in_time)
    )  # fmt: skip
    factors = with_factors(book.attach(slices.lazy())).collect().lazy()
    added = emissions.added_mass(factors, costs) if pollutants(costs) else None
    charges = None if added is None else emissions.charge_per_tonne(added, costs)
    cost = pl.sum_horizontal(PART_COLUMNS)
    priced = (
        with_costs(emissions.with_emission_price(factors, charges))
        .group_by("row")
        .agg(
            col("lost_mwh", "undelivered_mwh", "logged_repair_cost").sum(),
            col("gaps").bitwise_or(),
            once_cost=(cost * col("is_once")).sum(),
            time_cost=(cost * ~col("is_once")).sum(),
        )
    )
    return numbered.join(priced.collect(), on="row", maintain_order="left").select(
        "month", "asset_id", "asset_class", "plant", "capacity_mw", "kind", "count", "hours", "seen",
        "failure_gamma_shape", "repair_gamma_shape", "service_h", "period",
        "lost_mwh", "undelivered_mwh", "once_cost", "logged_repair_cost", "time_cost", "gaps",
    )  # fmt: skip
