"""How available is a unit or station with this scheme?"""

import math
import os

import polars as pl

from gridrel.model.errors import UsageError, check_choice
from gridrel.model.language import _
from gridrel.model.scheme import Scheme
from gridrel.model.scheme_file import HOURS_A_YEAR
from gridrel.workspace.context import Context
from gridrel.workspace.schemes.files import read_schemes, scheme_paths
from gridrel.workspace.schemes.tables import TABLES, Request, scheme_table

_LONGEST_MISSION_H = 1e9
_MOST_CUT_SETS = 1_000_000


def scheme(
    workspace: Context,
    *files: str | os.PathLike[str],
    mission_time_h: float = HOURS_A_YEAR,
    steady: bool = False,
    top: str | None = None,
    limit: int = 100,
    element: str | None = None,
    failure_factor: float = 1,
    repair_time_factor: float = 1,
    show: str | None = None,
) -> pl.DataFrame:
    """A row for each scheme and method, `mission_time_h` after start-up or, if `steady`, in the long run.

    Give TOML or Open-PSA files, folders, or names of schemes; with none, all in studies/schemes.
    `show` is "compare", "cut_sets" (the likeliest `limit`), "importance", "power", "curve", "blocks",
    "elements", "structure", "tree", or "what_if", which is also what naming an `element` shows.
    """
    show = show or ("methods" if element is None else "what_if")
    request = Request(
        math.inf if steady else mission_time_h, show, limit, element, failure_factor, repair_time_factor
    )
    _check(request, mission_time_h)
    groups = scheme_paths(workspace, files)
    if steady and any(path.suffix.lower() == ".xml" for paths in groups for path in paths):
        raise UsageError(_("An Open-PSA tree has no steady state. Give a mission time instead."))
    tables = []
    for found in read_schemes(workspace, groups, mission_time_h, top):
        laws = found.elements.values()

        def compute(found: Scheme = found) -> pl.DataFrame:
            return scheme_table(workspace, found, request)

        # A scheme that takes nothing from the log must not need the warehouse, even as a cache.
        is_kept = any(law.fitted_to for law in laws) and not any(law.probability for law in laws)
        tables.append(workspace.kept("scheme", (found, request), compute) if is_kept else compute())
    return pl.concat(tables, how="vertical_relaxed")


def _check(request: Request, mission_time_h: float) -> None:
    check_choice("show", request.show, TABLES)
    for name, value, low, high in (
        ("mission_time_h", mission_time_h, 0, _LONGEST_MISSION_H),
        ("limit", request.limit, 1, _MOST_CUT_SETS),
        ("failure_factor", request.failure_factor, 0, 1e6),
        ("repair_time_factor", request.repair_time_factor, 1e-6, 1e6),
    ):
        if not low <= value <= high:
            problem = _("{name} is {value:g}, but must be from {low:g} to {high:g}.")
            raise UsageError(problem.format(name=name, value=value, low=low, high=high))
    is_changed = request.element is not None or request.failure_factor != 1 or request.repair_time_factor != 1
    if (request.show == "what_if" and request.element is None) or (request.show != "what_if" and is_changed):
        raise UsageError(_("A what-if needs an element, and shows only its own table."))
