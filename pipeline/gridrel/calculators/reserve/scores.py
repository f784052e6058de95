"""A predicted level of MW out, held against the hours that followed."""

import numpy as np

from gridrel.calculators.reserve.fleet import Floats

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
