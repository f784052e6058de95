from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame

_BRIEF = (
    "asset_class", "plant", "component", "cause", "time_unit", "model", "events", "shape", "scale",
    "b10", "median", "median_low", "median_high", "mean", "delta_aic", "is_chosen",
)  # fmt: skip


class Clock(StrEnum):
    uptime = "uptime"
    repair = "repair"
    life = "life"


class Grouping(StrEnum):
    asset_class = "class"
    plant = "plant"
    component = "component"
    cause = "cause"


def fit(
    clock: Annotated[
        Clock, typer.Option(help="Service hours between failures, repair hours, or years to the end of life.")
    ] = Clock.uptime,
    by: Annotated[Grouping, typer.Option(help="What to fit apart, within a class.")] = Grouping.asset_class,
    at: Annotated[
        float | None, typer.Option(metavar="T", help="Give F(T); T is in the clock's unit.")
    ] = None,
    lifetimes: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Fit this table: time, event, optional entry and count."),
    ] = None,
    start: options.FromOption = None,
    end: options.ToOption = None,
    classes: options.ClassOption = None,
    plants: options.PlantOption = None,
    assets: options.AssetOption = None,
    show: options.ShowOption = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """F(t): Kaplan-Meier and four fitted models.

    \b
    --show curve   points of every curve, with 95% bands
    --show hazard  the observed and the fitted hazard

    \b
    gridrel fit --clock repair --at 24
    gridrel fit --lifetimes transformers.csv --at 40
    """
    frame = open_workspace(workspace).fit(
        clock=clock.value,
        by=by.value,
        at=at,
        lifetimes=lifetimes,
        start=start,
        end=end,
        classes=classes,
        plants=plants,
        assets=assets,
        show=show,
    )
    brief = _BRIEF if at is None else (*_BRIEF, "f_at", "f_at_low", "f_at_high")
    print_frame(frame, output_format, brief=None if show else brief)
