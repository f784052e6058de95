"""The models held against the hours of the log that they were fitted on."""

from dataclasses import replace

import numpy as np
import polars as pl

from gridrel.calculators.reserve import scores
from gridrel.calculators.reserve.convolution import outage_table
from gridrel.calculators.reserve.grid import choose_step_mw, quick_step_mw, round_step_mw
from gridrel.calculators.reserve.outage_table import OutageTable
from gridrel.calculators.reserve.unit_states import calendar_fleet
from gridrel.model.language import _
from gridrel.workspace.reserve.frames import frame_of
from gridrel.workspace.reserve.logged_fleet import LoggedFleet
from gridrel.workspace.reserve.study import Study

_CURVE_POINTS = 200


def check(study: Study) -> pl.DataFrame:
    """Each model's level for the target, and the share of the log's hours that passed it."""
    log, target = study.needs_log(), study.settings.target_reliability
    out_mw = log.hourly["out_mw"].to_numpy()
    levels = {"log": (float(out_mw.mean()), scores.observed_level_mw(out_mw, target))} | {
        model: (float(table.excess_mw(0)), table.required_reserve_mw(target))
        for model, table in _tables(log).items()
    }
    peak_utc = (
        pl.Series([log.selection.start_utc]).dt.offset_by(f"{out_mw.argmax()}h").dt.replace_time_zone("UTC")
    )
    peak = {
        "peak_out_mw": float(out_mw.max()),
        "peak_time": peak_utc.dt.convert_time_zone(log.selection.timezone)[0],
    }
    return frame_of(
        [
            {
                "model": model,
                "target_reliability": target,
                "mean_out_mw": mean_mw,
                "level_mw": level_mw,
                "exceedance_share": float(scores.is_passed(level_mw, out_mw).mean()),
                "pinball_loss_mw": scores.pinball_loss_mw(level_mw, out_mw, target),
                "hours": len(out_mw),
                **(peak if model == "log" else {}),
            }
            for model, (mean_mw, level_mw) in levels.items()
        ]
    )


def exceedance(study: Study) -> pl.DataFrame:
    """The share of hours with more than each level out: in the log, and by each model."""
    log = study.needs_log()
    out_mw, tables = log.hourly["out_mw"].to_numpy(), _tables(log)
    reach_mw = max(float(out_mw.max()), tables["independent"].required_reserve_mw(0.9999), 1e-3) * 1.05
    levels_mw = np.arange(0, reach_mw, round_step_mw(reach_mw / _CURVE_POINTS)).round(6).astype(float)
    shares = {"log": scores.observed_exceedance(out_mw, levels_mw)}
    shares |= {model: table.exceedance(levels_mw) for model, table in tables.items()}
    return pl.concat(
        pl.DataFrame({"model": model, "out_mw": levels_mw, "exceedance": share})
        for model, share in shares.items()
    )


def _tables(log: LoggedFleet) -> dict[str, OutageTable]:
    log.workspace.notify(
        _(
            "The log shows forced outages in all hours, so here the models count all hours too, and their "
            "levels differ from the required reserve, which counts only the hours when a unit is needed."
        )
    )
    hours = log.hourly.height
    fleet = calendar_fleet(log.states, hours)
    own_states = replace(log, settings=log.settings.model_copy(update={"unit_model": "observed"})).states
    step_mw = choose_step_mw(fleet, log.settings.grid_mw)
    tables = {
        "own_history": outage_table(calendar_fleet(own_states, hours), step_mw),
        "independent": outage_table(fleet, step_mw),
    }
    return tables | (
        {"dependent": log.stress.table(fleet, quick_step_mw(fleet, step_mw))} if log.stress else {}
    )
