"""The charge for emissions, which is set per plant and year and is five times higher above a limit."""

import polars as pl

from gridrel.calculators.damage.parts import product
from gridrel.calculators.damage.price_book import emission_key, pollutant_terms, pollutants
from gridrel.model.errors import GridrelError
from gridrel.model.settings.costs import CostSettings

PENALTY_MULTIPLE = 5
_NEEDED = ("rate_per_t", "normal_t", "permanent_limit_t", "temporary_limit_t")


def emission_charge(
    mass_t: float,
    permanent_limit_t: float,
    temporary_limit_t: float,
    rate_per_t: float,
    coefficient: float = 1,
) -> float:
    """K × rate × (mass between the two limits + 5 × mass above the temporary one)."""
    between = max(min(mass_t, temporary_limit_t) - permanent_limit_t, 0)
    above = max(mass_t - temporary_limit_t, 0)
    return coefficient * rate_per_t * (between + PENALTY_MULTIPLE * above)


def added_mass(factors: pl.LazyFrame, costs: CostSettings) -> pl.DataFrame:
    """Tonnes of each pollutant that the slices' extra fuel adds: plant, year, pollutant, added_t.

    A `year` is named by its first day, on whose terms it is charged.
    """
    names = pollutants(costs)
    masses = (
        (pl.col("extra_fuel_t") * pl.col(emission_key(name)) / 1000).sum().alias(emission_key(name))
        for name in names
    )
    totals = factors.group_by("plant", "year").agg(masses).collect()
    return pl.concat(
        totals.select("plant", "year", pollutant=pl.lit(name), added_t=emission_key(name)) for name in names
    )


def charge_per_tonne(added: pl.DataFrame, costs: CostSettings) -> pl.DataFrame:
    """Add charge_per_t: the rise in the plant's charge, spread evenly over the tonnes that caused it."""
    charges = [
        _rise_per_tonne(pollutant_terms(costs, plant, name, year), added_t, plant, name)
        for plant, year, name, added_t in added.select("plant", "year", "pollutant", "added_t").iter_rows()
    ]
    return added.with_columns(charge_per_t=pl.Series(charges, dtype=pl.Float64))


def with_emission_price(factors: pl.LazyFrame, charges: pl.DataFrame | None) -> pl.LazyFrame:
    """Add emission_cost_per_fuel_t, which is unknown if any pollutant's factor or charge is."""
    if charges is None or charges.is_empty():
        return factors.with_columns(emission_cost_per_fuel_t=pl.lit(None, pl.Float64))
    price = pl.lit(0.0)
    for name in sorted(set(charges["pollutant"])):
        column = f"charge_per_t.{name}"
        own = charges.filter(pollutant=name).select("plant", "year", pl.col("charge_per_t").alias(column))
        factors = factors.join(
            own.lazy(), on=["plant", "year"], how="left", nulls_equal=True, maintain_order="left"
        )
        price += product(pl.col(emission_key(name)) / 1000, pl.col(column))
    return factors.with_columns(emission_cost_per_fuel_t=price)


def _rise_per_tonne(terms: dict[str, float], added_t: float, plant: str | None, name: str) -> float | None:
    if any(key not in terms for key in _NEEDED):
        return None
    normal_t = terms.pop("normal_t")
    if terms["temporary_limit_t"] < terms["permanent_limit_t"]:
        raise GridrelError(
            f"gridrel.toml: pollutant {name} of {plant or 'the fleet'} has temporary_limit_t below "
            "permanent_limit_t. Swap them."
        )
    if added_t <= 0:
        return 0
    return (emission_charge(normal_t + added_t, **terms) - emission_charge(normal_t, **terms)) / added_t
