"""The headline figures over three spans, and availability by plant, class and asset."""

from collections.abc import Iterator
from dataclasses import replace

from polars import col

from gridrel.analysis.continuity.tables import CONTINUITY_INDICES
from gridrel.analysis.core.columns import GROUP_KEYS
from gridrel.analysis.exposure.questions import Group
from gridrel.analysis.exposure.tables import AVAILABILITY
from gridrel.charts import fleet
from gridrel.model.answer import Answer
from gridrel.model.language import N_, _
from gridrel.report.document import LONGEST_LIST, Block, Chart, Emphasis, Table, Text, table
from gridrel.report.scope import Scope


def key_figures(scope: Scope) -> Iterator[Block]:
    summary = scope.summary.filter(col("value").count().over("figure") > 0)
    if not scope.has_units:
        # Undersupply is of generation, and its 0 would seem to deny the energy not supplied.
        summary = summary.filter(col("figure") != "undersupplied_mwh")
        is_later = ~col("figure").is_in([column.name for column in CONTINUITY_INDICES])
        summary = summary.with_frame(summary.frame.sort(is_later, maintain_order=True))
    yield _spans_side_by_side(summary)
    yield from partial_spans(scope)
    if not summary["target"].count():
        yield Text(_("No targets are set."), "note")
    elif not summary["is_on_target"].all():
        yield Text(_("A figure in bold missed its target."), "note")
    if not summary["last_year"].count():
        yield Text(_("The log does not cover the same period a year before."), "note")
    yield from undersupply_assumption(scope)
    if scope.totals["note"]:
        yield Text(scope.totals["note"], "note")
    if peers := summary.filter(span="rolling_12").known("peer"):
        title = _("The last 12 months against peers: {group}", group=peers["peer_group"][0])
        yield Table(title, _("Peers"), peers.select("figure", "value", "peer"), ("figure", "value", "peer"))
    monthly = scope.ask_over(25, AVAILABILITY, by="fleet", monthly=True)
    if len(monthly) > 1 and not scope.are_areas:
        figure = fleet.index_trend(monthly, target=scope.headline("eaf")["target"], height=230)
        title = _("Availability by month")
        yield Chart(title, title, figure, "line", monthly, fleet.INDEX_COLOURS)


def partial_spans(scope: Scope) -> Iterator[Text]:
    for span in scope.summary.filter("is_partial").split("span"):
        name, first, last = map(span.row().text, ("span", "first_day", "last_day"))
        note = _("{span}: the log covers only {first} to {last}.")
        yield Text(note.format(span=name, first=first, last=last), "caveat")


def undersupply_assumption(scope: Scope) -> Iterator[Text]:
    if scope.headline("forced_mwh", "rolling_12")["value"] and scope.is_all_undersupplied("rolling_12"):
        note = _(
            "All energy lost to forced outages counts as undersupply, because none is set as unneeded "
            "or made up by other units. It is an upper bound, not load that was shed."
        )
        yield Text(note, "caveat")


def _spans_side_by_side(summary: Answer) -> Table:
    wide, groups = summary.filter(span="month").select("figure"), [("", 1)]
    missed: dict[tuple[int, str], Emphasis] = {}
    for rows in summary.split("span"):
        span = rows["span"][0]
        names = ["value", *(name for name in ("target", "last_year") if rows[name].count())]
        for name in names:
            label = N_("Actual") if name == "value" else rows.columns[name].label
            wide = wide.beside(
                rows, "figure", name, replace(rows.columns[name], name=f"{span}_{name}", label=label)
            )
        groups.append((rows.row().text("span"), len(names)))
        missed |= {(row, f"{span}_value"): "missed" for row in (~rows["is_on_target"]).arg_true()}
    title = _("The month, the year to date and the last 12 months")
    return Table(title, _("Key figures"), wide, wide.frame.columns, groups=groups, emphasis=missed)


def plants_and_classes(scope: Scope) -> Iterator[Block]:
    if scope.plant is None:
        yield from _availability(scope, "plant", _("By plant"), _("Plants"), LONGEST_LIST)
    yield from _availability(scope, "class", _("By class"), _("Classes"), LONGEST_LIST)
    top = LONGEST_LIST if scope.plant else scope.top
    yield from _availability(scope, "asset", _("By asset, largest loss first"), _("Assets"), top)


def _availability(scope: Scope, by: Group, title: str, sheet: str, top: int) -> Iterator[Block]:
    month, key = scope.ask(AVAILABILITY, by=by).filter(col("period_h") > 0), GROUP_KEYS[by][0]
    if not month[key].count():
        return
    yearly = replace(month.columns["eaf"], name="eaf_12_months", label=N_("EAF, last 12 months"))
    loss = scope.loss.availability_column
    rows = month.beside(scope.ask_over(12, AVAILABILITY, by=by), key, "eaf", yearly).largest_first(
        loss, "forced_h"
    )
    size = ("capacity_mw",) if by == "asset" else ("assets", "capacity_mw")
    columns = (key, *size, "af", "eaf", yearly.name, "efor", "eford", "failures", loss, "lost_mwh")
    headers = {"af": "AF", "eaf": "EAF", "efor": "EFOR", "eford": "EFORd"}
    # A list that is only a little too long is better whole.
    shown = top if len(rows) <= top else min(top, max(scope.top, 15))
    yield from table(title, sheet, rows, columns, top=shown, headers=headers)
