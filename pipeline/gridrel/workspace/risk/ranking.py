"""Assets by chance of failing times consequence."""

from collections.abc import Iterator, Sequence

import polars as pl

from gridrel.calculators.damage.parts import all_gaps
from gridrel.model.language import _
from gridrel.model.selection import Selection
from gridrel.workspace.context import Context
from gridrel.workspace.damage.notes import left_out, notify_gaps
from gridrel.workspace.risk.conditions import Inspections
from gridrel.workspace.risk.consequences import consequences, with_given_costs
from gridrel.workspace.risk.month_ends import MonthEnd
from gridrel.workspace.risk.priors import monthly_priors
from gridrel.workspace.risk.rule_files import corrected
from gridrel.workspace.statistics.counts import narrowed

ENDS = ("", "_low", "_high")
UNITS = ("", "_mwh", "_h")  # money, lost energy, hours out
RISKS = tuple(f"risk{unit}{end}" for unit in UNITS for end in ENDS)


def asset_risks(
    workspace: Context, selection: Selection, months: Sequence[MonthEnd]
) -> Iterator[pl.DataFrame]:
    """A frame a month, of the selected assets in use at its end."""
    settings, inspections, gaps = workspace.settings.risk, Inspections(workspace), 0
    priced = consequences(workspace, months)
    chances = monthly_priors(workspace, months, settings.clock, settings.horizon_months / 12)
    for when, costs, fleet in zip(months, priced, chances, strict=True):
        assets = narrowed(fleet, selection)
        assets = corrected(workspace, assets.join(inspections.conditions(when), on="asset_id", how="left"))
        assets = with_given_costs(workspace, assets.join(costs, on="asset_id", how="left")).sort("asset_id")
        gaps |= all_gaps(assets)
        out_now = workspace.query("risk/out_now", moment=when.end_utc)["asset_id"]
        yield assets.with_columns(is_out=pl.col("asset_id").is_in(out_now.implode())).with_columns(
            (pl.col(f"posterior{end}") * pl.col(f"consequence{unit}")).alias(f"risk{unit}{end}")
            for unit in UNITS
            for end in ENDS
        )
    if workspace.build.facts["unstated_events"]:
        workspace.notify(_("Outages of unstated type are left out of risk, which counts forced ones."))
    if gaps:
        notify_gaps(workspace, gaps)


def ranking(workspace: Context, selection: Selection, when: MonthEnd) -> pl.DataFrame:
    """By money; failing that by energy, then by hours out, then by the chance alone."""
    [assets] = asset_risks(workspace, selection, [when])
    if (known := assets.drop_nulls(["condition", "prior"])).height:
        # Matrices that do not suit the fleet show here first, as a total far from what its history gives.
        text = _(
            "Condition makes the mean chance of failing {ratio} of that by age. "
            "Assets of known condition: {count}."
        )
        ratio = known.select((pl.sum("posterior") / pl.sum("prior")).fill_nan(1)).item()
        workspace.notify(text.format(ratio=f"{ratio:.0%}", count=known.height))
    order = ["risk", "risk_mwh", "risk_h", "posterior"]
    measure = pl.col(next((name for name in order if assets[name].count()), "risk"))
    return assets.sort(order, descending=True, nulls_last=True, maintain_order=True).select(
        pl.int_range(1, pl.len() + 1).alias("rank"),
        "asset_id", "asset_class", "plant", "clock", "basis", "age_h", "age_years", "f_t1", "f_t2", "prior",
        "condition", "condition_source", "inspected", "likelihood_failed", "likelihood_sound",
        *(pl.col(f"posterior{end}").alias(f"probability{end}") for end in ENDS),
        *(f"consequence{unit}" for unit in UNITS), *RISKS,
        share=(measure / measure.sum()).fill_nan(None),
        month=pl.lit(when.name),
        horizon_months=pl.lit(workspace.settings.risk.horizon_months, pl.Int64),
        currency=pl.lit(workspace.settings.costs.currency, pl.String),
        note=_notes(assets),
    )  # fmt: skip


def _notes(assets: pl.DataFrame) -> pl.Expr:
    col = pl.col
    is_life, has_curve = col("clock") == "life", col("f_t1").is_not_null()
    cases = {
        _("In forced outage now: rated as if back in service, with this outage in the cost of one."): col(
            "is_out"
        ),
        _("The log cannot support a chance of failing for it."): col("prior").is_null(),
        _("It has not run in the last twelve months, and is taken to stay idle."): col("prior") == 0,
        _("The log has no forced outage of its class, so the cost of one is unknown."): col(
            "consequence_h"
        ).is_null()
        & ~col("is_given")
        & (col("prior") > 0),
        _("It fails more often than its class, so this chance is too low."): ~is_life
        & has_curve
        & (col("own_rate_chance_low") > col("prior_high")),
        _("No end-of-life curve: this is the chance of any failure."): is_life & ~has_curve,
        _("Priced as an ordinary failure, not as a replacement."): is_life
        & has_curve
        & ~col("is_given")
        & col("consequence").is_not_null(),
    }
    sentences = [pl.when(is_so).then(pl.lit(text)) for text, is_so in cases.items()]
    for gaps in assets["gaps"].drop_nulls().unique().sort():
        is_partial = (col("gaps") == gaps) & col("consequence").is_not_null()
        sentences.append(pl.when(is_partial).then(pl.lit(left_out(gaps), pl.String)))
    return pl.concat_str(sentences, separator=" ", ignore_nulls=True).replace("", None)
