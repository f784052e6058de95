"""Measures read from their files, with benefits derived from the forecast of the assets that they name."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context
from gridrel.analysis.core.question import Filtered
from gridrel.analysis.core.scope import narrowed, select
from gridrel.analysis.core.table import frame_of
from gridrel.analysis.damage.gaps import notify_gaps, unpriced_parts
from gridrel.analysis.damage.layouts import layout_gain
from gridrel.analysis.damage.ledger import fleet_price_book, slices
from gridrel.analysis.damage.questions import InvestQuestion
from gridrel.analysis.damage.year_ahead import expected_losses
from gridrel.analysis.forecast.as_of import AsOf, as_of_end
from gridrel.analysis.forecast.assets import HAS_RATES, assets_ahead, event_lengths
from gridrel.calculators.damage.cash_flows import Appraisal
from gridrel.calculators.damage.investment import Investment
from gridrel.calculators.damage.partial_failures import equivalent_capacity_mw
from gridrel.calculators.damage.parts import all_gaps
from gridrel.calculators.damage.price_book import fleet_prices
from gridrel.calculators.damage.remedies import avoided, named_part, regaining_units
from gridrel.calculators.forecast.events import IS_NEW
from gridrel.calculators.forecast.loss_sources import loss_sources
from gridrel.model.errors import GridrelError, MissingDataError, errors_at, suggestion
from gridrel.model.measure import Measure
from gridrel.model.messages import Message, encode
from gridrel.model.selection import Selection, name_key
from gridrel.model.toml_file import read_toml

MEASURES_FOLDER = "studies/measures"


@dataclass(frozen=True)
class _Case:
    path: Path
    investment: Investment
    regained_mwh: float | None
    unit_terms: Mapping[str, float | None]  # for the equivalent capacity, where the measure is silent
    notes: Sequence[Message | None] = ()


def measure_summaries(context: Context, asked: InvestQuestion) -> pl.DataFrame:
    return _ranked(context, asked, _summary)


def measure_flows(context: Context, asked: InvestQuestion) -> pl.DataFrame:
    return _ranked(context, asked, lambda case: case.investment.flows())


def measure_sensitivity(context: Context, asked: InvestQuestion) -> pl.DataFrame:
    return _ranked(context, asked, lambda case: case.investment.sensitivity())


def _ranked(context: Context, asked: InvestQuestion, rows: Callable[[_Case], pl.DataFrame]) -> pl.DataFrame:
    cases = []
    measures = {path: read_toml(context.input_file(path), Measure) for path in _files(context, asked.files)}
    for path, measure in measures.items():
        with errors_at(path.name):
            cases.append(_case(context, path, measure))
    cases.sort(key=lambda case: -case.investment.appraisal.npv)
    tables = (
        rows(case).with_columns(rank=rank, measure=pl.lit(case.investment.measure.name or case.path.stem))
        for rank, case in enumerate(cases, 1)
    )
    return pl.concat(tables, how="vertical_relaxed")


def _files(context: Context, given: Sequence[Path]) -> Iterator[Path]:
    for path in given or [context.path / MEASURES_FOLDER]:
        inside = sorted(context.input_file(path).glob("*.toml")) if path.is_dir() or not given else [path]
        if not inside:
            raise MissingDataError(Message("no_measures", folder=str(path) if given else MEASURES_FOLDER))
        yield from inside


def _case(context: Context, path: Path, measure: Measure) -> _Case:
    costs = context.settings.costs
    if measure.reserve_mw and costs.reserve_upkeep_per_mw_year is None:
        raise GridrelError(Message("no_upkeep"))
    investment = Investment(measure, costs.reserve_upkeep_per_mw_year or 0)
    if not measure.is_derived:
        return _Case(path, investment, measure.regained_mwh, fleet_prices(costs, date.max))
    if measure.layout and measure.instead_of:
        gain, notes = layout_gain(context, path.parent, measure.layout, measure.instead_of)
        regained = gain.mwh if gain.mwh > 0 else None
        return _Case(path, replace(investment, gain=gain), regained, fleet_prices(costs, date.max), notes)
    selection = select(
        context, filters=Filtered(classes=measure.classes, plants=measure.plants, assets=measure.assets)
    )
    moment = as_of_end(context, selection)
    losses = _losses_in_scope(context, measure, selection, moment)
    saved = avoided(losses, measure.failure_rate_cut, measure.repair_time_cut)
    notify_gaps(context, gaps := all_gaps(saved))
    sources = loss_sources(saved, event_lengths(context, moment, 12))
    if gaps and not any(source.mean for source in sources):
        raise MissingDataError(Message("benefit_not_priced"))
    units = saved.filter(col("undelivered_mwh") > 0)
    terms = regaining_units(fleet_price_book(context).attach(units.lazy()))
    regained_mwh = float(units["undelivered_mwh"].sum()) or None
    return _Case(path, replace(investment, avoided=sources), regained_mwh, terms, [unpriced_parts(gaps)])


def _losses_in_scope(context: Context, measure: Measure, selection: Selection, moment: AsOf) -> pl.DataFrame:
    if narrowed(assets_ahead(context, [moment], 12)[0], selection).filter(HAS_RATES).is_empty():
        raise MissingDataError(Message("empty_scope"))
    # A measure cannot undo an outage that has begun.
    losses = narrowed(expected_losses(context, [moment], 12)[0], selection).filter(IS_NEW)
    if not (measure.components or measure.causes):
        return losses
    history, is_named = slices(context, selection), pl.lit(True)
    for column, names in (("component", measure.components), ("cause", measure.causes)):
        if names:
            is_named &= col(column).is_in(_logged_spellings(history[column], names)).fill_null(False)
    if (part := named_part(losses, history, is_named)).is_empty():
        raise MissingDataError(Message("empty_origins"))
    return part


def _logged_spellings(logged: pl.Series, names: tuple[str, ...]) -> list[str]:
    known = logged.drop_nulls().unique().sort().to_list()
    for name in names:
        if name_key(name) not in map(name_key, known):
            raise GridrelError(
                Message("unknown_origin", column=logged.name, name=name) + suggestion(name, known)
            )
    return [spelling for spelling in known if name_key(spelling) in map(name_key, names)]


def _summary(case: _Case) -> pl.DataFrame:
    investment, result = case.investment, case.investment.appraisal
    capacity = _equivalent_capacity(case)
    figures = ("npv", "irr", "profitability_index", "payback_years", "present_benefits", "present_costs")
    row = {name: getattr(result, name) for name in figures} | {
        "chance_pays": investment.chance_pays(),
        "annual_npv": result.annual_npv,
        "outlay": float(investment.costs[: max(investment.measure.first_benefit_year, 1)].sum()),
        "yearly_benefit": investment.yearly_benefit,
        "regained_mwh": case.regained_mwh,
        "equivalent_capacity_mw": None if isinstance(capacity, Message) else capacity,
        "file": case.path.name,
        "note": encode(*_caveats(result), capacity if isinstance(capacity, Message) else None, *case.notes),
    }
    return frame_of([row])


def _caveats(result: Appraisal) -> Iterator[Message]:
    if not result.rates_of_return:
        yield Message("no_irr")
    elif result.irr is None:
        yield Message("several_irrs", rates=[f"{rate:.1%}" for rate in result.rates_of_return])
    elif result.is_borrowing:
        yield Message("borrowing")
    if result.payback_years is None:
        yield Message("no_payback")


def _equivalent_capacity(case: _Case) -> float | Message | None:
    """Or what it still needs."""
    measure = case.investment.measure
    if case.regained_mwh is None or (measure.layout and measure.hours_of_use is None):
        return None
    names = ("hours_of_use", "auxiliary_share", "network_loss")
    terms: dict[str, Any] = {name: case.unit_terms.get(name) for name in names}
    terms |= measure.model_dump(include=set(names), exclude_none=True)
    if missing := [
        name for name, value in terms.items() if value is None or (name != names[0] and value >= 1)
    ]:
        return Message("capacity_terms", keys=missing)
    return equivalent_capacity_mw(case.regained_mwh, **terms)
