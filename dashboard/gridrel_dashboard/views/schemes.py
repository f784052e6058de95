"""A unit or station from its scheme: how available it is, what matters most, and what a change would do."""

from collections.abc import Callable
from pathlib import Path

import polars as pl
import streamlit as st
from plotly.graph_objects import Figure

from gridrel.charts import labels
from gridrel.charts import schemes as charts
from gridrel.charts.schemes_diagram import scheme_diagram
from gridrel.charts.schemes_labels import for_display
from gridrel.charts.schemes_tree import fault_tree_diagram
from gridrel.model import formats
from gridrel.model.language import N_, _
from gridrel.workspace.schemes.files import FOLDER, example_schemes, stored_schemes
from gridrel_dashboard import blocks, choices, tables
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Schemes"), icon="account_tree", order=80, filters=(), needs_data=False)

_FIGURES = (
    "availability",
    "unavailability",
    "failures_per_year",
    "mean_down_time_h",
    "scheme_undersupply_mwh",
)
_FACTORS = (0.25, 0.5, 1, 2, 4)
_CHARTS: dict[str, Callable[[pl.DataFrame], Figure]] = {
    "importance": charts.importance_bars,
    "power": charts.power_curve,
    "curve": charts.start_up_curve,
}
_PARTS = {
    "importance": N_("What matters most"),
    "power": N_("Deliverable power"),
    "curve": N_("From start-up"),
    "what_if": N_("What if"),
    "cut_sets": N_("Cut sets"),
    "elements": N_("Blocks and elements"),
    "compare": N_("All schemes"),
}


def show(view: View) -> None:
    schemes = stored_schemes(view.workspace)
    if not schemes:
        schemes = example_schemes()
        blocks.notice(_("These are examples. Put your own schemes in {folder}.").format(folder=FOLDER))
    path = schemes[choices.pick("scheme", _("Scheme"), {name: name for name in schemes}, next(iter(schemes)))]
    is_readable = False
    with blocks.section():
        summary = _ask(view, path, show="compare")
        is_readable = summary.height == 1
        if is_readable:
            _headline(summary.row(0, named=True))
        else:
            tables.table(summary, "schemes", ("scheme", "method", *_FIGURES))
    if not is_readable:
        return
    with blocks.section():
        _drawing(view, path)
    with blocks.section(_("The four methods")):
        tables.table(_ask(view, path), "scheme-methods", ("method", *_FIGURES, "cut_sets", "note"))
    part = choices.choose(
        "part", _("Details"), {code: _(name) for code, name in _PARTS.items()}, "importance"
    )
    with blocks.section():
        if part == "compare":
            rows = _ask(view, *schemes.values(), show="compare")
            tables.table(rows, "schemes", ("scheme", "method", *_FIGURES))
        elif part == "what_if":
            _what_if(view, path)
        else:
            _detail(view, path, part)


def _ask(view: View, *paths: Path, **options: object) -> pl.DataFrame:
    return for_display(view.ask("scheme", *paths, **options))


def _headline(row: dict[str, object]) -> None:
    blocks.heading(str(row["scheme"]))
    blocks.figures(row, *(column for column in _FIGURES if row[column] is not None))
    caption = _(
        "A year after start-up. A station is up while it meets its scheme's rule, even at part power."
    )
    blocks.caption(f"{caption} {labels.label('method')}: {labels.cell('method', row['method'])}.")


def _drawing(view: View, path: Path) -> None:
    kinds = {"structure": _("Diagram"), "tree": _("Fault tree")}
    left, right = st.columns(2, vertical_alignment="bottom")
    with left:
        kind = choices.choose(
            "drawing", _("Diagram"), kinds, "structure" if path.suffix == ".toml" else "tree"
        )
    rows = _ask(view, path, show=kind)
    names = [name for name in rows["block"].drop_nulls().unique(maintain_order=True) if " #" not in name]
    with right:
        block = choices.pick("block", _("Block"), {name: name for name in names}, names[0]) if names else None
    blocks.chart(
        (scheme_diagram if kind == "structure" else fault_tree_diagram)(rows, block), "scheme-drawing"
    )
    blocks.caption(
        _(
            "The deeper the colour, the more of the undersupply (without MW, of the unavailability) would go "
            "if the element never failed. A box with a thick edge is a block, coloured by its most important "
            "element: choose it above to see inside."
        )
    )


def _detail(view: View, path: Path, part: str) -> None:
    rows = _ask(view, path, show=part)
    if part in _CHARTS:
        blocks.chart(_CHARTS[part](rows), f"scheme-{part}")
    if part == "curve":
        tables.download(rows, "scheme-curve")
        return
    if part == "elements":
        _table(_ask(view, path, show="blocks"), "blocks")
    _table(rows, part)


def _table(rows: pl.DataFrame, name: str) -> None:
    hidden = ("scheme", "method", "rank")
    columns = [
        column for column in rows.columns if column not in hidden and not column.endswith(("_low", "_high"))
    ]
    tables.table(rows, f"scheme-{name}", columns)


def _what_if(view: View, path: Path) -> None:
    names = _ask(view, path, show="importance")["element"].to_list()
    if not names:
        return
    factors = {f"{factor:g}": f"× {formats.amount(factor)}" for factor in _FACTORS}
    first, second, third = st.columns(3)
    with first:
        element = choices.pick("element", _("Element"), {name: name for name in names}, names[0])
    with second:
        failure = float(choices.pick("failure_factor", _("Its failure rate"), factors, "0.5"))
    with third:
        repair = float(choices.pick("repair_factor", _("Its repair time"), factors, "1"))
    rows = _ask(view, path, element=element, failure_factor=failure, repair_time_factor=repair)
    tables.table(rows, "scheme-what-if", ("case", *_FIGURES))
