"""Which forecast has done best on this log, and how well."""

from typing import Any

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context
from gridrel.analysis.core.scope import select, selected
from gridrel.analysis.forecast.as_of import AsOf, as_of_end, tested_moments
from gridrel.analysis.forecast.groups import filters_of
from gridrel.analysis.forecast.mw_out import levels_ahead
from gridrel.analysis.forecast.questions import BacktestQuestion, ForecastQuestion
from gridrel.analysis.scores.months import NO_MONTHS, TOTALS, month_levels, month_totals, scored_months
from gridrel.calculators.forecast.mw_out import LEVELS
from gridrel.calculators.forecast.plain import mean_scores
from gridrel.model.messages import Message, encode
from gridrel.model.selection import Selection

QUANTITIES = ("failures", "forced_mwh", "mw_out", "damage", "failure_chance")
_LEADING = QUANTITIES[:4]
# Scores as close as this differ by chance. gridrel's forecast then leads, as all other figures rest on it.
_TIE = 0.02
_FEW_MONTHS = 12


def forecast_outcomes(context: Context, asked: BacktestQuestion) -> pl.DataFrame:
    return scored_months(context, *_tested(context, asked), QUANTITIES)


def forecast_scores(context: Context, asked: BacktestQuestion) -> pl.DataFrame:
    return _scores(forecast_outcomes(context, asked), "quantity")


def level_scores(context: Context, asked: BacktestQuestion) -> pl.DataFrame:
    moments, filters = _tested(context, asked)
    return _scores(pl.concat(month_levels(context, moments, filters)), "level") if moments else pl.DataFrame()


def next_month(context: Context, asked: ForecastQuestion) -> pl.DataFrame:
    """Both forecasts of each quantity, with the record that says which to lead with."""
    selection = select(context, None, asked.end, asked)
    moment, filters = as_of_end(context, selection), filters_of(context, selection)
    totals = (month_totals(context, [moment], filters, name)[0] for name in TOTALS)
    days = levels_ahead(context, [moment], filters, 1, LEVELS)[0].filter(level=0.5)
    mw_out = days.group_by(quantity=pl.lit("mw_out")).agg(
        forecast=pl.mean("out_mw"), plain=pl.mean("plain_out_mw")
    )
    ahead = pl.concat([NO_MONTHS, *totals, mw_out.drop_nulls()], how="diagonal")
    scores = _scores(
        scored_months(context, tested_moments(context, selection), filters, _LEADING), "quantity"
    )
    return (
        ahead.select("quantity", "^forecast.*$", "^plain(_low|_high)?$")
        .join(scores, on="quantity", how="left")
        .sort(col("quantity").cast(pl.Enum(QUANTITIES)))
        .with_columns(
            col("best").fill_null("gridrel"),
            col("note").fill_null(pl.lit(Message("not_yet_scored").encoded)),
            first_day=moment.next_day,
        )
    )


def _tested(context: Context, asked: BacktestQuestion) -> tuple[list[AsOf], Selection]:
    selection = selected(context, asked)
    if not (moments := tested_moments(context, selection, is_limited=asked.start is None)):
        context.notify(Message("no_backtest"))
    return moments, filters_of(context, selection)


def _scores(months: pl.DataFrame, key: str) -> pl.DataFrame:
    scores = (
        months.group_by(key, maintain_order=True)
        .agg(*mean_scores(), months=pl.len(), first_month=pl.min("month"), last_month=pl.max("month"))
        .with_columns(
            loss_ratio=pl.when(col("plain_loss") > 0).then(col("loss") / col("plain_loss")),
            best=pl.when(col("plain_loss") * (1 + _TIE) < col("loss"))
            .then(pl.lit("plain"))
            .otherwise(pl.lit("gridrel")),
        )
    )
    return scores.with_columns(note=pl.Series(list(map(_verdict, scores.rows(named=True))), dtype=pl.String))


def _verdict(score: dict[str, Any]) -> str | None:
    months, loss, plain_loss = score["months"], score["loss"], score["plain_loss"]
    if score["best"] == "plain":
        verdict = Message("plain_was_better", months=months, share=1 - plain_loss / loss)
    elif loss < plain_loss * (1 - _TIE):
        verdict = Message("model_was_better", months=months, share=1 - loss / plain_loss)
    else:
        verdict = Message("forecasts_tied", months=months)
    return encode(verdict, Message("few_months_scored") if months < _FEW_MONTHS else None)
