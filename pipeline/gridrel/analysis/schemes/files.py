"""Schemes read from their files, with the rates that they take from an asset, a class or a component."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context
from gridrel.analysis.core.scope import fleet_assets, known_names, select
from gridrel.analysis.exposure.hours import asset_hours, demand_factors
from gridrel.analysis.rates.fitted import fitted_rates
from gridrel.analysis.schemes.questions import SchemeQuestion
from gridrel.calculators.schemes.assembly import assemble
from gridrel.ingest.schemes.finder import scheme_groups
from gridrel.ingest.schemes.open_psa import read_open_psa
from gridrel.ingest.schemes.scheme_file import read_scheme_file
from gridrel.model.errors import GridrelError, MissingDataError, UsageError, errors_at, suggestion
from gridrel.model.messages import Message, listed
from gridrel.model.scheme import Element, Rate, Scheme
from gridrel.model.scheme_file import ElementEntry
from gridrel.model.selection import name_key

_NOTABLY_LESS = 0.95


def read_schemes(context: Context, asked: SchemeQuestion) -> list[Scheme]:
    groups, schemes = scheme_groups(context.path, asked.files, context.input_file), []
    for paths in groups:
        trees = [context.input_file(path) for path in paths if path.suffix.lower() == ".xml"]
        if trees and asked.steady:
            raise UsageError("An Open-PSA tree has no steady state. Give a mission time instead.")
        schemes += [_toml_scheme(context, path, asked.top) for path in paths if path not in trees]
        schemes += read_open_psa(trees, asked.mission_time_h, asked.top, context.notify) if trees else []
    names = [scheme.name for scheme in schemes]
    return [
        replace(scheme, name=f"{scheme.name} ({place})") if names.count(scheme.name) > 1 else scheme
        for place, scheme in enumerate(schemes, 1)
    ]


def _toml_scheme(context: Context, path: Path, top: str | None) -> Scheme:
    file = read_scheme_file(path, context.input_file)
    file = file.model_copy(update={"top": top}) if top else file

    def fitted(name: str, entry: ElementEntry) -> Element:
        with errors_at(f"{path.name}, {name}"):
            return _fitted_element(context, entry)

    scheme = assemble(file, path.stem, path.name, fitted)
    if file.is_illustrative and any(element.source == "file" for element in scheme.elements.values()):
        context.notify(Message("illustrative_rates"))
    used = set(scheme.templates.values())
    if not (top or file.include) and (unused := [name for name in file.elements if name not in used]):
        context.notify(Message("unused_elements", where=path.name, names=listed(unused)))
    return scheme


def _fitted_element(context: Context, entry: ElementEntry) -> Element:
    row, fitted_to = _fitted_row(context, entry)
    if entry.given_failure_rate is None and row["source"] != "override":
        if (wanted := _demand_factor(context, row)) < _NOTABLY_LESS:
            context.notify(Message("rate_when_wanted", fitted_to=fitted_to, share=wanted))
        if row["failure_rate_per_h"]:
            row["failure_rate_per_h"] *= wanted
    rates = []
    for kind, given, source in (
        ("failure", entry.given_failure_rate, row["source"]),
        ("repair", entry.given_repair_rate, row["repair_source"]),
    ):
        per_h = row[key := f"{kind}_rate_per_h"]
        if per_h is None and given is None:
            raise MissingDataError(Message("no_fitted_rate", key=key, fitted_to=fitted_to))
        if source == "no_events" and given is None:
            context.notify(Message("half_an_event", fitted_to=fitted_to))
        # Assets that only have their class's estimate all err with it.
        origin = row["asset_class"] if source == "class" and entry.component is None else fitted_to
        rates.append(Rate(per_h or 0, row[f"{kind}_gamma_shape"], f"{kind} {origin}"))
    return Element(rates[0], rates[1], source=row["source"], fitted_to=fitted_to)


def _demand_factor(context: Context, row: dict[str, Any]) -> float:
    """EFORd's f. A scheme's elements run all the time, and with f·λ a peaking unit is out as often as it is
    when wanted."""
    key = "asset_id" if "asset_id" in row else "asset_class"
    assets = fleet_assets(context).filter(col(key) == row[key]).select("asset_id")
    factors = demand_factors(context, context.observed).join(assets, on="asset_id")
    latest = (
        factors.sort("month")
        .unique("asset_id", keep="last")
        .join(asset_hours(context, context.observed), on="asset_id")
    )
    mean = (col("demand_factor").fill_null(1) * col("forced_h")).sum() / pl.sum("forced_h")
    return float(latest.select(mean.fill_nan(pl.mean("demand_factor")).fill_null(1)).item())


def _fitted_row(context: Context, entry: ElementEntry) -> tuple[dict[str, Any], str]:
    by = "asset" if entry.asset_id is not None else "class" if entry.component is None else "component"
    rates, column = fitted_rates(context, select(context), by), "asset_id" if by == "asset" else "asset_class"
    [fitted_to] = known_names(context, column, [entry.asset_id or entry.asset_class or ""])
    rows = rates.filter(col(column) == fitted_to)
    if entry.component is not None:
        components = {name_key(name): name for name in rows["component"].drop_nulls()}
        if (component := components.get(name_key(entry.component))) is None:
            raise GridrelError(
                Message("no_such_component", fitted_to=fitted_to, name=entry.component)
                + suggestion(entry.component, components.values())
            )
        if rows.filter(col("component").is_null())["failures"].sum():
            context.notify(Message("unnamed_components", fitted_to=fitted_to))
        rows, fitted_to = rows.filter(component=component), f"{fitted_to} / {component}"
    if rows.is_empty():
        raise MissingDataError(Message("no_hours", fitted_to=fitted_to))
    return rows.row(0, named=True), fitted_to
