"""Assets by their expected loss."""

from collections.abc import Sequence

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached_each
from gridrel.analysis.core.scope import narrowed, selected, spellings, tell_unknown
from gridrel.analysis.core.table import note_of
from gridrel.analysis.damage.gaps import notify_gaps, unpriced_parts
from gridrel.analysis.damage.year_ahead import expected_losses
from gridrel.analysis.forecast.assets import failure_chances
from gridrel.analysis.risk.conditions import RiskDate, balanced, conditions_at, corrected, risk_date
from gridrel.analysis.risk.questions import RiskQuestion
from gridrel.calculators.damage.parts import all_gaps
from gridrel.calculators.damage.year_ahead import asset_losses, one_failure
from gridrel.calculators.risk.asset_risk import share_of_total, with_expected_losses, with_life_risks
from gridrel.estimation.chances import Horizon
from gridrel.model.messages import Message, percentage
from gridrel.model.selection import Selection, name_key
from gridrel.model.tables import ENDS

_HAS_CURVE, _IS_LIFE = col("has_curve"), col("clock") == "life"
CHANCE_CAVEATS = {"idle": col("prior") == 0, "no_life_curve": _IS_LIFE & ~_HAS_CURVE}


def priors(
    context: Context, dates: Sequence[RiskDate], clock: str, horizons: Sequence[Horizon]
) -> list[pl.DataFrame]:
    """The whole fleet with its conditions. The forecast's chance of failing is the prior of Bayes' rule."""
    return _priors(context, list(zip(dates, horizons, strict=True)), clock)


@cached_each
def _priors(context: Context, wanted: Sequence[tuple[RiskDate, Horizon]], clock: str) -> list[pl.DataFrame]:
    (dates, horizons), tables = zip(*wanted, strict=True), []
    for when, chances in zip(
        dates, failure_chances(context, [when.moment for when in dates], clock, horizons), strict=True
    ):
        fleet = chances.rename({f"failure_chance{end}": f"prior{end}" for end in ENDS}).join(
            conditions_at(context, when), on="asset_id", how="left", maintain_order="left"
        )
        # The log tells how often a class fails, but little of how soon its assets' lives will end.
        tables.append(
            balanced(context, fleet)
            if clock == "uptime"
            else fleet.with_columns(class_factor=pl.lit(None, pl.Float64))
        )
    return tables


def asset_risks(context: Context, selection: Selection, dates: Sequence[RiskDate]) -> list[pl.DataFrame]:
    """A frame a month, of the selected assets in use after its end."""
    settings, moments = context.settings.risk, [when.moment for when in dates]
    months, tables, gaps = settings.horizon_months, [], 0
    chances = priors(context, dates, settings.clock, [moment.horizon(months) for moment in moments])
    with_risks = with_expected_losses if settings.clock == "uptime" else with_life_risks
    for moment, fleet, losses in zip(
        moments, chances, expected_losses(context, moments, months), strict=True
    ):
        fleet = corrected(context, fleet).join(one_failure(losses), on="asset_id", how="left")
        fleet = with_given_costs(context, fleet.join(asset_losses(losses), on="asset_id", how="left"))
        assets = narrowed(with_risks(fleet), selection).sort("asset_id")
        gaps |= all_gaps(assets)
        out_now = context.query("risk/out_now", moment=moment.end_utc)["asset_id"].implode()
        tables.append(assets.with_columns(is_out=col("asset_id").is_in(out_now), horizon_months=months))
    if context.build.facts["unstated_events"]:
        context.notify(Message("risk_of_forced"))
    if gaps:
        notify_gaps(context, gaps)
    return tables


def risk_ranking(context: Context, asked: RiskQuestion) -> pl.DataFrame:
    """By money; failing that by energy, then by hours out, then by the chance alone."""
    [assets] = asset_risks(context, selected(context, asked), [risk_date(context, asked.end)])
    known = assets.drop_nulls(["condition", "prior"])
    if known.height and context.settings.risk.clock == "uptime":
        context.notify(Message("condition_moves_risk", count=known.height))
    elif known.height:
        # Matrices that do not suit the fleet show here first, as a total far from what its history gives.
        ratio = known.select((pl.sum("posterior") / pl.sum("prior")).fill_nan(1)).item()
        context.notify(Message("condition_effect", ratio=percentage(ratio), count=known.height))
    order = ["risk", "risk_mwh", "risk_h", "posterior"]
    measure = next((name for name in order if assets[name].count()), "risk")
    return (
        assets.sort(order, descending=True, nulls_last=True, maintain_order=True)
        .with_columns(share_of_total(measure), _notes(assets))
        .rename({f"posterior{end}": f"probability{end}" for end in ENDS})
        .with_row_index("rank", 1)
    )


def with_given_costs(context: Context, assets: pl.DataFrame) -> pl.DataFrame:
    """The settings' figure for an asset beats that for its class, and both beat the damage model."""
    given, costs = context.settings.risk.consequence, []
    known = {key: dict(spellings(context, key)) if given else {} for key in ("asset_id", "asset_class")}
    tell_unknown(context, "unknown_consequence_name", given, known["asset_id"] | known["asset_class"])
    for key, names in known.items():
        if own := {names[name_key(typed)]: cost for typed, cost in given.items() if name_key(typed) in names}:
            costs.append(col(key).replace_strict(own, default=None, return_dtype=pl.Float64))
    cost = pl.coalesce(*costs, pl.lit(None, pl.Float64))
    return assets.with_columns(
        consequence=pl.coalesce(cost, "consequence"),
        gaps=pl.when(cost.is_null()).then(col("gaps").fill_null(0) | col("other_gaps")).otherwise(0),
        is_given=cost.is_not_null(),
    )


def _notes(assets: pl.DataFrame) -> pl.Expr:
    is_priced, is_modelled = col("consequence").is_not_null(), ~col("is_given")
    unpriced = ((gaps, unpriced_parts(gaps)) for gaps in assets["gaps"].drop_nulls().unique().sort())
    return note_of(
        *(((col("gaps") == gaps) & is_priced, note) for gaps, note in unpriced if note),
        out_now=col("is_out"),
        no_chance=col("prior").is_null(),
        no_consequence=col("consequence_h").is_null() & is_modelled & (col("prior") > 0),
        **CHANCE_CAVEATS,
        not_a_replacement=_IS_LIFE & _HAS_CURVE & is_modelled & is_priced,
    )
