"""What forced outages and deratings cost, in energy and money."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from gridrel.analysis.damage.tables import DAMAGE, PART_COSTS, PARTIAL_DAMAGE
from gridrel.analysis.summary.tables import ENERGY_STEPS
from gridrel.charts import fleet, theme
from gridrel.charts.damage import damage_by_month, part_colours
from gridrel.model.answer import Answer
from gridrel.model.language import _
from gridrel.model.tables import FIGURE
from gridrel.report.document import Block, Chart, Emphasis, Table, Text, table
from gridrel.report.scope import TREND_MONTHS, Scope
from gridrel.report.sections.figures import partial_spans, undersupply_assumption
from gridrel.report.wording import steps_meaning

_FIGURES = (
    "lost_mwh",
    "undelivered_mwh",
    "undersupplied_mwh",
    *(part.name for part in PART_COSTS),
    "total_cost",
)


def damage(scope: Scope) -> Iterator[Block]:
    scope.needs_types()
    yield Text(_("This section is of forced outages and forced deratings only."))
    yield from _by_part(scope)
    if scope.loss.is_energy and scope.headline("forced_mwh", "rolling_12")["value"]:
        yield from _energy_steps(scope)
    monthly = scope.ask_over(TREND_MONTHS, DAMAGE, by="fleet", monthly=True)
    if len(monthly) > 1 and (colours := part_colours(monthly)):
        title, figure = _("Damage by month"), damage_by_month(monthly).update_layout(height=260)
        yield Chart(title, title, figure, "column", monthly, colours)
    yield from _by_group(scope)
    if scope.loss.is_energy:
        yield from _delivery(scope)
    elif scope.has_units:
        yield Text(_("The capacities or the losses in MW are not known, so no lost energy is given."))


def _by_part(scope: Scope) -> Iterator[Block]:
    """A row for each figure, and a column for each of the summary's spans."""
    months = {"month": 1, "year_to_date": scope.first_day.month, "rolling_12": 12}
    spans = {span: scope.ask_over(count, DAMAGE, by="fleet").row() for span, count in months.items()}
    figures = [name for name in _FIGURES if spans["rolling_12"][name] is not None]
    if not scope.has_units:
        figures = [name for name in figures if spans["rolling_12"][name] or name == "total_cost"]
    frame = pl.DataFrame({"figure": figures}).with_columns(
        pl.Series(span, [row[name] for name in figures], pl.Float64) for span, row in spans.items()
    )
    headlines = scope.summary.columns
    columns = {span: FIGURE(span, label, "") for span, label in headlines["span"].words.items()}
    columns["figure"] = replace(headlines["figure"], figures=spans["month"].columns)
    total: dict[tuple[int, str], Emphasis] = {
        (row, name): "total"
        for row, figure in enumerate(figures)
        if figure == "total_cost"
        for name in columns
    }
    if figures:
        yield Table(_("Energy and money"), _("Damage"), Answer(frame, columns), frame.columns, emphasis=total)
    yield from partial_spans(scope)
    yield from undersupply_assumption(scope)
    if spans["month"]["note"] and spans["month"]["total_cost"] is not None:
        yield Text(spans["month"]["note"], "caveat")


def _energy_steps(scope: Scope) -> Iterator[Block]:
    steps = scope.ask(ENERGY_STEPS)
    if steps["share_of_lost"].drop_nulls().round(6).n_unique() < 2:
        return  # nothing narrows, and the caveat above says why
    figure = fleet.energy_steps(steps).update_layout(height=30 + 24 * steps["energy_mwh"].count())
    title, colours = (
        _("From lost energy to load shed, in the last 12 months"),
        {"energy_mwh": theme.VERMILION},
    )
    yield Chart(title, _("Kinds of energy"), figure, "bar", steps.known("energy_mwh"), colours, "step")
    yield Text(" ".join([steps_meaning(), *steps["note"].drop_nulls().unique(maintain_order=True)]), "note")


def _by_group(scope: Scope) -> Iterator[Block]:
    key = "asset_id" if scope.plant else "plant"
    groups = scope.ask(DAMAGE, by="asset" if scope.plant else "plant").without("not_priced", "note")
    groups = groups.filter(pl.any_horizontal(pl.col("events", "lost_mwh", "total_cost") != 0))
    if not scope.has_units:
        groups = groups.without("undersupplied_mwh", *["failures"] * scope.are_areas)
    if groups[key].count():
        title = _("By asset, largest loss first") if scope.plant else _("By plant")
        columns = (key, "failures", "lost_mwh", "undersupplied_mwh", "repair_cost", "total_cost")
        yield from table(title, _("Damage in detail"), groups, columns, top=scope.top)


def _delivery(scope: Scope) -> Iterator[Text]:
    # Its notices are about columns that the report does not show.
    with scope.workspace.collect_notices():
        delivery = scope.ask(PARTIAL_DAMAGE, by="fleet").known("delivery_reliability")
    sentence = _("Delivery reliability, the share of contracted energy left after undersupply, was {share}.")
    yield from (Text(sentence.format(share=share)) for share in delivery.texts("delivery_reliability"))
