"""An asset's risk is its chance of failing times the consequence: in money, in energy and in hours out."""

import polars as pl
from polars import col

from gridrel.calculators.damage.parts import product
from gridrel.model.tables import ENDS

_UNITS = ("", "_mwh", "_h")


def with_risks(assets: pl.DataFrame) -> pl.DataFrame:
    """An asset that cannot fail has no risk, in each measure that the others have."""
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
