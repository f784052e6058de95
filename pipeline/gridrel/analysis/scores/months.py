"""Each quantity's forecast of the next month, beside the plain forecast and what then happened."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached, cached_each
from gridrel.analysis.core.scope import narrowed
from gridrel.analysis.core.table import frame_of
from gridrel.analysis.damage.sums import damage_sums
from gridrel.analysis.damage.year_ahead import expected_losses
from gridrel.analysis.forecast.as_of import AsOf
from gridrel.analysis.forecast.assets import event_lengths, failure_chances
from gridrel.analysis.forecast.groups import energy_ahead, failures_ahead
from gridrel.analysis.forecast.mw_out import MID_HOUR, levels_ahead, logged_hours
from gridrel.analysis.rates.counts import asset_counts
from gridrel.calculators.damage.price_book import has_prices
from gridrel.calculators.forecast.loss_sources import loss_range
from gridrel.calculators.forecast.mw_out import LEVELS
from gridrel.calculators.forecast.plain import chance_losses, is_repeated, plain_total, total_losses
from gridrel.calculators.reserve.scores import is_passed, pinball_loss_mw
from gridrel.estimation.expected_failures import PREDICTION_LEVEL
from gridrel.model.selection import Selection
from gridrel.model.tables import ENDS, with_ends
from gridrel.model.zones import add_months

_NUMBERS = (
    "observed", *(name + end for name in ("forecast", "plain") for end in ENDS), "loss", "plain_loss",
    "coverage", "weight",
)  # fmt: skip
NO_MONTHS = pl.DataFrame(
    schema={"quantity": pl.String, "month": pl.Date} | dict.fromkeys(_NUMBERS, pl.Float64)
)
_NO_LEVELS = pl.DataFrame(schema={"month": pl.Date} | dict.fromkeys(("level", *_NUMBERS), pl.Float64))

Ahead = Callable[[Context, Sequence[AsOf], Selection], list[pl.DataFrame]]


def _failures(context: Context, moments: Sequence[AsOf], filters: Selection) -> list[pl.DataFrame]:
    return [
        _named(each, "expected_failures") for each in failures_ahead(context, moments, filters, "fleet", 1)
    ]


def _energy(context: Context, moments: Sequence[AsOf], filters: Selection) -> list[pl.DataFrame]:
    return [
        _named(each, "expected_forced_mwh") for each in energy_ahead(context, moments, filters, "fleet", 1)
    ]


def _damage(context: Context, moments: Sequence[AsOf], filters: Selection) -> list[pl.DataFrame]:
    if not has_prices(context.settings.costs):
        return [NO_MONTHS.select("^forecast.*$")] * len(moments)
    ranges = (
        loss_range(narrowed(losses, filters), event_lengths(context, moment, 1), PREDICTION_LEVEL)
        for moment, losses in zip(moments, expected_losses(context, moments, 1), strict=True)
    )
    return [frame_of([with_ends("forecast", each)]).filter(col("forecast") != 0) for each in ranges]


def _named(table: pl.DataFrame, name: str) -> pl.DataFrame:
    return table.select(col(name + end).alias(f"forecast{end}") for end in ENDS).drop_nulls("forecast")


TOTALS: dict[str, Ahead] = {"failures": _failures, "forced_mwh": _energy, "damage": _damage}


@cached
def _logged_months(context: Context, history: Selection) -> pl.DataFrame:
    """Each month's hours, and a column for each of the totals."""
    counts = asset_counts(context, history, monthly=True).group_by("month").agg(pl.sum("failures"))
    # What the ledger says of its prices is said by the tables of damage.
    with context.collect_notices():
        sums = damage_sums(context, history, "fleet", True)
    hours = logged_hours(context, history, MID_HOUR).group_by("month").len("hours")
    return (
        hours.join(counts, on="month")
        .join(sums.select("month", forced_mwh="lost_mwh", damage="total_cost"), on="month", how="left")
        .sort("month")
    )


@cached_each
def month_totals(
    context: Context, moments: Sequence[AsOf], filters: Selection, quantity: str
) -> list[pl.DataFrame]:
    """A row, or none if the log cannot forecast this. Its `observed` is null if the log ends too soon."""
    history, tables = replace(filters, end_utc=moments[0].history.end_utc), []
    logged = _logged_months(context, history).select("month", "hours", observed=quantity).drop_nulls()
    for moment, forecast in zip(moments, TOTALS[quantity](context, moments, filters), strict=True):
        month, past = (
            add_months(moment.month, 1),
            logged.filter(is_repeated(moment.known.last_complete_month)),
        )
        if forecast.is_empty() or past.is_empty():
            tables.append(NO_MONTHS)
            continue
        outcome = logged.filter(col("month") == month, month in history.whole_months)["observed"]
        row = forecast.hstack(plain_total(past, moment.horizon(1).hours))
        row = row.with_columns(observed=pl.lit(outcome.first(), pl.Float64)).with_columns(**total_losses())
        tables.append(_shaped(row.with_columns(weight=1), quantity, moment))
    return tables


@cached_each
def month_levels(context: Context, moments: Sequence[AsOf], filters: Selection) -> list[pl.DataFrame]:
    """A row for each level of MW out. `coverage` is the share of the month's hours that did not pass it."""
    hours, tables = logged_hours(context, filters, MID_HOUR).select("day", "month", observed="out_mw"), []
    for days in levels_ahead(context, moments, filters, 1, LEVELS):
        rows = []
        for (level,), own in days.join(hours, on="day").partition_by("level", as_dict=True).items():
            observed, forecast, plain = own["observed", "out_mw", "plain_out_mw"].to_numpy().T
            rows.append(
                {
                    "month": own["month"][0],
                    "level": level,
                    "observed": observed.mean(),
                    "forecast": forecast.mean(),
                    "plain": plain.mean(),
                    "loss": pinball_loss_mw(forecast, observed, level),
                    "plain_loss": pinball_loss_mw(plain, observed, level),
                    "coverage": 1 - is_passed(forecast, observed).mean(),
                    "weight": float(own.height),
                }
            )
        tables.append(pl.DataFrame(rows, _NO_LEVELS.schema))
    return tables


def _mw_out(context: Context, moments: Sequence[AsOf], filters: Selection) -> list[pl.DataFrame]:
    row = (
        col("observed", "forecast", "plain", "weight").filter(col("level") == 0.5),
        col("coverage").filter(col("level") == PREDICTION_LEVEL),
        pl.sum("loss", "plain_loss"),
    )
    return [
        _shaped(levels.select(row), "mw_out", moment) if levels.height else NO_MONTHS
        for moment, levels in zip(moments, month_levels(context, moments, filters), strict=True)
    ]


@cached_each
def _chances(context: Context, moments: Sequence[AsOf], filters: Selection) -> list[pl.DataFrame]:
    """An asset's plain chance is the share of its last twelve months in which it failed."""
    counts = asset_counts(context, filters, monthly=True).filter(col("period_h") > 0, ~col("is_uncountable"))
    failed = counts.select("asset_id", "month", observed=(col("failures") > 0).cast(pl.Float64))
    tables, horizons = [], [moment.horizon(1) for moment in moments]
    for moment, assets in zip(moments, failure_chances(context, moments, "uptime", horizons), strict=True):
        plain = failed.filter(is_repeated(moment.month)).group_by("asset_id").agg(plain=pl.mean("observed"))
        scored = (
            assets.select("asset_id", forecast="failure_chance")
            .drop_nulls()
            .join(plain, on="asset_id")
            .join(failed.filter(month=add_months(moment.month, 1)), on="asset_id")
            .sort("asset_id")
        )
        row = scored.select(pl.sum("observed", "forecast", "plain"), **chance_losses(), weight=pl.len())
        tables.append(_shaped(row, "failure_chance", moment) if scored.height else NO_MONTHS)
    return tables


def scored_months(
    context: Context, moments: Sequence[AsOf], filters: Selection, quantities: Sequence[str]
) -> pl.DataFrame:
    """The moments must each be followed by a whole month of the log."""
    others: dict[str, Ahead] = {"mw_out": _mw_out, "failure_chance": _chances}
    tables = [NO_MONTHS]
    for name in quantities if moments else ():
        tables += (
            month_totals(context, moments, filters, name)
            if name in TOTALS
            else others[name](context, moments, filters)
        )
    return pl.concat(tables).drop_nulls("observed")


def _shaped(row: pl.DataFrame, quantity: str, moment: AsOf) -> pl.DataFrame:
    row = row.cast(pl.Float64).with_columns(quantity=pl.lit(quantity), month=add_months(moment.month, 1))
    return pl.concat([NO_MONTHS, row], how="diagonal")
