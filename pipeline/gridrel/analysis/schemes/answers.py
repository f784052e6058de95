"""The rows of the tables of `scheme`, and what to say beside them."""

import math
from collections.abc import Callable
from typing import Any

import polars as pl

from gridrel.analysis.core.context import Context
from gridrel.analysis.schemes.files import read_schemes
from gridrel.analysis.schemes.questions import SchemeQuestion
from gridrel.calculators.schemes import details
from gridrel.calculators.schemes.methods import METHODS, method_row
from gridrel.calculators.schemes.solution import Solution
from gridrel.calculators.schemes.what_if import variants
from gridrel.model.messages import Message

Caveat = Callable[[Solution, SchemeQuestion], Message | None]


def of_each_scheme(
    rows: Callable[[Solution, SchemeQuestion], Any], *caveats: Caveat
) -> Callable[[Context, SchemeQuestion], pl.DataFrame]:
    """`rows` gives one scheme's table, as a frame, a list of rows or a dictionary of columns."""

    def compute(context: Context, asked: SchemeQuestion) -> pl.DataFrame:
        tables = []
        for scheme in read_schemes(context, asked):
            solution = Solution(scheme, math.inf if asked.steady else asked.mission_time_h)
            notices = filter(None, (caveat(solution, asked) for caveat in caveats))
            context.notify(
                details.unused_parts(solution), *(each.at(solution.logic.where) for each in notices)
            )
            if (table := pl.DataFrame(rows(solution, asked), infer_schema_length=None)).height:
                tables.append(table.with_columns(scheme=pl.lit(scheme.name)))
        return pl.concat(tables or [pl.DataFrame()], how="diagonal_relaxed")

    return compute


def unsettled(solution: Solution, _asked: SchemeQuestion) -> Message | None:
    is_moving = solution.is_repairable and not solution.is_settled
    return Message("not_settled", hours=solution.time_h) if is_moving else None


def cut_sets_left_out(solution: Solution, asked: SchemeQuestion) -> Message | None:
    count = solution.cut_sets.count
    return Message("more_cut_sets", limit=asked.limit, count=count) if count > asked.limit else None


def no_markov(solution: Solution, _asked: SchemeQuestion) -> Message | None:
    return (
        solution.markov.at("Markov") if solution.is_dynamic and isinstance(solution.markov, Message) else None
    )


def no_power(solution: Solution, _asked: SchemeQuestion) -> Message | None:
    return solution.power if solution.scheme.capacities_mw and isinstance(solution.power, Message) else None


def contract_out_of_reach(solution: Solution, _asked: SchemeQuestion | None = None) -> Message | None:
    power = solution.power
    is_short = (
        solution.scheme.delivery
        and not isinstance(power, Message)
        and solution.yearly_shortfalls_mwh(power)[0]
    )
    return Message("contract_out_of_reach") if is_short else None


def method_rows(solution: Solution, _asked: SchemeQuestion) -> list[dict[str, Any]]:
    rows = {method: method_row(solution, method) for method in METHODS}
    if "availability" in rows["cut_sets"]:
        # A count can pass what a 64-bit integer holds.
        count = solution.cut_sets.count
        for method in ("cut_sets", "fault_tree"):
            rows[method]["cut_sets"] = count if count < 2**63 else float(min(count, 10**308))
    return list(rows.values())


def importance_rows(solution: Solution, _asked: SchemeQuestion) -> pl.DataFrame:
    # Equal elements differ in their last bits, and should go by name.
    order = (pl.col(name).round_sig_figs(9) for name in ("undersupply_share", "fussell_vesely", "birnbaum"))
    return (
        pl.DataFrame(details.importance(solution))
        .fill_nan(None)
        .sort(*order, "element", descending=[True, True, True, False], nulls_last=True)
    )


def what_if_rows(solution: Solution, asked: SchemeQuestion) -> list[dict[str, Any]]:
    cases = variants(solution, str(asked.element), asked.failure_factor, asked.repair_time_factor)
    return [
        {"element": asked.element, "case": case} | method_row(changed, changed.best_method)
        for case, changed in cases.items()
    ]
