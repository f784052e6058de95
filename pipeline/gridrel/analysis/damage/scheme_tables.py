"""The table of `scheme` that prices it."""

from dataclasses import replace

from gridrel.analysis.core.columns import CURRENCY_NAME, NOTE
from gridrel.analysis.core.table import Table
from gridrel.analysis.damage.layouts import scheme_damages
from gridrel.analysis.damage.tables import ENERGY_COSTS, TOTAL_COST
from gridrel.analysis.schemes.questions import CHANGES, SchemeQuestion
from gridrel.analysis.schemes.tables import CONTRACT, DELIVERY_RELIABILITY, METHOD, SCHEME, UNDERSUPPLY
from gridrel.model.tables import ESTIMATE, FORECAST_MONEY, MEAN_HOURS, with_interval

_TOTAL = replace(
    TOTAL_COST, label="Damage a year", meaning="What its cuts in supply cost. Repairs are not in it."
)

SCHEME_DAMAGE = Table(
    SchemeQuestion,
    "damage",
    "a year's lost energy, delivery against the contract, and what the cuts cost",
    scheme_damages,
    [
        SCHEME,
        METHOD,
        CONTRACT,
        UNDERSUPPLY,
        DELIVERY_RELIABILITY,
        *with_interval(
            ESTIMATE("full_cuts", "Full cuts a year", "How often it stops delivering altogether."),
            MEAN_HOURS("full_cut_h", "In full cuts", "Hours a year."),
            ESTIMATE(
                "partial_cuts", "Partial cuts a year", "How often it delivers less than it should, but some."
            ),
            MEAN_HOURS(
                "partial_cut_h", "In partial cuts", "Hours a year, each counted for the share that is cut."
            ),
            *(replace(cost, quantity=FORECAST_MONEY) for cost in (*ENERGY_COSTS, _TOTAL)),
        ),
        CURRENCY_NAME,
        NOTE,
    ],
    refuses=CHANGES,
    brief="scheme contract_mwh undersupply_mwh delivery_reliability full_cuts partial_cuts total_cost "
    "total_cost_low total_cost_high currency",
)
