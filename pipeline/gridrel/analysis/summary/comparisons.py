"""What a monthly report sets against earlier months, and the work of the month after."""

from datetime import date
from typing import Any

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context
from gridrel.analysis.core.question import FILTERS
from gridrel.analysis.core.scope import select
from gridrel.analysis.exposure.questions import AvailabilityQuestion
from gridrel.analysis.exposure.tables import AVAILABILITY
from gridrel.analysis.rates.trends import monthly_trend
from gridrel.analysis.records.event_tables import CAUSES
from gridrel.analysis.records.events import listed_events
from gridrel.analysis.records.load_tables import load_history
from gridrel.analysis.records.questions import EventsQuestion, LoadsQuestion
from gridrel.analysis.summary.headlines import month_of
from gridrel.analysis.summary.questions import ReportQuestion
from gridrel.calculators.availability.comparisons import loss_changes
from gridrel.estimation.trends import movement
from gridrel.model.event_types import OUTAGE_TYPES
from gridrel.model.tables import ENDS
from gridrel.model.zones import add_months, midnight_utc


def loss_drivers(context: Context, asked: ReportQuestion) -> pl.DataFrame:
    """The month's losses by type of outage, by asset and by cause. Amounts compare only in whole months."""
    month = month_of(context, asked)
    earlier = add_months(month, -1)
    is_comparable = {month, earlier} <= set(context.observed.whole_months)
    now, before = _losses(context, asked, month), _losses(context, asked, earlier) if is_comparable else {}
    return pl.concat(
        loss_changes(losses, before.get(by)).with_columns(by=pl.lit(by)) for by, losses in now.items()
    )


def _in_month(asked: ReportQuestion, month: date) -> dict[str, Any]:
    return asked.stated(FILTERS) | dict.fromkeys(("start", "end"), f"{month:%Y-%m}")


def _losses(context: Context, asked: ReportQuestion, month: date) -> dict[str, pl.DataFrame]:
    scope, unit = _in_month(asked, month), "mwh" if asked.in_energy else "h"
    assets = AVAILABILITY.rows(context, AvailabilityQuestion(**scope))
    causes = CAUSES.rows(
        context, EventsQuestion(types=["forced"] if asked.of_forced else ["forced", "unstated"], **scope)
    )
    return {
        "type": assets.select(pl.sum(f"{kind}_{unit}").alias(kind) for kind in OUTAGE_TYPES).unpivot(
            variable_name="name", value_name="loss"
        ),
        "asset": assets.select(name="asset_id", loss=f"{'forced' if asked.of_forced else 'unstated'}_{unit}"),
        "cause": causes.select(name="cause", loss="lost_mwh" if asked.in_energy else "counted_h"),
    }


def rate_movements(context: Context, asked: ReportQuestion) -> pl.DataFrame:
    """Each class's rolling rates, beside the same as they stood a month and a year before."""
    month = month_of(context, asked)
    history = monthly_trend(context, select(context, filters=asked).until_end_of(month))
    table = history.filter(month=month).sort("failures", "asset_class", descending=[True, False])
    for name, back in {"month_before": -1, "year_before": -12}.items():
        rates = (
            col(f"rolling_{kind}_rate_per_h{end}").alias(f"{kind}_rate_{name}{end}")
            for kind in ("failure", "repair")
            for end in ENDS
        )
        then = history.filter(month=add_months(month, back)).select("asset_class", *rates)
        table = table.join(then, on="asset_class", how="left", maintain_order="left")
    return table.with_columns(
        movement(f"rolling_{kind}_rate_per_h", f"{kind}_rate_year_before").alias(f"{kind}_movement")
        for kind in ("failure", "repair")
    )


def next_months_work(context: Context, asked: ReportQuestion) -> pl.DataFrame:
    """Planned and maintenance outages that touch the next month, those that take most of it first."""
    month = month_of(context, asked)
    first, after = (midnight_utc(add_months(month, step), context.settings.timezone) for step in (1, 2))
    inside = (pl.min_horizontal("end_utc", after) - pl.max_horizontal("start_utc", first)).dt.total_minutes()
    work = listed_events(context, EventsQuestion(**_in_month(asked, month)), "outlook")
    return work.filter(inside > 0).sort(
        inside * col("mw_lost"), inside, descending=True, nulls_last=True, maintain_order=True
    )


def row_totals(context: Context, _asked: ReportQuestion) -> pl.DataFrame:
    return load_history(context, LoadsQuestion()).filter(~col("is_undone")).select(col("^rows_.*$").sum())
