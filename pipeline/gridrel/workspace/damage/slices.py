"""Slices: the hours, energy and counts of each event within one month and one set of prices."""

from datetime import date

import polars as pl

from gridrel.calculators.damage.dispatch import AMOUNTS
from gridrel.calculators.damage.event_energy import event_energy
from gridrel.calculators.damage.price_book import change_days, period_at
from gridrel.model.selection import Selection
from gridrel.model.zones import midnight_utc, to_local
from gridrel.workspace.context import Context

_FEW_MONTHS = 24


def everything(workspace: Context) -> Selection:
    observed = workspace.observed
    return Selection(observed.start_utc, observed.end_utc, observed.timezone)


def chosen_assets(workspace: Context, selection: Selection) -> pl.DataFrame:
    filters = {"asset_class": selection.classes, "plant": selection.plants, "asset_id": selection.assets}
    chosen = (pl.col(column).is_in(names) for column, names in filters.items() if names)
    return workspace.query("damage/assets").filter(pl.lit(True), *chosen)


def slices(workspace: Context, selection: Selection, types: tuple[str, ...]) -> pl.DataFrame:
    """Whole months come from the fleet's kept slices; a period cut at a day is read afresh."""
    whole = everything(workspace)
    edges = {whole.start_utc, whole.end_utc, *(midnight_utc(month, whole.timezone) for month in whole.months)}
    if not {selection.start_utc, selection.end_utc} <= edges:
        return _read(workspace, selection, types)
    if selection == whole:
        return workspace.kept("damage-slices", types, lambda: _read(workspace, whole, types))

    def narrow() -> pl.DataFrame:
        return slices(workspace, whole, types).filter(
            pl.col("month").is_between(selection.months[0], selection.months[-1]),
            pl.col("asset_id").is_in(chosen_assets(workspace, selection)["asset_id"].implode()),
        )

    # A page asks for several sums of one selection. A small one is read again sooner than the fleet's.
    is_small = (
        selection.classes or selection.plants or selection.assets or len(selection.months) <= _FEW_MONTHS
    )
    return workspace.kept("damage-slices", (types, selection), narrow) if is_small else narrow()


def _read(workspace: Context, selection: Selection, types: tuple[str, ...]) -> pl.DataFrame:
    col = pl.col
    windows = _windows(selection, change_days(workspace.settings.costs))
    energy = event_energy(
        workspace.query("damage/losses", selection, types=types, damage_windows=windows),
        workspace.query("damage/derated_states", selection),
        workspace.query("damage/schedule", selection),
        workspace.query("damage/market_prices"),
    )
    events = workspace.query("damage/events", selection, types=types)

    def booked(moment: str, count: str) -> pl.LazyFrame:
        inside = events.filter(col(moment).is_between(selection.start_utc, selection.end_utc, closed="left"))
        window = windows["window_from_utc"].search_sorted(inside[moment], side="right") - 1
        return inside.select("event_key", window_number=window, **{count: pl.lit(1, pl.Int64)}).lazy()

    rows = [
        energy.lazy().select("event_key", "window_number", *AMOUNTS),
        booked("booked_utc", "events"),
        booked("failed_utc", "failures"),
    ]
    is_logged, has_mw = col("repair_cost").is_not_null(), col("capacity_mw").is_not_null()
    return (
        pl.concat(rows, how="diagonal_relaxed")
        .group_by("event_key", "window_number")
        .sum()
        .join(events.lazy().drop("booked_utc", "failed_utc"), on="event_key")
        .join(windows.lazy().select("window_number", "month", "period", "day"), on="window_number")
        .with_columns(
            pl.when(has_mw).then(col("lost_mwh", "undelivered_mwh")),
            logged_repair_cost=col("repair_cost").fill_null(0) * col("events"),
            unlogged_outage_h=pl.when(is_logged).then(0).otherwise("outage_h"),
            unlogged_failures=pl.when(is_logged).then(0).otherwise("failures"),
        )
        .sort("window_number", "event_key")
        .drop("window_number", "repair_cost", "capacity_mw")
        .collect()
    )


def _windows(selection: Selection, changes: list[date]) -> pl.DataFrame:
    """The period, cut at month ends and at changes of price."""
    zone = selection.timezone
    cuts = (midnight_utc(day, zone) for day in (*selection.months, *changes))
    starts = sorted(
        {selection.start_utc, *(cut for cut in cuts if selection.start_utc < cut < selection.end_utc)}
    )
    days = [to_local(start, zone).date() for start in starts]
    return (
        pl.DataFrame(
            {
                "day": days,
                "month": [day.replace(day=1) for day in days],
                "window_from_utc": starts,
                "window_to_utc": [*starts[1:], selection.end_utc],
            }
        )
        .with_columns(period=period_at(pl.col("day"), changes))
        .with_row_index("window_number")
    )
