"""How much reserve do we need, and what will go unserved?"""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

import polars as pl

from gridrel.model.errors import UsageError, check_choice
from gridrel.model.selection import Moment, Selection
from gridrel.workspace.context import Context, Names
from gridrel.workspace.reserve import by_time, check, tables
from gridrel.workspace.reserve.answer import answer
from gridrel.workspace.reserve.assumptions import say_model, say_reserve
from gridrel.workspace.reserve.elcc import elcc
from gridrel.workspace.reserve.request import Request
from gridrel.workspace.reserve.simulated import event_distribution
from gridrel.workspace.reserve.sizing import sizing
from gridrel.workspace.reserve.study import Study, open_study
from gridrel.workspace.reserve.trend import trend

_TABLES: dict[str, Callable[[Study], pl.DataFrame]] = {
    "table": tables.probability_table,
    "curve": tables.reserve_curve,
    "units_out": tables.units_out,
    "reserve_units": tables.reserve_units,
    "units": tables.unit_list,
    "sizing": sizing,
    "monthly": by_time.by_month,
    "hourly": by_time.by_hour,
    "outlook": by_time.outlook,
    "elcc": elcc,
    "events": event_distribution,
    "check": check.check,
    "exceedance": check.exceedance,
}


def reserve(
    workspace: Context,
    *,
    units: str | os.PathLike[str] | None = None,
    demand: str | os.PathLike[str] | None = None,
    reserve_mw: float | None = None,
    utilisation: float | None = None,
    target_reliability: float | None = None,
    target_lole_days: float | None = None,
    load_uncertainty: float | None = None,
    unit_model: str | None = None,
    load_growth: float = 0.0,
    without: Names = (),
    add_mw: float | Iterable[float] | None = (),
    add_outage_rate: float | None = None,
    of: Names = (),
    simulate: int | None = None,
    seed: int = 0,
    start: Moment | None = None,
    end: Moment | None = None,
    classes: Names = (),
    plants: Names = (),
    assets: Names = (),
    show: str | None = None,
) -> pl.DataFrame:
    """Reliability, undersupply, the reserve for a target and, with demand, loss of load.

    The first row is the answer. The units are the workspace's, or those of the file `units`.
    """
    if show is not None:
        check_choice("show", show, [*_TABLES, "trend"])
    if unit_model is not None:
        check_choice("unit_model", unit_model, ("multi_state", "two_state", "observed"))
    request = Request(
        units=None if units is None else Path(units),
        demand=None if demand is None else Path(demand),
        reserve_mw=reserve_mw,
        utilisation=utilisation,
        target_reliability=target_reliability,
        target_lole_days=target_lole_days,
        load_uncertainty=load_uncertainty,
        unit_model=unit_model,
        load_growth=load_growth,
        without=_names(without),
        add_mw=(add_mw,) if isinstance(add_mw, int | float) else tuple(add_mw or ()),
        add_outage_rate=add_outage_rate,
        of=_names(of),
        simulate=simulate,
        seed=seed,
        start=start,
        end=end,
    )
    _refuse_what_would_be_ignored(request, show, is_filtered=bool(classes or plants or assets))
    selection = None if units is not None else workspace.select(start, end, classes, plants, assets)
    if units is not None or demand is not None:
        return _table(workspace, request, selection, show)
    return workspace.kept(
        "reserve", (request, selection, show), lambda: _table(workspace, request, selection, show)
    )


def _table(
    workspace: Context, request: Request, selection: Selection | None, show: str | None
) -> pl.DataFrame:
    if show == "trend" and selection is not None:
        return trend(workspace, request, selection)
    study = open_study(workspace, request, selection)
    if show in (None, "sizing", "events"):
        say_reserve(study)
    say_model(study)
    return answer(study) if show is None else _TABLES[show](study)


def _refuse_what_would_be_ignored(request: Request, show: str | None, *, is_filtered: bool) -> None:
    is_about_log = is_filtered or request.start or request.end or request.unit_model or show == "trend"
    if request.units is not None and is_about_log:
        raise UsageError(
            "A table of units has no history: leave out --from, --to, --class, --plant, --asset, "
            "--unit-model and --show trend, or leave out --units."
        )
    if request.is_what_if and show in ("trend", "check", "exceedance"):
        raise UsageError(
            f"The {show} table is of the fleet as it was. Leave out --without, --add-mw and --load-growth."
        )
    if request.simulate is not None and show not in (None, "events"):
        raise UsageError(f"The {show} table is exact. Leave out --simulate, or choose --show events.")
    if request.of and show != "elcc":
        raise UsageError("--of names what to find the ELCC of. Add --show elcc.")


def _names(names: Names) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names or ())
