"""A predicted level of MW out, held against the hours that followed."""

from collections.abc import Mapping

import numpy as np
import polars as pl

from gridrel.calculators.reserve.grid import round_step_mw
from gridrel.calculators.reserve.outage_table import OutageTable
from gridrel.model.arrays import Floats

_ROUNDING_MW = 1e-6


def is_passed(level_mw: float | Floats, out_mw: Floats) -> Floats:
    return (out_mw > level_mw + _ROUNDING_MW).astype(float)


def pinball_loss_mw(level_mw: float | Floats, out_mw: Floats, reliability: float) -> float:
    """The mean quantile loss, which is least for the true level: lower is better."""
    error = out_mw - level_mw
    return float(np.maximum(reliability * error, (reliability - 1) * error).mean())


def observed_level_mw(out_mw: Floats, reliability: float) -> float:
    """The least MW that covered at least that share of the hours."""
    return float(np.quantile(out_mw, reliability, method="inverted_cdf"))


def observed_exceedance(out_mw: Floats, levels_mw: Floats) -> Floats:
    return 1 - np.searchsorted(np.sort(out_mw), levels_mw + _ROUNDING_MW, side="right") / len(out_mw)


def level_scores(level_mw: float | Floats, out_mw: Floats, reliability: float) -> dict[str, float]:
    passed = is_passed(level_mw, out_mw)
    return {
        "target_reliability": reliability,
        "level_mw": float(np.mean(level_mw)),
        "expected_share": round(1 - reliability, 12),
        "exceedance_share": float(passed.mean()),
        "episodes": int((np.diff(passed, prepend=0) > 0).sum()),
        "pinball_loss_mw": pinball_loss_mw(level_mw, out_mw, reliability),
        "hours": len(out_mw),
    }


def exceedance_curves(out_mw: Floats, tables: Mapping[str, OutageTable]) -> pl.DataFrame:
    """The share of hours with more than each level out: in the log, and by each model."""
    reach_mw = max(float(out_mw.max()), tables["independent"].required_reserve_mw(0.9999), 1e-3) * 1.05
    levels_mw = np.arange(0, reach_mw, round_step_mw(reach_mw / 200)).round(6).astype(float)
    shares = {"log": observed_exceedance(out_mw, levels_mw)} | {
        model: table.exceedance(levels_mw) for model, table in tables.items()
    }
    return pl.concat(
        pl.DataFrame({"model": model, "out_mw": levels_mw, "exceedance": share})
        for model, share in shares.items()
    )
