"""The models held against the log: against the hours that they were fitted on, and against later ones."""

from contextlib import suppress
from dataclasses import replace
from itertools import product

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context
from gridrel.analysis.core.scope import selected
from gridrel.analysis.core.table import frame_of
from gridrel.analysis.forecast.as_of import tested_moments
from gridrel.analysis.forecast.groups import filters_of
from gridrel.analysis.forecast.mw_out import MID_HOUR, levels_ahead, logged_hours
from gridrel.analysis.forecast.questions import BacktestQuestion
from gridrel.analysis.reserve.assumptions import member_notices
from gridrel.analysis.reserve.logged_fleet import LoggedFleet
from gridrel.analysis.reserve.study import ReserveStudy
from gridrel.calculators.reserve.convolution import outage_table
from gridrel.calculators.reserve.grid import choose_step_mw, quick_step_mw
from gridrel.calculators.reserve.outage_table import OutageTable
from gridrel.calculators.reserve.scores import exceedance_curves, level_scores, observed_level_mw
from gridrel.calculators.reserve.unit_states import calendar_fleet
from gridrel.model.errors import MissingDataError
from gridrel.model.messages import Message, encode, percentage

_LEVELS = (0.9, 0.95, 0.99)
_WAS_BEST = {"independent": "independent_was_best", "dependent": "dependent_was_best"}


def fitted_levels(study: ReserveStudy) -> pl.DataFrame:
    hourly, target = study.needs_log().hourly(study.context), study.settings.target_reliability
    out_mw = hourly["out_mw"].to_numpy()
    seen = {
        "model": "log",
        "mean_out_mw": out_mw.mean(),
        "peak_out_mw": out_mw.max(),
        "peak_time_utc": hourly["time_utc"][int(out_mw.argmax())],
    }
    rows = [seen | level_scores(observed_level_mw(out_mw, target), out_mw, target)]
    for model, table in _calendar_tables(study).items():
        rows.append(
            {"model": model, "mean_out_mw": float(table.excess_mw(0))}
            | level_scores(table.required_reserve_mw(target), out_mw, target)
        )
    return frame_of(rows)


def fitted_exceedance(study: ReserveStudy) -> pl.DataFrame:
    return exceedance_curves(
        study.needs_log().hourly(study.context)["out_mw"].to_numpy(), _calendar_tables(study)
    )


def _calendar_tables(study: ReserveStudy) -> dict[str, OutageTable]:
    context, log = study.context, study.needs_log()
    context.notify(Message("all_hours"))
    hours = log.hourly(context).height
    fleet, own = (
        calendar_fleet(each.past_states(context), hours)
        for each in (log, replace(log, unit_model="observed"))
    )
    step_mw = choose_step_mw(fleet, study.settings.grid_mw)
    tables = {"own_history": outage_table(own, step_mw), "independent": outage_table(fleet, step_mw)}
    stress = log.stress(context)
    return tables | ({"dependent": stress.table(fleet, quick_step_mw(fleet, step_mw))} if stress else {})


def reserve_backtest(context: Context, asked: BacktestQuestion) -> pl.DataFrame:
    """For each model and level: how often the MW out passed the level forecast at the last month's end."""
    selection, settings = selected(context, asked), context.settings.reserve
    log = LoggedFleet(selection, settings.unit_model)
    context.notify(*member_notices(log.members(context)))
    units = filters_of(context, log.of_units(context))
    hours = logged_hours(context, units, MID_HOUR)
    first_out = hours.filter(col("out_mw") > 0)["month"].head(1)
    moments = [each for each in tested_moments(context, selection) if (first_out <= each.month).any()]
    if not moments:
        raise MissingDataError(Message("no_reserve_backtest"))
    targets = tuple(sorted({*_LEVELS, settings.target_reliability}))
    models = {
        model: pl.concat(levels_ahead(context, moments, units, 1, targets, with_stress=model == "dependent"))
        for model in ("independent", "dependent")
    }
    models["plain"] = models["independent"].with_columns(out_mw="plain_out_mw")
    context.notify(Message("few_episodes"))
    rows = []
    for target, (model, levels) in product(targets, models.items()):
        later = hours.join(
            levels.filter(level=target).select("day", level_mw="out_mw"), on="day", maintain_order="left"
        )
        rows.append(
            {"model": model} | level_scores(later["level_mw"].to_numpy(), later["out_mw"].to_numpy(), target)
        )
    return _with_verdict(frame_of(rows), len(moments))


def _with_verdict(scores: pl.DataFrame, months: int) -> pl.DataFrame:
    """The plain forecast has no units to take out or to add, so the best is one of the two models."""
    losses = dict(scores.group_by("model").agg(pl.sum("pinball_loss_mw")).rows())
    best, other = sorted(("independent", "dependent"), key=losses.__getitem__)
    loss, plain = losses[best], losses["plain"]
    verdicts = (
        Message(_WAS_BEST[best], months=months, share=percentage(1 - loss / (losses[other] or 1), 1))
        if loss < losses[other]
        else Message("models_tied", months=months),
        Message("reserve_beat_plain", share=1 - loss / plain if plain else 0.0)
        if loss <= plain
        else Message("plain_beat_reserve", share=1 - plain / loss),
    )
    is_best = col("model") == best
    return scores.with_columns(is_best=is_best, note=pl.when(is_best).then(pl.lit(encode(*verdicts))))


def best_model(study: ReserveStudy) -> pl.DataFrame:
    """One row. With no record, it is the model of independent failures."""
    context, asked = study.context, study.asked
    tested = BacktestQuestion(end=asked.end, classes=asked.classes, plants=asked.plants, assets=asked.assets)
    with suppress(MissingDataError), context.collect_notices():
        if "dependent" in study.models:
            return reserve_backtest(context, tested).filter("is_best").select("model", "note").head(1)
    return frame_of([{"model": "independent", "note": encode(Message("not_yet_scored"))}])
