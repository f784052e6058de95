"""The summary's sentences about what drove the month: types of outage, assets and causes."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from gridrel.charts import labels
from gridrel.model import formats
from gridrel.model.columns import OUTAGE_TYPES
from gridrel.model.language import _
from gridrel.report.scope import Scope
from gridrel.report.wording import listed, shortened

_NAMED = 3


def change_by_type(scope: Scope) -> Iterator[str]:
    """Overhauls move availability as much as failures do, so say which it was."""
    if scope.month_before is None or not scope.loss.is_energy:
        return
    before = scope.ask("availability", by="fleet", **scope.month_before)
    changes = {kind: scope.totals[f"{kind}_mwh"] - before[f"{kind}_mwh"].sum() for kind in OUTAGE_TYPES}
    moved = sorted(
        (kind for kind in changes if round(changes[kind], 3)), key=lambda kind: -abs(changes[kind])
    )
    if len(moved) > 1:
        parts = (
            f"{labels.cell('type', k).lower()} {scope.loss.amount(changes[k], signed=True)}" for k in moved
        )
        yield _("Change in lost energy on the month before, by type of outage: {types}.").format(
            types=listed(parts)
        )


def largest_losses(scope: Scope) -> Iterator[str]:
    if assets := _leaders(_by_asset(scope), scope):
        yield _("The largest losses were at {assets}.").format(assets=assets)
    if causes := _leaders(_by_cause(scope), scope):
        yield _("Leading causes: {causes}.").format(causes=causes)


def largest_changes(scope: Scope) -> Iterator[str]:
    """The assets and causes that moved most in the direction that the total did."""
    if (before := scope.month_before) is None:
        return
    assets = _changes(_by_asset(scope), _by_asset(scope, **before))
    causes = _changes(_by_cause(scope), _by_cause(scope, **before))
    total = round(float(assets["loss"].sum()), 3)
    if not total:
        return
    sentence = (
        _("The rise on the month before came most from {assets}")
        if total > 0
        else _("The fall on the month before came most from {assets}")
    )
    text = sentence.format(assets=_movers(assets, total, scope))
    if by_cause := _movers(causes, total, scope):
        text += _("; by cause, from {causes}").format(causes=by_cause)
    yield f"{text}."


def _by_asset(scope: Scope, **period: Any) -> pl.DataFrame:
    table = scope.ask("availability", by="asset", **period)
    return table.select(name="asset_id", loss=scope.loss.availability_column)


def _by_cause(scope: Scope, **period: Any) -> pl.DataFrame:
    table = scope.ask("events", show="causes", types=scope.loss.types, **period)
    return table.select(name="cause", loss=scope.loss.event_column)


def _changes(now: pl.DataFrame, before: pl.DataFrame) -> pl.DataFrame:
    both = pl.concat([now, before.with_columns(-pl.col("loss"))])
    # A cause may be spelled in another letter case from one month to the next.
    return (
        both.group_by(key=pl.col("name").str.to_lowercase()).agg(pl.first("name"), pl.sum("loss")).drop("key")
    )


def _leaders(losses: pl.DataFrame, scope: Scope) -> str:
    total = float(losses["loss"].sum())
    return listed(
        f"{shortened(name)} ({scope.loss.amount(loss)}; {formats.percent(loss / total, 0)})"
        for name, loss in _largest(losses, pl.col("loss"), _NAMED)
    )


def _movers(changes: pl.DataFrame, direction: float, scope: Scope) -> str:
    return listed(
        f"{shortened(name)} ({scope.loss.amount(change, signed=True)})"
        for name, change in _largest(changes, pl.col("loss") * direction, _NAMED - 1)
    )


def _largest(table: pl.DataFrame, size: pl.Expr, count: int) -> list[tuple[str, float]]:
    named = table.filter(size > 0, pl.col("name").is_not_null())
    return named.sort(size, "name", descending=[True, False]).head(count).select("name", "loss").rows()
