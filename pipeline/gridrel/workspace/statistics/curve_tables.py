"""Fitted curves as the tables that `fit` shows."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import polars as pl

from gridrel.estimation.sample import Floats
from gridrel.model.language import N_, _
from gridrel.workspace.statistics.curves import ESTIMATES, curve_of, steps_of

_POINTS = 120
_LEFT_OUT_NOTES = {
    "zero_length": N_("Spells of no length, left out: {count}."),
    "assets_left_out": N_("Assets left out, as no spell of theirs has a known start: {count}."),
    "unknown_starts": N_("Repairs left out, as they began before observation: {count}."),
    "undated_assets": N_("Assets left out for want of a commissioning date: {count}."),
    "retired_earlier": N_(
        "Assets left out, as they retired before observation (see register_from): {count}."
    ),
    "unexplained_retirements": N_(
        "Retirements with no is_retired_by_failure, taken as not failures: {count}."
    ),
}


def summary_table(fits: pl.DataFrame, keys: list[str], at: float | None, fewest: int) -> pl.DataFrame:
    rows = fits.to_dicts()
    values = np.array([_f_at(row, at) for row in rows], dtype=float).reshape(-1, 3)
    notes = [" ".join(_notes(row, at, fewest)) or None for row in rows]
    return fits.select(
        *keys,
        *("model", "events", "censored", "assets_left_out", *ESTIMATES, "aic", "delta_aic", "is_chosen"),
        *(
            pl.Series(f"f_at{end}", values[:, n], nan_to_null=True)
            for n, end in enumerate(("", "_low", "_high"))
        ),
        *("ks_distance", "exponential_p_value", "is_exponential_rejected"),
        pl.Series("note", notes, dtype=pl.String),
    )


def curve_table(fits: pl.DataFrame, keys: list[str]) -> pl.DataFrame:
    """F(t) of every model with its band. A long Kaplan-Meier curve is thinned; each point is exact."""
    names = ("time", "f", "f_low", "f_high", "at_risk")
    parts = [_points({}, keys, dict.fromkeys(names, np.empty(0)))]
    for row in fits.filter(pl.col("problem").is_null()).iter_rows(named=True):
        if row["model"] == "kaplan_meier":
            steps = steps_of(row)
            # Evenly in probability, and closely in both tails, where a probability plot spreads out.
            tail = np.geomspace(1, steps.time.size, _POINTS // 2)
            ranks = np.concatenate(
                [np.linspace(1, steps.time.size, _POINTS), tail, steps.time.size + 1 - tail]
            )
            kept = np.unique(ranks.round().astype(int)) - 1
            parts.append(_points(row, keys, {name: getattr(steps, name)[kept] for name in names}))
        else:
            curve = curve_of(row)
            times = _times(row)
            values = (times, curve.cdf(times), *curve.chance_interval(0, times), np.full(times.size, np.nan))
            parts.append(_points(row, keys, dict(zip(names, values, strict=True))))
    return pl.concat(parts)


def hazard_table(fits: pl.DataFrame, keys: list[str]) -> pl.DataFrame:
    """The observed hazard in bands of age, and each model's at points (time_from equals time_to)."""
    names = ("time_from", "time_to", "hazard", "hazard_low", "hazard_high")
    parts = [_points({}, keys, dict.fromkeys(names, np.empty(0)))]
    for row in fits.filter(pl.col("problem").is_null()).iter_rows(named=True):
        if row["model"] == "kaplan_meier":
            parts.append(
                _points(row | {"model": "observed"}, keys, {name: np.array(row[name]) for name in names})
            )
        else:
            curve = curve_of(row)
            times = _times(row)
            bounds = curve.interval(lambda moved, times=times: moved.hazard(times))  # type: ignore[misc]
            values = (times, times, curve.hazard(times), *bounds)
            parts.append(_points(row, keys, dict(zip(names, values, strict=True))))
    return pl.concat(parts)


def _times(row: dict[str, Any]) -> Floats:
    """Points that serve a linear and a logarithmic axis alike, over the ages that the data reach."""
    first, last = row["first_failure"], row["last_time"]
    return np.union1d(np.geomspace(first, last, _POINTS // 2), np.linspace(0, last, _POINTS // 2)[1:-1])


def _points(row: dict[str, Any], keys: list[str], columns: dict[str, Floats]) -> pl.DataFrame:
    table = pl.DataFrame(
        {name: np.where(np.isfinite(values), values, np.nan) for name, values in columns.items()}
    )
    labels = {name: pl.lit(row.get(name), pl.String) for name in (*keys, "model")}
    table = table.fill_nan(None).with_columns(**labels, is_chosen=pl.lit(row.get("is_chosen"), pl.Boolean))
    return table.select(*labels, "is_chosen", *columns)


def _f_at(row: dict[str, Any], at: float | None) -> tuple[Any, Any, Any]:
    if at is None or row["problem"]:
        return np.nan, np.nan, np.nan
    if row["model"] == "kaplan_meier":
        return steps_of(row).at(at)
    return curve_of(row).cdf(at), *curve_of(row).chance_interval(0, at)


def _notes(row: dict[str, Any], at: float | None, fewest: int) -> Iterator[str]:
    is_steps = row["model"] == "kaplan_meier"
    if row["problem"] == "too_few":
        yield _("No curve: {count} completed spells, and {fewest} are needed.").format(
            count=row["events"], fewest=fewest
        )
        if row["rate_high"] is not None:
            yield _("These spells alone bound a constant rate at {rate} per unit of time.").format(
                rate=f"{row['rate_high']:.2g}"
            )
    elif row["problem"] == "failed":
        yield _("No curve: the fit failed.")
    elif row["problem"]:
        yield _("No curve: these durations do not determine it.")
    elif is_steps:
        if row["first_time"] > 0:
            yield _("Drawn for those that lasted to {age}.").format(age=f"{row['first_time']:.4g}")
        if row["events_left_out"]:
            yield _("Failures left out, with too few at risk: {count}.").format(count=row["events_left_out"])
        if at is not None and np.isnan(steps_of(row).at(at)[0]):
            yield _("The data do not reach the time asked for.")
    else:
        if row["is_chosen"] and row["is_poor_fit"]:
            yield _("The best of the four, but a poor fit: prefer Kaplan-Meier.")
        if row["model"] == "exponential" and row["is_exponential_rejected"]:
            yield _("Rejected: the constant rate that Markov models assume does not hold.")
        if row["mean"] is None:
            yield _("Its tail is too long to have a mean.")
        if at is not None and at > row["last_time"]:
            yield _("F(t) is extrapolated past the data.")
        elif row["is_chosen"] and (row["median"] or np.inf) > row["last_time"]:
            yield _("Median and mean are extrapolated past the data.")
    if is_steps:
        yield from (_(note).format(count=row[name]) for name, note in _LEFT_OUT_NOTES.items() if row[name])
