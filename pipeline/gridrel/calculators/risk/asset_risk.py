"""An asset's risk is its expected loss in the horizon: in money, in energy and in hours out."""

import polars as pl
from polars import col

from gridrel.calculators.damage.parts import product
from gridrel.calculators.risk.bayes import hazard_factor
from gridrel.model.tables import ENDS

_UNITS = ("", "_mwh", "_h")


def rate_ratio(end: str) -> pl.Expr:
    """One end of λ's interval over λ itself."""
    return (col(f"failure_rate_per_h{end}") / col("failure_rate_per_h")).fill_nan(1)


def with_expected_losses(assets: pl.DataFrame) -> pl.DataFrame:
    """Every failure counts, and so do deratings and what is under way. `assets` must be whole classes.

    Condition scales an asset's new failures as it scales its hazard, and leaves its class's total as it is.
    The bounds are those of the asset's λ, so it has none if no part of its risk rests on λ.
    """
    factor, risks = hazard_factor(col("prior"), col("posterior")), []
    for unit in _UNITS:
        loss, other = col(f"failures_loss{unit}").fill_null(0), col(f"other_loss{unit}").fill_null(0)
        is_known = col(f"consequence{unit}").is_not_null()
        if not unit:
            loss = pl.when("is_given").then(col("consequence") * col("expected_failures")).otherwise(loss)
        moved = loss * factor * (loss.sum() / (loss * factor).sum()).fill_nan(1).over("asset_class")
        # An asset that cannot fail needs no consequence, in each measure that the others have.
        cannot_fail = (col("prior") == 0) & is_known.any()
        for end in ENDS:
            risk = moved * (rate_ratio(end) if end else 1)
            risks.append(
                pl.when(cannot_fail)
                .then(other)
                .when(is_known if end else is_known | (other != 0))
                .then(risk + other)
                .alias(f"risk{unit}{end}")
            )
    return assets.with_columns(risks)


def with_life_risks(assets: pl.DataFrame) -> pl.DataFrame:
    """A life ends once, so this is the chance times the consequence."""
    return assets.with_columns(
        pl.when(col(f"consequence{unit}").count() > 0)
        .then(product(col(f"posterior{end}"), col(f"consequence{unit}")))
        .alias(f"risk{unit}{end}")
        for unit in _UNITS
        for end in ENDS
    )


def telling_risk(table: pl.DataFrame) -> str:
    """The first measure of risk that the table has."""
    return next((f"risk{unit}" for unit in _UNITS if table[f"risk{unit}"].count()), "risk")


def total_risks() -> list[pl.Expr]:
    """Bounds are added as they are, since the assets of a class share the error of its curve."""
    names = ((f"risk{unit}", end) for unit in _UNITS for end in ENDS)
    return [
        pl.when(col(name).count() > 0).then(pl.coalesce(name + end, name).sum()).alias(name + end)
        for name, end in names
    ]


def share_of_total(name: str) -> pl.Expr:
    return (col(name) / col(name).sum()).fill_nan(None).alias("share")


def yearly_risks() -> list[pl.Expr]:
    """Of a study, scaled from its horizon."""
    return [(col(f"risk{end}") / col("horizon_years")).alias(f"yearly_accident_risk{end}") for end in ENDS]
