"""How many failures should be expected, and where?"""

import polars as pl

from gridrel.model.errors import UsageError, check_choice
from gridrel.model.language import _
from gridrel.model.selection import Moment, Selection
from gridrel.workspace.context import Context, Names
from gridrel.workspace.statistics.chances import failure_chances
from gridrel.workspace.statistics.forecasts import asset_forecast, class_forecast, horizon_hours
from gridrel.workspace.statistics.samples import TIME_UNITS

_MOST_MONTHS = 600


def forecast(
    workspace: Context,
    *,
    months: int = 12,
    by: str = "class",
    clock: str = "uptime",
    end: Moment | None = None,
    classes: Names = (),
    plants: Names = (),
    assets: Names = (),
) -> pl.DataFrame:
    """The next `months` after `end`, from the history up to it.

    By class: the expected failures with a 90% prediction interval. By asset: the chance of at least
    one failure given its age on the "uptime" clock, or of reaching the end of its "life".
    """
    check_choice("by", by, ("class", "asset"))
    check_choice("clock", clock, ("uptime", "life") if by == "asset" else ("uptime",))
    if not 1 <= months <= _MOST_MONTHS:
        raise UsageError(_("A forecast covers 1 to {most} months.").format(most=_MOST_MONTHS))
    selection = workspace.select(None, end, classes, plants, assets)

    def compute() -> pl.DataFrame:
        if by == "class":
            return class_forecast(workspace, selection, months)
        return _by_asset(workspace, selection, months, clock)

    table = workspace.kept("forecast", (selection, months, by, clock), compute)
    return table.select(pl.exclude("note"), pl.lit(months, pl.Int64).alias("months"), "^note$")


def _by_asset(workspace: Context, selection: Selection, months: int, clock: str) -> pl.DataFrame:
    expected = asset_forecast(workspace, selection, months)
    # A refresh fits every class up to the log's end. For an earlier end, only those asked about are fitted.
    is_earlier = selection.end_utc < workspace.observed.end_utc
    classes = tuple(expected["asset_class"].unique().sort()) if is_earlier else ()
    chances = failure_chances(workspace, horizon_hours(selection, months), clock, selection.end_utc, classes)
    table = chances.join(expected.select("asset_id", "expected_failures"), on="asset_id").rename(
        {"age": f"age_{TIME_UNITS[clock]}", "source": "basis"}
    )
    if clock == "life":
        # λ counts repairable failures, so it cannot stand in for a missing curve of end of life.
        has_curve = pl.col("f_t1").is_not_null()
        table = table.drop("expected_failures", "^own_rate_chance.*$").with_columns(
            pl.when(has_curve).then(pl.col("^probability.*$")),
            basis=pl.when(has_curve).then("basis").otherwise(pl.lit("no_data")),
        )
    table = table.rename(lambda name: name.replace("probability", "failure_chance"))
    return table.sort(pl.max_horizontal("^.*_chance$"), "asset_id", descending=[True, False], nulls_last=True)
