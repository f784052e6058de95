"""The study, simulated."""

import numpy as np
import polars as pl

from gridrel.calculators.reserve.demand import Demand
from gridrel.calculators.reserve.fleet import HOURS_PER_YEAR
from gridrel.calculators.reserve.outage_draws import Quantile
from gridrel.calculators.reserve.simulation import Simulated, simulate
from gridrel.model.errors import GridrelError, UsageError
from gridrel.model.language import _
from gridrel.workspace.reserve.frames import Figures, frame_of
from gridrel.workspace.reserve.study import Study

_FEW_YEARS_WITH_LOSS = 30
_QUANTILES = (0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 1.0)
# Figures that the exact rows do not have.
_OWN = ("loss_days", "interrupted_mwh", "cvar_mwh")


def simulated_figures(study: Study) -> Figures:
    """What a simulation puts in place of the exact row's figures, each with its standard error."""
    result = _run(study)
    means = {name: (result.mean(name), result.standard_error(name)) for name in result.yearly if study.demand}
    energy_share = 1.0 if study.demand else study.settings.utilisation
    if study.demand is None:
        hours, error = result.mean("lolh_h"), result.standard_error("lolh_h")
        means["reliability"] = (1 - hours / HOURS_PER_YEAR, error / HOURS_PER_YEAR)
        means["undersupply_mwh"] = (
            result.mean("eens_mwh") * energy_share,
            result.standard_error("eens_mwh") * energy_share,
        )
        means["lolf"] = (result.mean("lolf"), result.standard_error("lolf"))
    cvar_mwh, cvar_error = result.cvar_mwh()
    means["cvar_mwh"] = (cvar_mwh * energy_share, cvar_error * energy_share)
    figures: Figures = {"method": "simulation", "years": study.request.simulate, "seed": study.request.seed}
    for name, (mean, error) in means.items():
        figures |= (
            {name: mean, f"{name}_low": None, f"{name}_high": None} if name not in _OWN else {name: mean}
        )
        figures[f"{name}_se"] = error
    events = result.mean("lolf")
    return figures | {
        "duration_h": result.mean("lolh_h") / events if events else None,
        "duration_h_low": None,
        "duration_h_high": None,
        "note": _(
            "Figures with a standard error (_se), and the mean duration, are simulated; the others are exact."
        ),
    }


def event_distribution(study: Study) -> pl.DataFrame:
    """Quantiles of the length, depth and energy of a shortfall, and of a year's unserved energy."""
    if study.request.simulate is None:
        raise UsageError("The events are those of a simulation. Add --simulate YEARS.")
    result = _run(study)
    columns = result.events | {"yearly_unserved_mwh": result.yearly["eens_mwh"]}
    return frame_of(
        [
            {"quantile": level, "shortfalls": len(result.events["duration_h"])}
            | {
                name: float(np.quantile(values, level)) if len(values) else None
                for name, values in columns.items()
            }
            for level in _QUANTILES
        ]
    )


def _run(study: Study) -> Simulated:
    request, settings, years = study.request, study.settings, study.request.simulate or 0
    if study.log is not None and settings.unit_model == "observed":
        raise GridrelError(
            _("The observed unit model has no repair times to simulate. Choose another unit model.")
        )
    result = simulate(
        study.fleet,
        study.demand or Demand(np.full(HOURS_PER_YEAR, study.capacity_mw - study.reserve_mw)),
        years,
        seed=request.seed,
        firm_mw=study.credit_mw - study.independent.supply.net_maintenance_mw(),
        repair_shapes=_repair_shapes(study),
        storage=settings.storage,
        interruptible=settings.interruptible,
    )
    with_loss = np.count_nonzero(result.yearly["lolh_h"])
    if with_loss < _FEW_YEARS_WITH_LOSS:
        study.workspace.notify(
            _(
                "Simulated years with any shortfall: {count} of {years}. That is too few to trust the "
                "figures "
                "or their standard errors; simulate more years."
            ).format(count=with_loss, years=years)
        )
    return result


def _repair_shapes(study: Study) -> dict[str, Quantile]:
    if study.log is None:
        return {}
    from gridrel.workspace.statistics.curves import chosen_curves

    curves, classes = (
        chosen_curves(study.workspace, clock="repair", finite_variance=True),
        set(study.fleet.classes),
    )
    return {name: curve.quantile for name, curve in sorted(curves.items()) if name in classes}
