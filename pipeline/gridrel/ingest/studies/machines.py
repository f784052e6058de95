"""The machines' dynamic data, matched to a case's generators and put on its base."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import polars as pl

from gridrel.ingest.read import read_table
from gridrel.ingest.studies.matpower import read_case
from gridrel.ingest.studies.tables import check_rows
from gridrel.model.arrays import Integers
from gridrel.model.errors import GridrelError
from gridrel.model.input_columns import InputColumn
from gridrel.model.messages import Message
from gridrel.model.power_system import Complexes, Machines, PowerCase, PowerSystem

_COLUMNS = (
    InputColumn("machine", "text", "The machine's name", is_required=True),
    InputColumn("bus", "integer", "The number of its bus in the case", is_required=True),
    InputColumn("base_mva", "number", "The base of the three figures that follow", is_required=True),
    InputColumn("h_s", "number", "Inertia constant H", is_required=True),
    InputColumn("xd_prime_pu", "number", "Transient reactance", is_required=True),
    InputColumn("d_pu", "number", "Damping; 0 if empty"),
)


def read_system(
    case_path: Path, machines_path: Path, frequency_hz: float, notify: Callable[[Message], None] | None = None
) -> PowerSystem:
    case = read_case(case_path)
    rows = read_table(machines_path, _COLUMNS, notify=notify).with_columns(pl.col("d_pu").fill_null(0))
    generator_buses = case.buses.number[case.generators.bus].tolist()
    check_rows(
        rows,
        machines_path.name,
        {
            **{f"{name} must be above 0": pl.col(name) <= 0 for name in ("base_mva", "h_s", "xd_prime_pu")},
            "d_pu cannot be negative": pl.col("d_pu") < 0,
            "the machine's name is used twice": ~pl.col("machine").str.to_lowercase().is_first_distinct(),
            f"{case.file} has no generator in service at its bus": ~pl.col("bus").is_in(generator_buses),
        },
    )
    if missing := sorted(set(generator_buses) - set(rows["bus"])):
        raise GridrelError(
            f"{machines_path.name}: there is no machine for the generator at bus "
            f"{', '.join(map(str, missing))}. "
            "Add a row, or enter a source that is not a synchronous machine as a negative load in the case."
        )
    if rows.height < 2:
        raise GridrelError(
            f"{machines_path.name}: synchronism takes two machines or more. "
            "Add the rest of the system as a machine of very large H."
        )
    position = {number: index for index, number in enumerate(case.buses.number.tolist())}
    bus = np.array([position[number] for number in rows["bus"]])
    rating = rows["base_mva"].to_numpy() / case.base_mva
    machines = Machines(
        names=tuple(rows["machine"]),
        bus=bus,
        output=_outputs(case, bus, machines_path.name),
        rating=rating,
        inertia_s=rows["h_s"].to_numpy() * rating,
        reactance=rows["xd_prime_pu"].to_numpy() / rating,
        damping=rows["d_pu"].to_numpy() * rating,
    )
    return PowerSystem(case, machines, frequency_hz)


def _outputs(case: PowerCase, machine_bus: Integers, file: str) -> Complexes:
    """One machine stands for all the generators of its bus; several match them in order."""
    outputs = np.zeros(machine_bus.size, complex)
    for bus in np.unique(machine_bus):
        here, scheduled = machine_bus == bus, case.generators.output[case.generators.bus == bus]
        if here.sum() not in (1, scheduled.size):
            raise GridrelError(
                f"{file}: bus {case.buses.number[bus]} has {here.sum()} machines, but "
                f"{scheduled.size} generators "
                "in service in the case. Give one machine for each, or one for them all."
            )
        outputs[here] = scheduled.sum() if here.sum() == 1 else scheduled
    return outputs
