"""Each table of the `scheme` question, for one scheme."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import polars as pl

from gridrel.calculators.schemes import details
from gridrel.calculators.schemes.analysis import Analysis
from gridrel.calculators.schemes.boolean import TooLargeError
from gridrel.calculators.schemes.methods import FIGURES, METHODS, method_row
from gridrel.calculators.schemes.outline import fault_tree_rows, structure_rows
from gridrel.calculators.schemes.what_if import variants
from gridrel.model.formats import number
from gridrel.model.language import _
from gridrel.model.scheme import Scheme
from gridrel.workspace.context import Context

_ESTIMATES = {f"{name}{bound}": pl.Float64 for name in FIGURES for bound in ("", "_low", "_high")}
_TREE = {
    **dict.fromkeys(("block", "part", "form"), pl.String),
    "failures_needed": pl.Int64,
    "importance": pl.Float64,
}
_OUTLINE = {
    **_TREE,
    "capacity_mw": pl.Float64,
    "common_cause": pl.String,
    "link": pl.Int64,
    **dict.fromkeys(("from_node", "to_node"), pl.String),
}
_TEXT = ("element", "elements", "rates_from", "fitted_to")


@dataclass(frozen=True)
class Request:
    time_h: float
    show: str
    limit: int
    element: str | None
    failure_factor: float
    repair_time_factor: float


def scheme_table(workspace: Context, scheme: Scheme, request: Request) -> pl.DataFrame:
    analysis = Analysis(scheme, request.time_h)
    _say_caveats(workspace, analysis, request)
    table = TABLES[request.show](analysis, request).fill_nan(None)
    return table.select(pl.lit(scheme.name).alias("scheme"), pl.all())


def _say_caveats(workspace: Context, analysis: Analysis, request: Request) -> None:
    def say(text: str) -> None:
        workspace.notify(f"{analysis.logic.where}: {text}")

    if warning := details.unused_parts(analysis):
        workspace.notify(warning)
    if request.show in ("structure", "tree", "elements"):
        return
    if analysis.is_repairable and not analysis.is_settled:
        notice = _(
            "{hours:g} h after start-up the scheme has not settled; its long-run availability is lower."
        )
        say(notice.format(hours=request.time_h))
    if request.show in ("cut_sets", "importance"):
        if request.show == "cut_sets" and analysis.cut_sets.count > request.limit:
            notice = _("Only the likeliest {limit} of {count} cut sets are listed.")
            say(notice.format(limit=number(request.limit), count=number(analysis.cut_sets.count)))
        return
    if request.show != "methods" and analysis.is_dynamic and isinstance(analysis.markov, str):
        say(f"{_('Markov')}. {analysis.markov}")
    if request.show != "power" and analysis.scheme.capacities_mw and isinstance(analysis.power, str):
        say(analysis.power)


def _rows(rows: list[dict[str, Any]], *keys: str) -> pl.DataFrame:
    schema = {**dict.fromkeys((*keys, "method"), pl.String), **_ESTIMATES, "note": pl.String}
    return pl.DataFrame(rows, schema=schema)


def _columns(columns: details.Columns) -> pl.DataFrame:
    return pl.DataFrame(columns, schema_overrides={name: pl.String for name in _TEXT if name in columns})


def _methods(analysis: Analysis, request: Request) -> pl.DataFrame:
    table = _rows([method_row(analysis, method) for method in METHODS])
    count = None
    if table["availability"][METHODS.index("cut_sets")] is not None:
        with suppress(TooLargeError):
            count = analysis.cut_sets.count
    # A count can pass what a 64-bit integer holds.
    cell = pl.lit(count, pl.Int64) if count is None or count < 2**63 else pl.lit(float(min(count, 10**308)))
    counts = pl.when(pl.col("method").is_in(["cut_sets", "fault_tree"])).then(cell)
    return table.insert_column(table.get_column_index("failures_per_year"), counts.alias("cut_sets"))


def _summary(analysis: Analysis, request: Request) -> pl.DataFrame:
    return _rows([method_row(analysis, analysis.best_method)])


def _importance(analysis: Analysis, request: Request) -> pl.DataFrame:
    table = _columns(details.importance(analysis)).fill_nan(None)
    order = ("undersupply_share", "fussell_vesely", "birnbaum")
    return table.sort(*order, "element", descending=[True, True, True, False], nulls_last=True)


def _what_if(analysis: Analysis, request: Request) -> pl.DataFrame:
    cases = variants(analysis, str(request.element), request.failure_factor, request.repair_time_factor)
    rows = [
        {"element": request.element, "case": case} | method_row(changed, changed.best_method)
        for case, changed in cases.items()
    ]
    return _rows(rows, "element", "case")


TABLES: dict[str, Callable[[Analysis, Request], pl.DataFrame]] = {
    "methods": _methods,
    "compare": _summary,
    "cut_sets": lambda analysis, request: _columns(details.ranked_cut_sets(analysis, request.limit)),
    "importance": _importance,
    "power": lambda analysis, request: _columns(details.power_distribution(analysis)),
    "curve": lambda analysis, request: _columns(details.start_up_curve(analysis)),
    "blocks": lambda analysis, request: _columns(details.block_availability(analysis)),
    "elements": lambda analysis, request: _columns(details.element_rates(analysis)),
    "what_if": _what_if,
    "structure": lambda analysis, request: pl.DataFrame(structure_rows(analysis), schema=_OUTLINE),
    "tree": lambda analysis, request: pl.DataFrame(fault_tree_rows(analysis), schema=_TREE),
}
