from pathlib import Path
from typing import Annotated

import typer

from gridrel.cli import options
from gridrel.cli.output import open_workspace, print_frame
from gridrel.model.errors import UsageError


def stability(
    case: Annotated[Path, typer.Argument(metavar="CASE", help="A MATPOWER case, a .m file.")],
    machines: Annotated[
        Path, typer.Option(metavar="FILE", help="machine, bus, base_mva, H_s, xd_prime_pu, D_pu.")
    ],
    frequency_hz: Annotated[float, typer.Option(metavar="F", help="50 or 60.")],
    fault_bus: Annotated[
        int | None, typer.Option(metavar="B", help="Where the three-phase fault is.")
    ] = None,
    branches: Annotated[
        list[str] | None, typer.Option("--open", metavar="A-B", help="A branch opened at clearing; repeats.")
    ] = None,
    clearing_s: Annotated[
        float | None, typer.Option(metavar="S", help="Also judge this clearing time.")
    ] = None,
    dispatch: Annotated[
        list[str] | None, typer.Option(metavar="NAME=MW", help="A machine's output; repeats.")
    ] = None,
    trip: Annotated[
        str | None, typer.Option(metavar="NAME", help="The machine that automation trips.")
    ] = None,
    unload: Annotated[str | None, typer.Option(metavar="NAME", help="The machine that it unloads.")] = None,
    fraction: Annotated[
        float | None, typer.Option(metavar="X", help="Share of its power taken away.")
    ] = None,
    delay_s: Annotated[float | None, typer.Option(metavar="S", help="From clearing to the action.")] = None,
    duration_s: Annotated[float, typer.Option(metavar="S", help="How long a run lasts.")] = 5,
    show: options.ShowOption = None,
    output_format: options.FormatOption = options.Format.table,
    workspace: options.WorkspaceOption = options.HERE,
) -> None:
    """The critical clearing time of a fault, for classical machines.

    \b
    --show swing  rotor angles over time, by default at the critical time
    --show scan   the verdict at each millisecond of clearing time
    --show flow   the power flow before the fault

    \b
    gridrel stability case.m --machines machines.csv --frequency-hz 50 --fault-bus 7 --open 5-7
    gridrel stability case.m --machines machines.csv --frequency-hz 50 --open 5-7 --trip G2 --delay-s 0.1
    """
    frame = open_workspace(workspace).stability(
        case, machines=machines, frequency_hz=frequency_hz, fault_bus=fault_bus, open=branches or (),
        clearing_s=clearing_s, dispatch_mw=dict(map(_output, dispatch or ())), trip=trip, unload=unload,
        fraction=fraction, delay_s=delay_s, duration_s=duration_s, show=show,
    )  # fmt: skip
    print_frame(frame, output_format)


def _output(text: str) -> tuple[str, float]:
    name, _, mw = text.rpartition("=")
    try:
        return name, float(mw)
    except ValueError as error:
        raise UsageError(f"'{text}' is not a machine's output. Write it as G2=190.") from error
