"""Next year's damage with its spread, now or as it looked at each month's end."""

from dataclasses import replace
from datetime import date
from typing import Any

import polars as pl

from gridrel.calculators.damage.loss_sources import ENOUGH_EVENTS, ClassLengths, year_figures
from gridrel.calculators.damage.parts import all_gaps
from gridrel.model.errors import MissingDataError
from gridrel.model.language import _
from gridrel.model.selection import Selection
from gridrel.model.zones import add_months, midnight_utc
from gridrel.workspace.context import Context
from gridrel.workspace.damage.notes import left_out, notify_gaps
from gridrel.workspace.damage.outlook import Outlook, outlooks
from gridrel.workspace.damage.sums import GROUP_KEYS, damage_sums
from gridrel.workspace.kept_parts import kept_parts

# How far a year's failures must pass the expected count to suggest that the rates are rising.
_SURPRISE_DEVIATIONS, _SURPRISE_FAILURES = 1.65, 3
_FIGURES = tuple(f"{name}_{unit}" for unit in ("mwh", "cost") for name in ("expected", "p50", "p90", "cvar"))


def damage_forecast(workspace: Context, selection: Selection, by: str) -> pl.DataFrame:
    """The year after the selection's end. All history before it is used, whatever its start."""
    history = replace(selection, start_utc=workspace.observed.start_utc)
    table = _forecasts(workspace, selection, _ended_months(workspace, history)[-1:], GROUP_KEYS[by])
    return table.sort("expected_cost", "expected_mwh", descending=True, nulls_last=True, maintain_order=True)


def damage_trend(workspace: Context, selection: Selection) -> pl.DataFrame:
    """The forecast at each month's end, beside the twelve months that followed where they are complete."""
    months = _ended_months(workspace, selection)
    past = damage_sums(workspace, selection, "fleet", True, ("forced",)).filter(is_partial=False)

    def following(column: str) -> pl.Expr:
        is_known = pl.col(column).is_not_null().cast(pl.Int32).rolling_sum(12) > 0
        return pl.when(is_known).then(pl.col(column).fill_null(0).rolling_sum(12)).shift(-11)

    outcomes = past.select(
        pl.col("month").str.to_date("%Y-%m").dt.offset_by("-1mo").dt.strftime("%Y-%m"),
        outcome_mwh=following("lost_mwh"),
        outcome_cost=following("total_cost"),
    )
    table = _forecasts(workspace, selection, months, ()).join(
        outcomes, on="month", how="left", maintain_order="left"
    )
    return table.select(pl.exclude("currency", "note"), "currency", "note")


def _ended_months(workspace: Context, selection: Selection) -> list[date]:
    """The log's last month counts even if it is cut short, since nothing later is known."""
    months = selection.months
    last_end = min(midnight_utc(add_months(months[-1], 1), selection.timezone), workspace.observed.end_utc)
    ended = months if last_end <= selection.end_utc else months[:-1]
    if not ended:
        raise MissingDataError(_("A forecast starts at a month's end, and no month ends in that period."))
    return ended


def _forecasts(
    workspace: Context, selection: Selection, months: list[date], keys: tuple[str, ...]
) -> pl.DataFrame:
    def compute(missing: list[date]) -> dict[date, pl.DataFrame]:
        return {
            outlook.month: _of_groups(outlook, keys) for outlook in outlooks(workspace, missing, selection)
        }

    asked = (keys, selection.classes, selection.plants, selection.assets)
    table = pl.concat(kept_parts(workspace, "damage-forecast", asked, months, compute))
    notify_gaps(workspace, all_gaps(table))
    if months[0] < add_months(workspace.observed.first_day, 11):
        workspace.notify(
            _("A forecast from less than a year of history misses some seasons and rare long repairs.")
        )
    return table.drop("gaps").with_columns(currency=pl.lit(workspace.settings.costs.currency, pl.String))


def _of_groups(outlook: Outlook, keys: tuple[str, ...]) -> pl.DataFrame:
    rows, exposures = [], _grouped(outlook.exposure, keys)
    for group, members in _grouped(outlook.assets, keys).items():
        own = replace(outlook, assets=members, exposure=exposures.get(group, outlook.exposure.clear()))
        rows.append(dict(zip(keys, group, strict=True)) | _forecast(own))
    schema: dict[str, Any] = dict.fromkeys((*keys, "month"), pl.String) | {"assets": pl.Int64}
    schema |= dict.fromkeys(("expected_failures", *_FIGURES), pl.Float64)
    schema |= {"currency": pl.String, "note": pl.String, "gaps": pl.Int64}
    return pl.DataFrame(rows, schema=pl.Schema(schema))


def _grouped(frame: pl.DataFrame, keys: tuple[str, ...]) -> dict[tuple[Any, ...], pl.DataFrame]:
    if keys:
        return frame.partition_by(keys, as_dict=True)
    return {(): frame} if frame.height else {}


def _forecast(outlook: Outlook) -> dict[str, Any]:
    assets, exposure = outlook.assets, outlook.exposure
    gaps = all_gaps(exposure)
    row: dict[str, Any] = {"month": f"{outlook.month:%Y-%m}", "assets": assets.height, "gaps": gaps}
    rated = assets.filter("has_rates")
    if rated.height:
        row["expected_failures"] = exposure.filter(kind="failure")["count"].sum()
        if rated["capacity_mw"].count():
            row |= _spread(exposure, outlook.lengths, "mwh")
        if not gaps or exposure["once_cost"].sum() or exposure["time_cost"].sum():
            row |= _spread(exposure, outlook.lengths, "cost")
    notes = [
        _("Not priced.") if gaps and "expected_cost" not in row else left_out(gaps),
        *_thin_data(assets.height - rated.height, exposure),
    ]
    expected, recent = row.get("expected_failures", 0), rated["recent_failures"].sum()
    if recent > expected + max(_SURPRISE_DEVIATIONS * expected**0.5, _SURPRISE_FAILURES):
        text = _("May be too low: the last twelve months had clearly more failures than this assumes.")
        notes.append(text)
    return row | {"note": " ".join(filter(None, notes)) or None}


def _spread(exposure: pl.DataFrame, lengths: ClassLengths, unit: str) -> dict[str, float]:
    figures = year_figures(exposure, lengths, in_energy=unit == "mwh")
    return {f"{name}_{unit}": value for name, value in figures.items()}


def _thin_data(unrated: int, exposure: pl.DataFrame) -> list[str]:
    notes = []
    if unrated:
        notes.append(
            _("Assets left out for want of a failure or repair rate: {count}.").format(count=unrated)
        )
    thin = exposure.filter(pl.col("kind") == "failure", pl.col("seen") < ENOUGH_EVENTS)[
        "asset_class"
    ].n_unique()
    if thin:
        text = _("Classes with fewer than {enough} finished repairs, whose spread is assumed: {count}.")
        notes.append(text.format(enough=ENOUGH_EVENTS, count=thin))
    return notes
