"""Curves fitted to a workspace's spells, kept class by class until data or settings change."""

import logging
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import polars as pl

from gridrel.estimation.curve import Curve
from gridrel.estimation.hazard import observed_hazard
from gridrel.estimation.kaplan_meier import KaplanMeier
from gridrel.estimation.rates import rate_interval
from gridrel.estimation.sample import Sample
from gridrel.model.language import use_language
from gridrel.model.selection import Selection
from gridrel.workspace.context import Context
from gridrel.workspace.statistics.counts import Bound, whole_fleet
from gridrel.workspace.statistics.observed_rates import GROUP_KEYS
from gridrel.workspace.statistics.samples import LEFT_OUT, spells

_log = logging.getLogger(__name__)

_ENDS = ("", "_low", "_high")
_STEPS = ("time", "f", "f_low", "f_high", "at_risk")
_HAZARD = ("time_from", "time_to", "hazard", "hazard_low", "hazard_high")
ESTIMATES = tuple(
    f"{name}{end}" for name in ("shape", "scale", "b10", "median", "mean", "rate") for end in _ENDS
)
_FITS: dict[str, Any] = {
    **dict.fromkeys(("model", "problem"), pl.String),
    **dict.fromkeys(("events", "censored", "zero_length", "events_left_out", "independent_events"), pl.Int64),
    **dict.fromkeys(LEFT_OUT, pl.Int64),
    **dict.fromkeys(ESTIMATES, pl.Float64),
    **dict.fromkeys(
        (
            "aic",
            "delta_aic",
            "ks_distance",
            "exponential_p_value",
            "first_time",
            "first_failure",
            "last_time",
        ),
        pl.Float64,
    ),
    **dict.fromkeys(("is_chosen", "is_poor_fit", "is_exponential_rejected"), pl.Boolean),
    **dict.fromkeys(("covariance", *_STEPS, *_HAZARD), pl.List(pl.Float64)),
}


def fitted_curves(workspace: Context, selection: Selection, clock: str, by: str = "class") -> pl.DataFrame:
    """A row for each group and model. The Kaplan-Meier row holds its steps and the hazard, as lists."""
    keys = GROUP_KEYS[by]
    fewest = workspace.settings.statistics.min_failures

    @cache
    def by_class() -> dict[tuple[Any, ...], tuple[pl.DataFrame, pl.DataFrame]]:
        found = spells(workspace, selection, clock, by)
        rows = found.rows.partition_by("asset_class", as_dict=True)
        groups = found.groups.partition_by("asset_class", as_dict=True)
        return {key: (rows.get(key, found.rows.clear()), groups[key]) for key in groups}

    def fit_class(name: str) -> pl.DataFrame:
        def compute() -> pl.DataFrame:
            workspace.progress(f"Fitting {clock} curves of {name}")
            part = by_class().get((name,))
            return fit_groups(*part, keys, fewest) if part else _as_frame([], keys)

        return workspace.kept("curves", (clock, by, replace(selection, classes=(name,))), compute)

    names = workspace.query("names").filter(pl.col("kind") == "asset_class")["name"].sort()
    with use_language("en"):  # fits hold no text, so one kept copy serves every language
        return pl.concat(fit_class(name) for name in selection.classes or names)


def fit_groups(rows: pl.DataFrame, groups: pl.DataFrame, keys: list[str], fewest: int) -> pl.DataFrame:
    from gridrel.estimation.comparison import compare_models, no_curves  # lifelines takes seconds to import

    parts = rows.partition_by(keys, as_dict=True)
    fitted = []
    for group in groups.sort(keys, nulls_last=True).iter_rows(named=True):
        sample = _sample(parts.get(tuple(group[key] for key in keys), rows.clear()))
        try:
            models, steps = compare_models(sample, fewest)
        except Exception:
            # Whatever one sample does to an optimiser, the other classes still need their curves.
            _log.debug("The fit of %s failed", group, exc_info=True)
            models, steps = no_curves("failed"), None
        counts = {"events": sample.events, "censored": sample.censored, "zero_length": sample.zero_length}
        for model in models:
            if model["model"] == "kaplan_meier" and steps:
                model |= {name: getattr(steps, name).tolist() for name in _STEPS}
                model |= observed_hazard(sample).to_dict(as_series=False)
            elif model["model"] == "exponential" and sample.exposure > 0:
                model |= _constant_rate(sample, model)
            fitted.append({"is_chosen": False} | group | counts | model)
    return _as_frame(fitted, keys)


def chosen_curves(
    workspace: Context,
    clock: str = "uptime",
    finite_variance: bool = False,
    before: Bound = None,
    classes: tuple[str, ...] = (),
) -> dict[str, Curve]:
    """Each class's best curve by AIC. For drawing repairs, ask for one with a finite variance."""
    with workspace.session():
        fits = fitted_curves(
            workspace, replace(whole_fleet(workspace, before=before), classes=classes), clock
        )
    curves: dict[str, Curve] = {}
    for row in fits.drop_nulls("aic").sort("asset_class", "aic").iter_rows(named=True):
        if curve_of(row).has_finite_variance or not finite_variance:
            curves.setdefault(row["asset_class"], curve_of(row))
    return curves


def curve_of(row: dict[str, Any]) -> Curve:
    return Curve(
        row["model"], row["shape"], row["scale"], tuple(row["covariance"]), row["independent_events"]
    )


def steps_of(row: dict[str, Any]) -> KaplanMeier:
    steps = {name: np.array(row[name]) for name in _STEPS}
    return KaplanMeier(
        **steps, start=row["first_time"], end=row["last_time"], events_left_out=row["events_left_out"]
    )


def _sample(rows: pl.DataFrame) -> Sample:
    asset = rows["asset_id"].rank("dense") if "asset_id" in rows else None
    return Sample.of(
        rows["time"], rows["event"], rows["entry"], rows.get_column("count", default=None), asset
    )


def _constant_rate(sample: Sample, exponential: dict[str, Any]) -> dict[str, float]:
    """What can be said even of a sample too thin for a curve."""
    widening = max(exponential["covariance"][0] * sample.events, 1) if "covariance" in exponential else 1
    low, high = rate_interval(sample.events, sample.exposure, widening)
    return {"rate": sample.events / sample.exposure, "rate_low": float(low), "rate_high": float(high)}


def _as_frame(rows: list[dict[str, Any]], keys: list[str]) -> pl.DataFrame:
    schema = dict.fromkeys(keys, pl.String) | _FITS
    return pl.DataFrame({name: [row.get(name) for row in rows] for name in schema}, schema=schema)
