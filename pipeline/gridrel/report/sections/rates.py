"""Movements in the failure rate λ and the repair rate μ of each class."""

from collections.abc import Iterator

import polars as pl

from gridrel.charts import labels
from gridrel.model import formats
from gridrel.model.language import _
from gridrel.report.document import Block, Text
from gridrel.report.scope import Scope
from gridrel.report.tables import table

_LONGEST_LIST = 25


def rates(scope: Scope) -> Iterator[Block]:
    if not scope.loss.is_forced:
        yield Text(_("The log does not say which outages were forced."), "caveat")
        return
    history = scope.ask("trends", show="monthly", months=13)
    now = history.filter(month=scope.month).sort("failures", "asset_class", descending=[True, False])
    if now.is_empty():
        return
    level = formats.percent(scope.workspace.settings.statistics.alert_level)
    earlier = {"month_before": scope.month_after(-1), "year_before": scope.month_after(-12)}
    yield Text(
        _(
            "Rates are of the 12 months to the month's end (or as many as the log has), with 95% intervals, "
            "beside the same rate as it stood a month and a year before. A movement is marked only where "
            "the intervals of now and a year before do not overlap."
        )
    )
    for kind, title, sheet, counts in (
        (
            "failure",
            _("Failure rate λ, per service hour"),
            _("Failure rates"),
            ("failures", "expected_failures"),
        ),
        ("repair", _("Repair rate μ, per hour of forced outage"), _("Repair rates"), ("repairs", "forced_h")),
    ):
        rate = f"rolling_{kind}_rate_per_h"
        frame = now.select("asset_class", *(f"^{name}(_low|_high)?$" for name in (*counts, rate)))
        for name, month in earlier.items():
            then = history.filter(month=month).select(
                "asset_class", pl.col(rate).alias(f"rate_{name}"), low=f"{rate}_low", high=f"{rate}_high"
            )
            frame = frame.drop("low", "high", strict=False).join(
                then, on="asset_class", how="left", nulls_equal=True, maintain_order="left"
            )
        frame = frame.with_columns(movement=_movement(rate)).drop("low", "high")
        if kind == "failure":
            frame = frame.with_columns(now["note"])
        columns = ("asset_class", *counts, rate, "rate_month_before", "rate_year_before", "movement")
        headers = {
            counts[0]: _("{name} in the month").format(name=labels.label(counts[0])),
            "expected_failures": _("Expected ({level} range)").format(level=level),
            rate: _("Last 12 months"),
        }
        yield from table(title, sheet, frame, columns, top=_LONGEST_LIST, headers=headers)


def _movement(rate: str) -> pl.Expr:
    return (
        pl.when(pl.col(f"{rate}_low") > pl.col("high"))
        .then(pl.lit("higher"))
        .when(pl.col(f"{rate}_high") < pl.col("low"))
        .then(pl.lit("lower"))
        .when(pl.col("high").is_not_null() & pl.col(rate).is_not_null())
        .then(pl.lit("unclear"))
    )
