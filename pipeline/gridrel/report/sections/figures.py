"""The headline figures over three spans, and availability by plant, class and asset."""

from collections.abc import Iterator

import polars as pl

from gridrel.charts import fleet, labels, theme
from gridrel.model import formats
from gridrel.model.language import _
from gridrel.report.document import Block, Chart, Emphasis, Table, Text
from gridrel.report.scope import Scope
from gridrel.report.tables import table

_SPANS = ("month", "year_to_date", "rolling_12")
_AGAINST = ("value", "target", "last_year")
_LONGEST_LIST = 25


def key_figures(scope: Scope) -> Iterator[Block]:
    summary = scope.summary.filter(pl.col("value").count().over("figure") > 0)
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
    peers = summary.filter(pl.col("peer").is_not_null(), span="rolling_12")
    if not peers.is_empty():
        title = _("The last 12 months against peers: {group}").format(group=peers["peer_group"][0])
        yield Table(title, _("Peers"), peers.select("figure", "value", "peer"), ("figure", "value", "peer"))
    yield from _trend(scope)


def partial_spans(scope: Scope) -> Iterator[Text]:
    partial = scope.summary.filter("is_partial").select("span", "first_day", "last_day")
    for span, first, last in partial.unique(maintain_order=True).rows():
        days = {"first": formats.day(first), "last": formats.day(last)}
        note = _("{span}: the log covers only {first} to {last}.")
        yield Text(note.format(span=labels.cell("span", span), **days), "caveat")


def undersupply_assumption(scope: Scope) -> Iterator[Text]:
    if scope.headline("forced_mwh", "rolling_12")["value"] and scope.is_all_undersupplied("rolling_12"):
        note = _(
            "All energy lost to forced outages counts as undersupplied, because none is set as unneeded "
            "or made up by other units. It is an upper bound, not load that was shed."
        )
        yield Text(note, "caveat")


def _spans_side_by_side(summary: pl.DataFrame) -> Table:
    frame = summary.filter(span="month").select("figure")
    headers: dict[str, str] = {}
    groups = [("", 1)]
    missed: dict[tuple[int, str], Emphasis] = {}
    for span in _SPANS:
        rows = summary.filter(span=span)
        known = [name for name in _AGAINST if rows[name].count() or name == "value"]
        frame = frame.with_columns(rows[name].alias(f"{span}_{name}") for name in known)
        headers |= {
            f"{span}_{name}": _("Actual") if name == "value" else labels.label(name) for name in known
        }
        groups.append((labels.cell("span", span), len(known)))
        missed |= {(row, f"{span}_value"): "missed" for row in (~rows["is_on_target"]).arg_true()}
    title = _("The month, the year to date and the last 12 months")
    return Table(
        title, _("Key figures"), frame, frame.columns, headers=headers, groups=groups, emphasis=missed
    )


def _trend(scope: Scope) -> Iterator[Chart]:
    monthly = scope.ask("availability", by="fleet", monthly=True, months=25)
    if monthly.height > 1:
        figure = fleet.index_trend(monthly, ("eaf", "af"), scope.headline("eaf")["target"], height=230)
        title = _("Availability by month")
        yield Chart(
            title, title, figure, monthly.select("month", "eaf", "af"), "line", (theme.GREEN, theme.GREY)
        )


def plants_and_classes(scope: Scope) -> Iterator[Block]:
    if scope.plant is None:
        yield from _availability(scope, "plant", "plant", _("By plant"), _("Plants"), _LONGEST_LIST)
    yield from _availability(scope, "class", "asset_class", _("By class"), _("Classes"), _LONGEST_LIST)
    top = _LONGEST_LIST if scope.plant else scope.top
    yield from _availability(scope, "asset", "asset_id", _("By asset, largest loss first"), _("Assets"), top)


def _availability(scope: Scope, by: str, key: str, title: str, sheet: str, top: int) -> Iterator[Block]:
    month = scope.ask("availability", by=by).filter(pl.col("period_h") > 0)
    if not month[key].count():
        return
    year = scope.ask("availability", by=by, months=12).select(key, eaf_12_months="eaf")
    loss = scope.loss.availability_column
    frame = month.join(year, on=key, how="left", nulls_equal=True).sort(
        loss, "forced_h", key, descending=[True, True, False], nulls_last=True
    )
    size = ("capacity_mw",) if by == "asset" else ("assets", "capacity_mw")
    columns = (key, *size, "af", "eaf", "eaf_12_months", "efor", "eford", "failures", loss, "lost_mwh")
    headers = {"af": "AF", "eaf": "EAF", "efor": "EFOR", "eford": "EFORd"}
    # A list that is only a little too long is better whole.
    shown = top if frame.height <= top else min(top, max(scope.top, 15))
    yield from table(title, sheet, frame, columns, top=shown, headers=headers)
