"""What a year of failures and forced deratings is expected to cost each asset.

The year's expected counts and hours are priced by the same terms as past events. The result, the
exposure, has a row for each asset and kind (failure or derating), and keeps apart what is paid once an
event (`once_cost`) from what grows with its length (`time_cost`). Many years are worked at once; the
column `year` names each by its first day.
"""

import polars as pl

from gridrel.calculators.damage import emissions
from gridrel.calculators.damage.parts import QUANTITIES, with_costs, with_factors
from gridrel.calculators.damage.price_book import PriceBook, pollutants
from gridrel.calculators.damage.totals import PART_COLUMNS
from gridrel.model.settings.costs import CostSettings

YEAR_H = 8760
# Of the hours in which an asset is wanted, it runs for the share μ / (λ + μ).
SERVICE_H = YEAR_H * pl.col("wanted_share") / (1 + pl.col("failure_rate_per_h") / pl.col("repair_rate_per_h"))


def expected_year(rates: pl.DataFrame, experience: pl.DataFrame) -> pl.DataFrame:
    """A year's count and equivalent hours of each kind.

    `rates` has, for each asset and year: failure_rate_per_h, repair_rate_per_h and their gamma shapes;
    the shares of its time in which it was wanted (in service or forced out) and in reserve; and, of its
    available capacity-hours, the shares lost to forced deratings and left to run under them.
    `experience` has each class's events that finished before each year, by kind: count, hours,
    logged_count and logged_cost.
    """
    col = pl.col
    failures = rates.with_columns(
        kind=pl.lit("failure"),
        count=col("failure_rate_per_h") * SERVICE_H,
        hours=col("failure_rate_per_h") * SERVICE_H / col("repair_rate_per_h"),
        output_h=0.0,
    )
    deratings = rates.drop("failure_gamma_shape", "repair_gamma_shape").with_columns(
        kind=pl.lit("derating"),
        hours=col("derated_share") * (SERVICE_H + YEAR_H * col("reserve_share")),
        output_h=col("derated_output_share") * SERVICE_H,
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


def exposure(expected: pl.DataFrame, book: PriceBook, costs: CostSettings) -> pl.DataFrame:
    """Price each expected year at the prices of its first day.

    `expected` also has needed_share (of lost energy, after the schedule), market_share and market_price.
    """
    col = pl.col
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
        "year", "asset_id", "asset_class", "plant", "capacity_mw", "kind", "count", "hours", "seen",
        "failure_gamma_shape", "repair_gamma_shape",
        "lost_mwh", "undelivered_mwh", "once_cost", "logged_repair_cost", "time_cost", "gaps",
    )  # fmt: skip
