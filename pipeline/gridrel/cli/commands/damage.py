from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame

if TYPE_CHECKING:
    import polars as pl

_BRIEF = (
    "event_key", "asset_id", "start", "component", "cause", "month", "failures", "lost_mwh",
    "undersupply_cost", "fuel_cost", "repair_cost", "start_cost", "total_cost", "currency",
)  # fmt: skip


class Grouping(StrEnum):
    event = "event"
    asset = "asset"
    component = "component"
    cause = "cause"
    asset_class = "class"
    plant = "plant"
    fleet = "fleet"


def damage(
    by: Annotated[
        Grouping | None, typer.Option(help="What a row stands for: an asset, or in a forecast the fleet.")
    ] = None,
    monthly: options.MonthlyOption = False,
    types: Annotated[
        list[str] | None,
        typer.Option(
            "--type", metavar="TYPE", help="forced (the default), maintenance, planned or unstated; repeats."
        ),
    ] = None,
    start: options.FromOption = None,
    end: options.ToOption = None,
    classes: options.ClassOption = None,
    plants: options.PlantOption = None,
    assets: options.AssetOption = None,
    limit: Annotated[int | None, typer.Option(metavar="N", help="Only the N costliest rows.")] = None,
    show: options.ShowOption = None,
    event_id: Annotated[
        str | None, typer.Option(metavar="ID", help="Show the working of this event of the log.")
    ] = None,
    event_key: Annotated[
        int | None, typer.Option("--event", metavar="KEY", help="The same, by the key that --by event lists.")
    ] = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """What forced outages and deratings cost, at the prices in gridrel.toml.

    \b
    --show working     one event's formulas, inputs and source row
    --show partial     coefficients of partial failure, efficiency, delivery against contracts
    --show subsystems  each component's readiness, and the unit's
    --show forecast    next year's damage: expected, P50, P90 and CVaR
    --show trend       that forecast as it stood at each month's end

    \b
    gridrel damage --show forecast --by plant
    gridrel damage --by cause --from 2024
    gridrel damage --by fleet --monthly --format csv
    """
    frame = open_workspace(workspace).damage(
        by=by.value if by else None,
        monthly=monthly,
        types=types,
        start=start,
        end=end,
        classes=classes,
        plants=plants,
        assets=assets,
        limit=limit,
        show=show,
        event_id=event_id,
        event_key=event_key,
    )
    if output_format is not options.Format.table:
        print_frame(frame, output_format)
    elif "formula" in frame:
        _print_working(frame)
    elif "expected_cost" in frame:
        _print_forecast(frame)
    else:
        print_frame(
            frame, output_format, brief=(frame.columns[0], *_BRIEF) if "total_cost" in frame else None
        )


def _print_working(working: "pl.DataFrame") -> None:
    """Formulas are too long for columns, so each term gets lines of its own."""
    from gridrel.cli.text_table import printable

    first = working.row(0, named=True)
    place = ", ".join(filter(None, (first["file"], first["sheet"], f"row {first['row_number']}")))
    print(printable(f"{first['asset_id']}, event key {first['event_key']}: {place}"))
    for term in working.iter_rows(named=True):
        cost = term["note"] or f"{term['cost']:,.2f} {term['currency'] or ''}".strip()
        if term["part"] is None:
            print(cost)
        else:
            print(printable(f"\n{term['part']}, from {term['day']}: {cost}", keep="\n"))
            print(f"  {term['formula']}\n  {term['inputs']}")


def _print_forecast(forecast: "pl.DataFrame") -> None:
    """Only the digits that a forecast earns, and money in place of energy where there is any."""
    import polars as pl

    other_unit = "_mwh" if forecast["expected_cost"].count() else "_cost"
    brief = [name for name in forecast.columns if name == "expected_mwh" or not name.endswith(other_unit)]
    rounded = forecast.with_columns(pl.col("^(expected|p50|p90|cvar)_.*$").round_sig_figs(3))
    print_frame(rounded, options.Format.table, brief=brief)
