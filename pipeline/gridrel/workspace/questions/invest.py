"""Which remedy pays?"""

import os
from pathlib import Path

import polars as pl

from gridrel.calculators.damage.measure import Measure
from gridrel.model.errors import MissingDataError, check_choice
from gridrel.model.language import _
from gridrel.model.toml_file import read_toml
from gridrel.workspace.context import Context
from gridrel.workspace.damage.measures import cases, flow_rows, sensitivity_rows, summary_row

_DETAILS = {"flows": flow_rows, "sensitivity": sensitivity_rows}
_TEXT = ("measure", "file", "input", "note")


def invest(workspace: Context, *files: str | os.PathLike[str], show: str | None = None) -> pl.DataFrame:
    """Measures ranked by NPV. Give files or folders; with none, those in studies/measures.

    `show` is "flows" (a row a year) or "sensitivity" (the NPV as each input moves).
    """
    if show is not None:
        check_choice("show", show, _DETAILS)
    measures = {path: read_toml(path, Measure) for path in _measure_files(workspace, files)}
    if any(measure.is_derived for measure in measures.values()) and workspace.has_data:
        return workspace.kept("invest", (measures, show), lambda: _table(workspace, measures, show))
    return _table(workspace, measures, show)


def _table(workspace: Context, measures: dict[Path, Measure], show: str | None) -> pl.DataFrame:
    ranked = sorted(
        cases(workspace, measures), key=lambda case: (case.costs - case.benefits) @ case.discounts
    )
    rows = [
        {"rank": rank} | row
        for rank, case in enumerate(ranked, 1)
        for row in (_DETAILS[show](case) if show else [summary_row(workspace, case)])
    ]
    types = dict.fromkeys(_TEXT, pl.String) | dict.fromkeys(("rank", "year"), pl.Int64)
    table = pl.DataFrame(rows, schema=pl.Schema({name: types.get(name, pl.Float64) for name in rows[0]}))
    currency = pl.lit(workspace.settings.costs.currency, pl.String).alias("currency")
    return table.select(pl.exclude("note"), currency, pl.col("^note$"))


def _measure_files(workspace: Context, files: tuple[str | os.PathLike[str], ...]) -> list[Path]:
    usual = workspace.path / "studies" / "measures"
    found = []
    for path in [Path(file).expanduser() for file in files] or [usual]:
        inside = sorted(path.glob("*.toml")) if path.is_dir() or not files else [path]
        if not inside:
            problem = _(
                "There are no measures in {folder}. Put a .toml file there for each, with discount_rate, "
                "yearly costs, and either yearly benefits or a failure_rate_cut or repair_time_cut."
            )
            raise MissingDataError(problem.format(folder=path if files else "studies/measures"))
        found += inside
    return found
