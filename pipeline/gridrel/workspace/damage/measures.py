"""Measures read from their files, appraised, and tried against errors in their inputs."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from gridrel.calculators.damage.cash_flows import Appraisal, appraise, discount_factors
from gridrel.calculators.damage.distribution import Floats
from gridrel.calculators.damage.efficiency import equivalent_capacity_mw
from gridrel.calculators.damage.measure import Measure
from gridrel.calculators.damage.price_book import fleet_prices
from gridrel.calculators.damage.remedies import chance_avoided_losses_pay, chance_given_benefits_pay
from gridrel.model.errors import GridrelError
from gridrel.model.language import _
from gridrel.workspace.context import Context
from gridrel.workspace.damage.benefits import Benefit, derived_benefit
from gridrel.workspace.damage.outlook import Outlook, outlooks

SWING = 0.2
RATE_SWING = 0.02


@dataclass(frozen=True)
class Case:
    """A measure with its yearly flows worked out."""

    name: str
    path: Path
    measure: Measure
    costs: Floats
    benefits: Floats
    derived: Benefit | None

    @property
    def discounts(self) -> Floats:
        return discount_factors(self.measure.discount_rate, self.measure.years)


def cases(workspace: Context, measures: dict[Path, Measure]) -> Iterator[Case]:
    @cache
    def outlook() -> Outlook:
        return next(outlooks(workspace, workspace.observed.months[-1:]))

    for path, measure in measures.items():
        is_working = np.arange(measure.years) >= measure.first_benefit_year
        try:
            derived = derived_benefit(workspace, measure, outlook()) if measure.is_derived else None
            costs = np.array(measure.costs) + is_working * _upkeep(workspace, measure)
        except GridrelError as error:
            raise type(error)(f"{path.name}: {error}") from error
        benefits = is_working * derived.yearly if derived else np.array(measure.benefits)
        yield Case(measure.name or path.stem, path, measure, costs, benefits.astype(float), derived)


def summary_row(workspace: Context, case: Case) -> dict[str, Any]:
    result = appraise(case.costs, case.benefits, case.measure.discount_rate)
    regained_mwh = case.derived.regained_mwh if case.derived else case.measure.regained_mwh
    capacity_mw, capacity_note = _equivalent_capacity(workspace, case, regained_mwh)
    notes = [*_caveats(result), capacity_note, case.derived.note if case.derived else None]
    return {
        "measure": case.name,
        "npv": result.npv,
        "irr": result.irr,
        "profitability_index": result.profitability_index,
        "payback_years": result.payback_years,
        "chance_pays": _chance(case, result),
        "present_benefits": result.present_benefits,
        "present_costs": result.present_costs,
        "yearly_benefit": case.derived.yearly if case.derived else None,
        "regained_mwh": regained_mwh,
        "equivalent_capacity_mw": capacity_mw,
        "file": case.path.name,
        "note": " ".join(filter(None, notes)) or None,
    }


def flow_rows(case: Case) -> list[dict[str, Any]]:
    present = (case.benefits - case.costs) * case.discounts
    columns = (case.costs, case.benefits, case.discounts, present, np.cumsum(present))
    names = ("cost", "benefit", "discount_factor", "present_value", "running_npv")
    return [
        {"measure": case.name, "year": year} | dict(zip(names, map(float, values), strict=True))
        for year, values in enumerate(zip(*columns, strict=True))
    ]


def sensitivity_rows(case: Case) -> list[dict[str, Any]]:
    """The NPV with one input at a time moved down and up, the widest swing first."""
    rates = np.array(case.measure.discount_rate)
    is_first_year = np.arange(case.costs.size) == 0

    def npv(name: str, sign: int) -> float:
        factor = 1 + sign * SWING
        moved = {"investment": is_first_year, "running_costs": ~is_first_year}.get(name, False)
        costs = case.costs * np.where(moved, factor, 1)
        benefits = case.benefits * (factor if name == "benefits" else 1)
        rate = rates + (sign * RATE_SWING if name == "discount_rate" else 0)
        return float((benefits - costs) @ discount_factors(rate.tolist(), costs.size))

    swings = {"benefits": SWING, "investment": SWING, "running_costs": SWING, "discount_rate": RATE_SWING}
    rows: list[dict[str, Any]] = [
        {"measure": case.name, "input": name, "swing": swing}
        | {"npv_if_lower": npv(name, -1), "npv": npv(name, 0), "npv_if_higher": npv(name, 1)}
        for name, swing in swings.items()
    ]
    return sorted(rows, key=lambda row: -abs(row["npv_if_higher"] - row["npv_if_lower"]))


def _upkeep(workspace: Context, measure: Measure) -> float:
    if not measure.reserve_mw:
        return 0
    upkeep = workspace.settings.costs.reserve_upkeep_per_mw_year
    if upkeep is None:
        raise GridrelError(_("reserve_mw needs reserve_upkeep_per_mw_year under [costs] in gridrel.toml."))
    return upkeep * measure.reserve_mw


def _chance(case: Case, result: Appraisal) -> float | None:
    measure = case.measure
    stakes = (result.present_costs, measure.benefit_uncertainty, measure.cost_uncertainty)
    if case.derived is None:
        return chance_given_benefits_pay(result.present_benefits, *stakes)
    return chance_avoided_losses_pay(
        case.derived.sources, case.discounts[measure.first_benefit_year :], *stakes
    )


def _caveats(result: Appraisal) -> Iterator[str]:
    if not result.rates_of_return:
        yield _("No IRR: the NPV does not cross 0 at any discount rate.")
    elif result.irr is None:
        rates = ", ".join(f"{rate:.1%}" for rate in result.rates_of_return)
        yield _("Several IRRs ({rates}): judge by the NPV.").format(rates=rates)
    elif result.is_borrowing:
        yield _("Money comes in before it goes out, so a high IRR is no merit: judge by the NPV.")
    if result.payback_years is None:
        yield _("Does not pay back within its life.")


def _equivalent_capacity(
    workspace: Context, case: Case, regained_mwh: float | None
) -> tuple[float | None, str | None]:
    """The measure's own figures come first, then its units', or with given benefits the fleet's latest."""
    if regained_mwh is None:
        return None, None
    names = ("hours_of_use", "auxiliary_share", "network_loss")
    usual = case.derived.unit_terms if case.derived else fleet_prices(workspace.settings.costs, date.max)
    terms: dict[str, Any] = {name: usual.get(name) for name in names}
    terms |= case.measure.model_dump(include=set(names), exclude_none=True)
    if missing := [
        name for name, value in terms.items() if value is None or (name != names[0] and value >= 1)
    ]:
        return None, _("Equivalent capacity needs {keys} in the measure's file.").format(
            keys=", ".join(missing)
        )
    return equivalent_capacity_mw(regained_mwh, **terms), None
