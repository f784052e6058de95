import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame, say

if TYPE_CHECKING:
    import polars as pl

_BRIEF = (
    "units", "capacity_mw", "peak_mw", "reserve_mw", "reliability", "undersupply_mwh", "target_reliability",
    "required_reserve_mw", "lole_days", "lolh_h", "eens_mwh", "lolf", "duration_h", "target_lole_days",
    "firm_to_add_mw", "cvar_mwh",
)  # fmt: skip


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, show_default=False)


def reserve(
    units: Annotated[Path | None, _option("FILE", "A table of units, in place of the workspace's.")] = None,
    demand: Annotated[Path | None, _option("FILE", "Hourly demand, in place of what is loaded.")] = None,
    reserve_mw: Annotated[float | None, _option("MW", "Capacity above the peak load.")] = None,
    utilisation: Annotated[float | None, _option("K", "Scales the undersupply; 1 by default.")] = None,
    target_reliability: Annotated[
        float | None, _option("P", "Find the reserve for it; 0.99 by default.")
    ] = None,
    target_lole_days: Annotated[float | None, _option("D", "Find the reserve for this LOLE a year.")] = None,
    load_uncertainty: Annotated[float | None, _option("SHARE", "Standard deviation of the load.")] = None,
    unit_model: Annotated[str | None, _option("NAME", "multi_state, two_state or observed.")] = None,
    load_growth: Annotated[float, _option("SHARE", "What if load grew by this share?")] = 0.0,
    without: Annotated[
        list[str] | None, _option("NAME", "What if this unit or class were out? Repeats.")
    ] = None,
    add_mw: Annotated[list[float] | None, _option("MW", "What if this unit were added? Repeats.")] = None,
    add_outage_rate: Annotated[float | None, _option("P", "Of added units; by default the fleet's.")] = None,
    of: Annotated[list[str] | None, _option("NAME", "The unit or class for --show elcc; repeats.")] = None,
    simulate: Annotated[int | None, _option("YEARS", "Also simulate so many years.")] = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same simulation.")] = 0,
    show: options.ShowOption = None,
    start: options.FromOption = None,
    end: options.ToOption = None,
    classes: options.ClassOption = None,
    plants: options.PlantOption = None,
    assets: options.AssetOption = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """The reserve needed, and the energy that will go unserved.

    \b
    gridrel reserve --reserve-mw 1200 --target-reliability 0.999
    gridrel reserve --units units.csv --demand load.csv --simulate 5000
    gridrel reserve --show sizing

    \b
    Detail tables:
      table, curve       the outage table; reliability and undersupply by reserve
      units              how each asset was counted
      units_out          hours with each number of units out
      reserve_units      what each further reserve unit would produce
      sizing             rule of thumb, targets and least cost, side by side
      monthly, hourly    loss of load by month, and by hour of the day
      outlook            the next twelve months, with their planned outages
      elcc               the load that each class carries
      events             the size and length of simulated shortfalls
      check, exceedance  the models against the log
      trend              each month's risk, as known at its end
    """
    frame = open_workspace(workspace).reserve(
        units=units,
        demand=demand,
        reserve_mw=reserve_mw,
        utilisation=utilisation,
        target_reliability=target_reliability,
        target_lole_days=target_lole_days,
        load_uncertainty=load_uncertainty,
        unit_model=unit_model,
        load_growth=load_growth,
        without=without,
        add_mw=add_mw,
        add_outage_rate=add_outage_rate,
        of=of,
        simulate=simulate,
        seed=seed,
        start=start,
        end=end,
        classes=classes,
        plants=plants,
        assets=assets,
        show=show,
    )
    if output_format is not options.Format.table:
        print_frame(frame, output_format)
    elif show is None:
        print_frame(_down_the_page(frame), output_format)
        if frame["reliability_low"].count() or simulate:
            say("In brackets: the 95% interval from the fitted rates. After ±: one standard error.")
    else:
        print_frame(frame, output_format, brief=[name for name in frame.columns if frame[name].count()])


def _down_the_page(frame: "pl.DataFrame") -> "pl.DataFrame":
    """The answer is too wide for a terminal: a line for each figure, and a column for each model."""
    import polars as pl

    names = [name for name in _BRIEF if name in frame.columns and frame[name].count()]
    columns = {
        row["model"] if row["method"] == "exact" else row["method"]: [_cell(row, name) for name in names]
        for row in frame.iter_rows(named=True)
    }
    return pl.DataFrame({"figure": names, **columns})


def _cell(row: dict[str, Any], name: str) -> str | None:
    value, low, high, error = (row.get(name + suffix) for suffix in ("", "_low", "_high", "_se"))
    if value is None:
        return None
    if name == "duration_h":
        return f"{value:.3g}"
    if error is not None:
        return f"{_number(value, error)} ± {_number(error, error)}"
    if low is None or high is None or low == high:
        return f"{round(value, 3):,.12g}" if name.endswith("_mw") else _number(value, 0)
    return f"{_number(value, high - low)} ({_number(low, high - low)} to {_number(high, high - low)})"


def _number(value: float, doubt: float) -> str:
    """To the second digit of the doubt, or to six digits; never so short as to pass for 0 or 1."""
    if value == round(value) and abs(value) <= 1:
        return f"{value:g}"
    if abs(value) < 1e-6:
        return f"{value:.2g}"
    decimals = 1 - math.floor(math.log10(doubt)) if doubt else 5 - math.floor(math.log10(abs(value)))
    nearest = min(abs(value), 1 - value) if 0.99 < value < 1 else abs(value)
    decimals = min(max(decimals, 1 - math.floor(math.log10(nearest))), 15)
    text = f"{round(value, decimals):,.{max(decimals, 0)}f}"
    return text.rstrip("0").rstrip(".") if not doubt and "." in text else text
