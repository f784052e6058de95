"""What is the chance of failing, or of being repaired, by a given time?"""

import math
import os
from pathlib import Path

import polars as pl

from gridrel.model.errors import UsageError, check_choice
from gridrel.model.language import _
from gridrel.model.selection import Moment
from gridrel.workspace.context import Context, Names
from gridrel.workspace.statistics.curve_tables import curve_table, hazard_table, summary_table
from gridrel.workspace.statistics.curves import fitted_curves
from gridrel.workspace.statistics.observed_rates import GROUP_KEYS, ORIGINS
from gridrel.workspace.statistics.samples import TIME_UNITS


def fit(
    workspace: Context,
    *,
    clock: str = "uptime",
    by: str = "class",
    at: float | None = None,
    lifetimes: str | os.PathLike[str] | None = None,
    start: Moment | None = None,
    end: Moment | None = None,
    classes: Names = (),
    plants: Names = (),
    assets: Names = (),
    show: str | None = None,
) -> pl.DataFrame:
    """Kaplan-Meier and four fitted models of F(t), for each class, on the uptime, repair or life clock.

    `at` is a time at which to give F, in the clock's unit. `lifetimes` is a file of time, event and
    optionally entry and count, fitted in place of the workspace. `show` is "curve" or "hazard".
    """
    check_choice("clock", clock, TIME_UNITS)
    check_choice("by", by, ("class", "plant", *(() if clock == "life" else ORIGINS)))
    if show is not None:
        check_choice("show", show, ("curve", "hazard"))
    if at is not None and not (math.isfinite(at) and at >= 0):
        raise UsageError(_("The time to give F(t) at must be a number, 0 or more."))

    if lifetimes is None:
        fits = fitted_curves(workspace, workspace.select(start, end, classes, plants, assets), clock, by)
        fits = fits.with_columns(clock=pl.lit(clock), time_unit=pl.lit(TIME_UNITS[clock]))
    elif start or end or classes or plants or assets or by != "class":
        raise UsageError(_("A lifetimes file is fitted whole. Leave out the filters and the grouping."))
    else:
        from gridrel.workspace.statistics.lifetimes_file import fit_lifetimes

        fits = fit_lifetimes(workspace, Path(lifetimes))
        fits = fits.with_columns(clock=pl.lit("lifetimes"), time_unit=pl.lit(None, pl.String))

    keys = [*GROUP_KEYS[by], "clock", "time_unit"]
    if show is None:
        return summary_table(fits, keys, at, workspace.settings.statistics.min_failures)
    return curve_table(fits, keys) if show == "curve" else hazard_table(fits, keys)
