"""λ and μ as the log shows them, with their intervals."""

import numpy as np
import polars as pl

from gridrel.estimation.dispersion import scatter, sparse_scatter, widening
from gridrel.estimation.rates import rate_interval, repair_widening
from gridrel.model.language import _
from gridrel.model.selection import Selection
from gridrel.workspace.context import Context
from gridrel.workspace.statistics.counts import REPAIR_SUMS, asset_counts
from gridrel.workspace.statistics.notes import note_of

GROUP_KEYS = {
    "class": ["asset_class"],
    "asset": ["asset_id", "asset_class", "plant"],
    "plant": ["asset_class", "plant"],
    "component": ["asset_class", "component"],
    "cause": ["asset_class", "cause"],
}
ORIGINS = ("component", "cause")

_HOURS_PER_YEAR = 8760
_SUMMED = ("failures", "repairs", "forced_h", *REPAIR_SUMS)
# A mean of fewer long-tailed repairs than this has often not met the tail yet.
_FEW_REPAIRS = 30


def observed_rates(workspace: Context, selection: Selection, by: str) -> pl.DataFrame:
    def compute() -> pl.DataFrame:
        totals = (_by_origin if by in ORIGINS else _by_assets)(workspace, selection, by)
        return with_rates(totals.sort(GROUP_KEYS[by], nulls_last=True), GROUP_KEYS[by])

    return workspace.kept("rates", (selection, by), compute)


def group_totals(counts: pl.DataFrame, keys: list[str]) -> pl.DataFrame:
    is_measured = pl.col("length_km") > 0
    return counts.group_by(keys).agg(
        pl.col(*_SUMMED, "exposure_h", "momentary").sum(),
        assets=pl.len(),
        measured_failures=pl.col("failures").filter(is_measured).sum(),
        km_h=(pl.col("length_km") * pl.col("exposure_h")).filter(is_measured).sum(),
        failure_scatter=scatter("failures", "exposure_h"),
        repair_scatter=scatter("repairs", "forced_h"),
    )


def _by_assets(workspace: Context, selection: Selection, by: str) -> pl.DataFrame:
    keys = GROUP_KEYS[by]
    counts = asset_counts(workspace, selection)
    totals = group_totals(counts, keys)
    # One asset has no others to differ from, but its failures may still come in bursts.
    alone = counts.filter(pl.len().over(keys) == 1)["asset_id"]
    if alone.is_empty():
        return totals
    if alone.len() < counts.height:
        selection = Selection(selection.start_utc, selection.end_utc, selection.timezone, assets=tuple(alone))
    months = asset_counts(workspace, selection, monthly=True)
    bursts = months.group_by(keys).agg(bursts=scatter("failures", "exposure_h"))
    return totals.join(bursts, on=keys, how="left", nulls_equal=True).with_columns(
        failure_scatter=pl.when(pl.col("assets") == 1).then("bursts").otherwise("failure_scatter")
    )


def _by_origin(workspace: Context, selection: Selection, origin: str) -> pl.DataFrame:
    """Every asset of the class is exposed to each cause, and has each component."""
    exposure = pl.col("exposure_h")
    share = exposure / exposure.sum()
    exposed = asset_counts(workspace, selection).select(
        "asset_id",
        "asset_class",
        share=share.over("asset_class"),
        concentration=(share**2).sum().over("asset_class"),
        exposure_h=exposure.sum().over("asset_class"),
        assets=pl.len().over("asset_class"),
    )
    failures = workspace.query("statistics/failures_by_origin", selection, origin=origin)
    return (
        failures.rename({"origin": origin})
        .join(exposed, on="asset_id")
        .group_by(GROUP_KEYS[origin])
        .agg(
            pl.col(_SUMMED).sum(),
            pl.col("exposure_h", "assets").first(),
            failure_scatter=sparse_scatter("failures", pl.col("share"), pl.col("concentration").first()),
            repair_scatter=scatter("repairs", "forced_h"),
        )
        .with_columns(momentary=pl.lit(None, pl.Int64), measured_failures=0, km_h=0.0)
    )


def with_rates(totals: pl.DataFrame, keys: list[str]) -> pl.DataFrame:
    failure_factor = widening(totals["failure_scatter"])
    repair_factor = np.maximum(repair_widening(totals), widening(totals["repair_scatter"]))
    per_100_km_year = totals["km_h"] / (100 * _HOURS_PER_YEAR)
    table = totals.with_columns(
        *rate_columns("failure_rate_per_h", totals["failures"], totals["exposure_h"], failure_factor),
        *rate_columns("repair_rate_per_h", totals["repairs"], totals["forced_h"], repair_factor),
        *rate_columns(
            "failures_per_100_km_year", totals["measured_failures"], per_100_km_year, failure_factor
        ),
        dispersion=pl.Series(failure_factor),
        repair_dispersion=pl.Series(repair_factor),
    )
    failures, repairs = pl.col("failures"), pl.col("repairs")
    return table.select(
        *keys,
        pl.col("assets").cast(pl.Int64),
        *("failures", "exposure_h", "repairs", "forced_h", "momentary"),
        pl.col("^(failure|repair)_rate_per_h.*$"),
        *mean_time_columns("mtbf_h", "failure_rate_per_h"),
        *mean_time_columns("mttr_h", "repair_rate_per_h"),
        pl.col("^failures_per_100_km_year.*$"),
        "dispersion",
        "repair_dispersion",
        note_of(
            (pl.col("exposure_h") == 0, _("No service hours, so no failure rate.")),
            ((failures == 0) & (pl.col("exposure_h") > 0), _("No failures: read the upper bound of λ.")),
            ((repairs == 0) & (pl.col("forced_h") > 0), _("No repair has ended: read the upper bound of μ.")),
            (pl.col("dispersion") > 1, _("λ's interval is widened for overdispersion.")),
            (pl.col("repair_dispersion") > 1, _("μ's interval is widened: repairs are not exponential.")),
            (
                (pl.col("repair_dispersion") > 1) & (repairs < _FEW_REPAIRS),
                _("With so few repairs it may still be too narrow."),
            ),
        ),
    )


def rate_columns(name: str, counts: pl.Series, exposures: pl.Series, factor: np.ndarray) -> list[pl.Series]:
    """A rate and its 95% bounds; null without exposure."""
    events, hours = counts.to_numpy(), exposures.to_numpy()
    values = (events / np.where(hours > 0, hours, np.nan), *rate_interval(events, hours, factor))
    names = (name, f"{name}_low", f"{name}_high")
    return [pl.Series(*column, nan_to_null=True) for column in zip(names, values, strict=True)]


def mean_time_columns(name: str, rate: str) -> list[pl.Expr]:
    """The reciprocal of a rate and of its bounds; null where the rate is 0."""
    pairs = ((name, rate), (f"{name}_low", f"{rate}_high"), (f"{name}_high", f"{rate}_low"))
    return [pl.when(pl.col(source) > 0).then(1 / pl.col(source)).alias(target) for target, source in pairs]
