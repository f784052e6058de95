"""A unit or station from its scheme: how available it is, what matters most, and what a change would do."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st
from plotly.graph_objects import Figure

from gridrel.analysis.damage.scheme_tables import SCHEME_DAMAGE
from gridrel.analysis.damage.tables import ENERGY_COSTS
from gridrel.analysis.schemes import tables as scheme
from gridrel.charts import schemes as charts
from gridrel.charts.schemes_diagram import scheme_diagram
from gridrel.charts.schemes_tree import fault_tree_diagram
from gridrel.model import formats
from gridrel.model.answer import Answer, Row
from gridrel.model.controls import CONTROLS
from gridrel.model.language import N_, _
from gridrel.workspace.own_files import example_schemes, stored_schemes
from gridrel_dashboard import blocks, choices, tables
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Schemes"), icon="account_tree", group="act", order=32, filters=(), needs_data=False)

_FIGURES = ("availability", "unavailability", "failures_per_year", "mean_down_time_h", "undersupply_mwh")
_HIDDEN = ("scheme", "method", "rank")
_FACTORS = (0.25, 0.5, 1, 2, 4)
_TABLES = {
    "importance": scheme.IMPORTANCE,
    "power": scheme.POWER_LEVELS,
    "curve": scheme.START_UP,
    "cut_sets": scheme.CUT_SETS,
    "elements": scheme.ELEMENT_RATES,
}
_CHARTS: dict[str, Callable[[Answer], Figure]] = {
    "importance": charts.importance_bars,
    "power": charts.power_curve,
    "curve": charts.start_up_lines,
}
_PARTS = {
    "importance": N_("What matters most"),
    "power": N_("Deliverable power"),
    "curve": N_("From start-up"),
    "damage": N_("Delivery and damage"),
    "what_if": N_("What if"),
    "cut_sets": N_("Cut sets"),
    "elements": N_("Blocks and elements"),
    "compare": N_("All schemes"),
}


def show(view: View) -> None:
    if not (schemes := stored_schemes(view.workspace.path)):
        schemes = example_schemes()
        blocks.notice(_("These are examples. You can make your own.") + f" {CONTROLS['schemes'].pointer}")
    path = schemes[choices.pick_name("scheme", _("Scheme"), schemes)]
    is_readable = False
    with blocks.section():
        summary = view.ask(scheme.COMPARISON, files=[path])
        if is_readable := len(summary) == 1:
            _headline(summary.row())
        else:
            tables.table(summary, "schemes", ("scheme", "method", *_FIGURES))
    if not is_readable:
        return
    with blocks.section():
        _drawing(view, path)
    with blocks.section(_("The four methods")):
        methods = view.ask(scheme.SCHEME_METHODS, files=[path])
        tables.table(methods, "scheme-methods", ("method", *_FIGURES, "cut_sets", "note"))
    part = choices.choose(
        "part", _("Details"), {code: _(name) for code, name in _PARTS.items()}, "importance"
    )
    with blocks.section():
        if part == "compare":
            rows = view.ask(scheme.COMPARISON, files=list(schemes.values()))
            tables.table(rows, "schemes", ("scheme", "method", *_FIGURES))
        elif part == "damage":
            _damage(view, path)
        elif part == "what_if":
            _what_if(view, path)
        else:
            _detail(view, path, part)


def _headline(row: Row) -> None:
    blocks.answer(
        _("{scheme} is available {share} of the time.", scheme=row["scheme"], share=row.text("availability"))
    )
    blocks.figures(row, *_FIGURES)
    caption = _(
        "A year after start-up. A station is up while it meets its scheme's rule, even at part power."
    )
    blocks.caption(f"{caption} {row.column('method').title}: {row.text('method')}.")


def _drawing(view: View, path: Path) -> None:
    kinds = {"structure": _("Diagram"), "tree": _("Fault tree")}
    left, right = st.columns(2, vertical_alignment="bottom")
    with left:
        kind = choices.choose(
            "drawing", _("Diagram"), kinds, "structure" if path.suffix == ".toml" else "tree"
        )
    rows = view.ask(scheme.STRUCTURE if kind == "structure" else scheme.FAULT_TREE, files=[path])
    names = [name for name in rows["block"].drop_nulls() if " #" not in name]
    with right:
        block = choices.pick_name("block", _("Block"), names) if names else None
    blocks.chart(
        (scheme_diagram if kind == "structure" else fault_tree_diagram)(rows, block), "scheme-drawing"
    )
    blocks.caption(
        _(
            "The deeper the colour, the more of the lost energy (without MW, of the unavailability) would go "
            "if the element never failed. A box with a thick edge is a block, coloured by its most important "
            "element: choose it above to see inside."
        )
    )


def _detail(view: View, path: Path, part: str) -> None:
    rows = view.ask(_TABLES[part], files=[path])
    if part in _CHARTS:
        blocks.chart(_CHARTS[part](rows), f"scheme-{part}")
    if part == "elements":
        tables.table(view.ask(scheme.BLOCKS, files=[path]), "scheme-blocks", hidden=_HIDDEN)
    if part == "curve":
        tables.download(rows, "scheme-curve")
    else:
        tables.table(rows, f"scheme-{part}", hidden=_HIDDEN)


def _damage(view: View, path: Path) -> None:
    year = view.ask(SCHEME_DAMAGE, files=[path])
    blocks.figures(
        year.row(), "undersupply_mwh", "delivery_reliability", "full_cuts", "partial_cuts", "total_cost"
    )
    blocks.caption(year.row()["note"])
    if not year["undersupply_mwh"].count():
        return
    if year["total_cost"].count():
        tables.table(year, "scheme-damage", [*(part.name for part in ENERGY_COSTS), "total_cost"])
    months = view.ask(scheme.START_UP, files=[path]).filter(method=year["method"][0]).known("undersupply_mwh")
    blocks.heading(_("Lost energy by month"))
    blocks.chart(charts.undersupply_bars(months), "scheme-undersupply")
    tables.table(
        months, "scheme-months", ("months", "contract_mwh", "undersupply_mwh", "delivery_reliability")
    )
    blocks.caption(
        _("To weigh two layouts against their capital costs, name both in a measure. See the Damage page.")
    )


def _what_if(view: View, path: Path) -> None:
    if not (importance := view.ask(scheme.IMPORTANCE, files=[path])):
        return
    factors = {f"{factor:g}": f"× {formats.amount(factor)}" for factor in _FACTORS}
    first, second, third = st.columns(3)
    with first:
        element = choices.pick_name("element", _("Element"), importance["element"])
    with second:
        failure = float(choices.pick("failure_factor", _("Its failure rate"), factors, "0.5"))
    with third:
        repair = float(choices.pick("repair_factor", _("Its repair time"), factors, "1"))
    cases = view.ask(
        scheme.WHAT_IF_CASES, files=[path], element=element, failure_factor=failure, repair_time_factor=repair
    )
    tables.table(cases, "scheme-what-if", ("case", *_FIGURES))
