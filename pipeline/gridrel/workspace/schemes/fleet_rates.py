"""An element's rates, taken from those fitted to an asset, a class or a class's component."""

from typing import Any

import polars as pl

from gridrel.model.errors import GridrelError, MissingDataError, suggestion
from gridrel.model.language import _
from gridrel.model.scheme import Element, Rate
from gridrel.model.scheme_file import ElementEntry
from gridrel.workspace.context import Context


class FleetRates:
    def __init__(self, workspace: Context) -> None:
        self._workspace = workspace
        self._tables: dict[str, pl.DataFrame] = {}

    def element(self, name: str, entry: ElementEntry, where: str) -> Element:
        try:
            row, fitted_to = self._row(entry)
        except GridrelError as error:
            raise type(error)(f"{where}, {name}: {error}") from error
        rates = []
        for kind, given, source in (
            ("failure", entry.given_failure_rate, row["source"]),
            ("repair", entry.given_repair_rate, row["repair_source"]),
        ):
            per_h = row[f"{kind}_rate_per_h"]
            if per_h is None and given is None:
                problem = _(
                    "{where}, {name}: the log cannot give {key} for {fitted_to}. Write it in the file."
                )
                key = f"{kind}_rate_per_h"
                raise MissingDataError(problem.format(where=where, name=name, key=key, fitted_to=fitted_to))
            if source == "no_events" and given is None:
                notice = _(
                    "The log has no failure or no finished repair of {fitted_to}; half of one is assumed."
                )
                self._workspace.notify(notice.format(fitted_to=fitted_to))
            # Assets that only have their class's estimate all err with it.
            origin = row["asset_class"] if source == "class" and entry.component is None else fitted_to
            rates.append(Rate(per_h or 0, row[f"{kind}_gamma_shape"], f"{kind} {origin}"))
        return Element(rates[0], rates[1], source=row["source"], fitted_to=fitted_to)

    def _row(self, entry: ElementEntry) -> tuple[dict[str, Any], str]:
        workspace = self._workspace
        by = "asset" if entry.asset_id is not None else "class" if entry.component is None else "component"
        if by not in self._tables:
            from gridrel.workspace.statistics.fitted import fitted_rates

            workspace.select()  # says what this log cannot support
            self._tables[by] = workspace.kept("scheme-rates", by, lambda: fitted_rates(workspace, by))
        known = workspace.filters(entry.asset_class, (), entry.asset_id)
        column, names = ("asset_id", known["assets"]) if by == "asset" else ("asset_class", known["classes"])
        rows, fitted_to = self._tables[by].filter(pl.col(column) == names[0]), names[0]
        if entry.component is not None:
            components = {name.casefold(): name for name in rows["component"].drop_nulls()}
            component = components.get(entry.component.strip().casefold())
            if component is None:
                problem = _("No failure of {fitted_to} names the component '{name}'.")
                problem = problem.format(fitted_to=fitted_to, name=entry.component)
                raise GridrelError(problem + suggestion(entry.component, components.values()))
            if rows.filter(pl.col("component").is_null())["failures"].sum():
                notice = _(
                    "Some failures of {fitted_to} name no component, so its components' rates are too low."
                )
                workspace.notify(notice.format(fitted_to=fitted_to))
            rows, fitted_to = rows.filter(component=component), f"{fitted_to} / {component}"
        if rows.is_empty():
            raise MissingDataError(
                _("{fitted_to} has no hours in the observed period.").format(fitted_to=fitted_to)
            )
        return rows.row(0, named=True), fitted_to
