"""The reserve models held against months that they had not seen."""

import math

import numpy as np
import polars as pl
from polars import col

from gridrel.calculators.reserve import scores
from gridrel.calculators.reserve.convolution import outage_table
from gridrel.calculators.reserve.grid import choose_step_mw, quick_step_mw
from gridrel.calculators.reserve.unit_states import calendar_fleet
from gridrel.model.errors import MissingDataError
from gridrel.model.language import _
from gridrel.model.selection import Selection
from gridrel.workspace.context import Context
from gridrel.workspace.reserve.frames import frame_of
from gridrel.workspace.reserve.logged_fleet import LoggedFleet, stress_from
from gridrel.workspace.reserve.membership import describe_members

_FIRST_FIT_MONTHS = 3
_MOST_FITS = 12
_LEVELS = (0.9, 0.95, 0.99)


def reserve_backtest(workspace: Context, selection: Selection) -> pl.DataFrame:
    """For each model and level: how often the MW out passed the level fitted on earlier months only."""
    return workspace.kept("reserve-backtest", selection, lambda: _backtest(workspace, selection))


def _backtest(workspace: Context, selection: Selection) -> pl.DataFrame:
    log = LoggedFleet(workspace, selection, workspace.settings.reserve)
    fitted_to = [month for month in selection.months[_FIRST_FIT_MONTHS - 1 : -1] if log.evidence(month)]
    describe_members(workspace, log.members)
    fitted_to = fitted_to[:: math.ceil(len(fitted_to) / _MOST_FITS) or 1]
    if not fitted_to:
        raise MissingDataError(
            _(
                "A backtest of the reserve needs three months with a forced outage in them, and a month to "
                "follow."
            )
        )
    targets = sorted({*_LEVELS, log.settings.target_reliability})
    states, hourly = log.states_by(fitted_to), log.hourly
    levels: dict[tuple[str, float], list[np.ndarray]] = {}
    for month, until in zip(fitted_to, [*fitted_to[1:], selection.months[-1]], strict=True):
        known = states.filter(month=month)
        fleet = calendar_fleet(known)
        step_mw = quick_step_mw(fleet, choose_step_mw(fleet))
        stress = stress_from(known, hourly.filter(col("month") <= month))
        hours = hourly.filter(col("month").is_between(month, until, closed="right")).height
        tables = {"independent": outage_table(fleet, step_mw), "dependent": stress.table(fleet, step_mw)}
        for target in targets:
            for model, table in tables.items():
                levels.setdefault((model, target), []).append(
                    np.full(hours, table.required_reserve_mw(target))
                )
    out_mw = hourly.filter(col("month") > fitted_to[0])["out_mw"].to_numpy()
    workspace.notify(
        _(
            "Each level is fitted on earlier months only. Outages last for days, so the share of hours above "
            "it rests on few separate episodes: their number is given beside it."
        )
    )
    return frame_of(
        [_scored(model, target, np.concatenate(parts), out_mw) for (model, target), parts in levels.items()]
    )


def _scored(model: str, target: float, level_mw: np.ndarray, out_mw: np.ndarray) -> dict[str, object]:
    is_passed = scores.is_passed(level_mw, out_mw)
    return {
        "model": model,
        "target_reliability": target,
        "level_mw": float(level_mw.mean()),
        "expected_share": round(1 - target, 12),
        "exceedance_share": float(is_passed.mean()),
        "episodes": int((np.diff(is_passed, prepend=0) > 0).sum()),
        "pinball_loss_mw": scores.pinball_loss_mw(level_mw, out_mw, target),
        "hours": len(out_mw),
    }
