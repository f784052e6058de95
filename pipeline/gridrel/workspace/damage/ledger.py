"""The ledger: every slice of every event, priced. All tables of past damage are sums of it."""

import polars as pl

from gridrel.calculators.damage import emissions
from gridrel.calculators.damage.parts import with_costs, with_factors
from gridrel.calculators.damage.price_book import PriceBook, pollutants, price_book
from gridrel.model.selection import Selection
from gridrel.workspace.context import Context
from gridrel.workspace.damage.notes import notify_unknown_names
from gridrel.workspace.damage.slices import everything, slices

FORCED = ("forced",)


def fleet_price_book(workspace: Context) -> tuple[pl.DataFrame, PriceBook]:
    """Every asset, and the prices of each."""
    assets = workspace.query("damage/assets")
    notify_unknown_names(workspace, assets)
    return assets, price_book(workspace.settings.costs, assets)


def ledger(workspace: Context, selection: Selection, types: tuple[str, ...] = FORCED) -> pl.LazyFrame:
    assets, book = fleet_price_book(workspace)
    costs = workspace.settings.costs

    def factors(part: Selection) -> pl.LazyFrame:
        described = (
            slices(workspace, part, types)
            .lazy()
            .join(
                assets.lazy().select("asset_id", "asset_class", "plant", "capacity_mw"),
                on="asset_id",
                maintain_order="left",
            )
        )
        return with_factors(book.attach(described.with_columns(year=pl.col("month").dt.truncate("1y"))))

    def charges() -> pl.DataFrame:
        # A plant's limits are for all its units and the whole year, whatever part of them is asked about.
        return emissions.charge_per_tonne(emissions.added_mass(factors(everything(workspace)), costs), costs)

    per_tonne = workspace.kept("damage-emissions", types, charges) if pollutants(costs) else None
    return with_costs(emissions.with_emission_price(factors(selection), per_tonne))
