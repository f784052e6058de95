"""The tables of `damage`."""

from functools import partial

from gridrel.analysis.core.columns import (
    ASSET,
    ASSET_COUNT,
    ASSET_ID,
    CALENDAR_MONTH,
    CAUSE,
    COMPONENT,
    CURRENCY_NAME,
    EVENT_COUNT,
    EVENT_ID,
    EVENT_KEY,
    EVENT_SIZE,
    EVENT_TIMES,
    EVENT_TYPE,
    FAILURES,
    FILE,
    FORCED_H,
    IS_PARTIAL,
    NOTE,
    ROW_NUMBER,
    SERVICE_H,
    SHEET,
)
from gridrel.analysis.core.scope import selected
from gridrel.analysis.core.table import Table
from gridrel.analysis.damage.forecast import damage_forecast, damage_trend
from gridrel.analysis.damage.ledger import damage_selection
from gridrel.analysis.damage.questions import DamageQuestion
from gridrel.analysis.damage.sums import efficiencies, partial_failures, past_damage, subsystems
from gridrel.analysis.damage.working import event_working
from gridrel.analysis.exposure.questions import AvailabilityQuestion
from gridrel.analysis.rates.columns import EXPECTED_FAILURES
from gridrel.calculators.damage.parts import ENERGY_PARTS
from gridrel.model.tables import DATE, FORECAST_MONEY, FORECAST_MWH, MONEY, MWH, SHARE, TEXT, TONNES, optional

_GROUPS = ["asset", "class", "plant", "fleet"]
_OF_OTHERS = ["event_id", "event_key", "deviations"]  # options that bring a table of their own
_OF_SUMS = ["types", "limit"]

PART_COSTS = (
    MONEY("undersupply_cost", "Cost of undersupply", "Revenue lost on energy that nobody made up."),
    MONEY("fuel_cost", "Extra fuel", "Of the units that stood in, and of running derated."),
    MONEY("repair_cost", "Repair cost", "As logged, or else by the rates in the settings."),
    MONEY("start_cost", "Unplanned starts", "The fuel of one start for each failure."),
    MONEY("auxiliary_cost", "Auxiliary power", "The extra that a derated unit uses itself."),
    MONEY("emissions_cost", "Emissions", "The rise in the plant's charge."),
    MONEY("transmission_cost", "Transmission", "Extra network losses, and wheeling revenue lost."),
    MONEY("consumer_cost", "Consumers", "What the interruptions cost consumers."),
)
UNDERSUPPLIED_MWH = MWH(
    "undersupplied_mwh", "Undersupply", "Energy that was needed, lost, and not made up by other units."
)
TOTAL_COST = MONEY(
    "total_cost",
    "Damage",
    "What forced outages and deratings cost plants, network and consumers, as far as it is priced.",
)
DAMAGE_FIGURES = (
    EVENT_COUNT,
    FAILURES,
    MWH(
        "lost_mwh",
        "Lost to forced outages",
        "Energy lost to forced outages and deratings, unless other types were asked for.",
    ),
    MWH(
        "undelivered_mwh",
        "Lost while needed",
        "Lost energy that the schedule had asked for. With no schedule, it is weighted by the unit's use.",
    ),
    UNDERSUPPLIED_MWH,
    TONNES("extra_fuel_t", "Extra fuel burnt", "Burnt in standing in, in running derated and in starting."),
    *PART_COSTS[:6],
    MONEY(
        "plant_cost",
        "Damage to the plants",
        "Undersupply, extra fuel, repairs, starts, auxiliary power and emissions.",
    ),
    *PART_COSTS[6:],
    TOTAL_COST,
)
ENERGY_COSTS = tuple(part for part in PART_COSTS if part.name.removesuffix("_cost") in ENERGY_PARTS)
FUEL_OVERRUN = TONNES(
    "fuel_overrun_t", "Fuel overrun", "The extra fuel rate times the energy lost. It is not added to damage."
)
_ORIGIN = (FILE, SHEET, ROW_NUMBER)
PRICING = (CURRENCY_NAME, TEXT("not_priced", "Not priced", "The parts that lack a price."), NOTE)
_BRIEF = "month failures lost_mwh undersupply_cost fuel_cost repair_cost start_cost total_cost currency"

_damage_table = partial(Table, DamageQuestion)
DAMAGE = _damage_table(
    None,
    "lost energy and each part of damage",
    past_damage,
    [*optional(*ASSET, COMPONENT, CAUSE, CALENDAR_MONTH), *DAMAGE_FIGURES, *optional(IS_PARTIAL), *PRICING],
    applies=lambda asked: asked.by != "event",
    by=[*_GROUPS, "component", "cause"],
    refuses=_OF_OTHERS,
    brief=f"asset_id asset_class plant component cause {_BRIEF}",
)
EVENT_DAMAGE = _damage_table(
    None,
    "the same for each event, with its file and row",
    past_damage,
    [
        EVENT_KEY,
        EVENT_ID,
        ASSET_ID,
        EVENT_TYPE,
        *EVENT_TIMES,
        *EVENT_SIZE,
        CAUSE,
        COMPONENT,
        *optional(CALENDAR_MONTH),
        *DAMAGE_FIGURES,
        *optional(IS_PARTIAL),
        *_ORIGIN,
        *PRICING,
    ],
    applies=lambda asked: asked.by == "event",
    by=["event"],
    refuses=_OF_OTHERS,
    brief=f"event_key asset_id start component cause {_BRIEF}",
)
WORKING = _damage_table(
    "working",
    "one event's formulas, inputs and source row",
    event_working,
    [
        EVENT_KEY,
        ASSET_ID,
        DATE("day", "Prices from", "The first day of this month or set of prices."),
        TEXT(
            "part",
            "Part of damage",
            "The part that the term adds to.",
            words={part.name.removesuffix("_cost"): part.label for part in PART_COSTS},
        ),
        TEXT("formula", "Formula", "The term, as a product of its factors."),
        TEXT("inputs", "Inputs", "The value of each factor."),
        MONEY("cost", "Cost", "The value of the term."),
        CURRENCY_NAME,
        *_ORIGIN,
        NOTE,
    ],
    by=["event"],
    refuses=[*_OF_SUMS, "deviations"],
    layout="terms",
)

_NORMAL_EFFICIENCY = SHARE("normal_efficiency", "Normal efficiency", "At the normal fuel rate.")
_CHAIN_EFFICIENCY = SHARE(
    "chain_efficiency",
    "Efficiency by subsystems",
    "Boiler × pipework × turbine × generator × (1 − auxiliary share).",
)
_PARTIAL_ABOUT = "coefficients of partial failure, efficiency, and delivery against contracts"
_PARTIAL = (
    *optional(*ASSET, COMPONENT, CALENDAR_MONTH),
    MWH("planned_output_mwh", "Planned output", "Capacity times the hours in service or in forced outage."),
    MWH("forced_derated_mwh", "Lost to forced deratings", "In the hours when the unit ran."),
    SHARE(
        "partial_failure_coefficient",
        "Partial-failure coefficient",
        "Energy lost to forced deratings, as a share of planned output.",
    ),
    FUEL_OVERRUN,
    SHARE("fuel_coefficient", "Fuel coefficient", "The fuel overrun as a share of planned fuel."),
    _NORMAL_EFFICIENCY,
    SHARE("derated_efficiency", "Efficiency while derated", "At the normal and the extra fuel rate."),
    SHARE("efficiency_fall", "Relative fall in efficiency", "From normal to derated."),
    SHARE("metered_efficiency", "Metered efficiency", "From the reported energy and fuel."),
    _CHAIN_EFFICIENCY,
    MWH("contract_mwh", "Contracted", "From the performance data."),
    SHARE(
        "delivery_reliability",
        "Delivery reliability",
        "The share of contracted energy left after the undersupply from forced events.",
    ),
    SHARE(
        "metered_delivery_reliability",
        "Contracts met by own output",
        "The share of each unit's monthly contract that its metered output covered.",
    ),
)
PARTIAL_DAMAGE = _damage_table(
    "partial",
    _PARTIAL_ABOUT,
    lambda context, asked: partial_failures(
        context, damage_selection(context, asked), asked.by or "asset", asked.monthly
    ),
    _PARTIAL,
    by=[*_GROUPS, "component"],
    refuses=[*_OF_OTHERS, *_OF_SUMS],
)
PARTIAL_AVAILABILITY = Table(
    AvailabilityQuestion,
    "partial",
    _PARTIAL_ABOUT,
    lambda context, asked: partial_failures(context, selected(context, asked), asked.by, asked.monthly),
    [column for column in _PARTIAL if column.name != "component"],
)
_AS_SET = "As the settings give it."
EFFICIENCIES = _damage_table(
    "efficiency",
    "each unit's efficiency as the product of its subsystems'",
    efficiencies,
    [
        *ASSET,
        SHARE("boiler_efficiency", "Boiler", _AS_SET),
        SHARE("pipework_efficiency", "Pipework", _AS_SET),
        SHARE("turbine_efficiency", "Turbine", _AS_SET),
        SHARE("generator_efficiency", "Generator", _AS_SET),
        SHARE("auxiliary_share", "Auxiliary share", _AS_SET),
        _CHAIN_EFFICIENCY,
        _NORMAL_EFFICIENCY,
        NOTE,
    ],
    by=["asset"],
    refuses=[*_OF_OTHERS, *_OF_SUMS, "monthly"],
)
SUBSYSTEMS = _damage_table(
    "subsystems",
    "each component's readiness, and the unit's",
    subsystems,
    [
        ASSET_ID,
        COMPONENT,
        FAILURES,
        FORCED_H,
        SERVICE_H,
        SHARE("readiness", "Readiness (K)", "Service hours as a share of those and the component's outages."),
        SHARE("unit_readiness", "Readiness of the unit", "The product of its components' readiness."),
    ],
    by=["component"],
    refuses=[*_OF_OTHERS, *_OF_SUMS, "monthly"],
)

_EXPECTED = "The mean for the next twelve months, from the fitted failure rates and repair times."
_P50 = "Half of all years would be better than this, and half worse."
_P90 = "One year in ten would be worse than this."
_CVAR = "The mean of the worst one year in ten."
_YEAR_AHEAD = (
    CALENDAR_MONTH,
    ASSET_COUNT,
    EXPECTED_FAILURES,
    FORECAST_MWH("expected_mwh", "Expected loss", _EXPECTED),
    FORECAST_MWH("p50_mwh", "Median year (P50)", _P50),
    FORECAST_MWH("p90_mwh", "Bad year (P90)", _P90),
    FORECAST_MWH("cvar_mwh", "Worst years (CVaR)", _CVAR),
    FORECAST_MONEY("expected_cost", "Expected damage", _EXPECTED),
    FORECAST_MONEY("p50_cost", "Median year (P50)", _P50),
    FORECAST_MONEY("p90_cost", "Bad year (P90)", _P90),
    FORECAST_MONEY("cvar_cost", "Worst years (CVaR)", _CVAR),
)
_AHEAD_BRIEF = (
    "month assets expected_failures expected_mwh p90_mwh expected_cost p50_cost p90_cost cvar_cost currency"
)
_OUTCOME = "In the twelve months after this one."
DAMAGE_FORECAST = _damage_table(
    "forecast",
    "next year's damage: expected, P50, P90 and CVaR",
    damage_forecast,
    [*optional(*ASSET), *_YEAR_AHEAD, CURRENCY_NAME, NOTE],
    by=_GROUPS[::-1],
    refuses=[*_OF_OTHERS, *_OF_SUMS, "monthly"],
    brief=f"asset_id asset_class plant {_AHEAD_BRIEF}",
)
DAMAGE_TREND = _damage_table(
    "trend",
    "that forecast as it stood at each month's end",
    damage_trend,
    [
        *_YEAR_AHEAD,
        MWH("outcome_mwh", "Loss that followed", _OUTCOME),
        MONEY("outcome_cost", "Damage that followed", _OUTCOME),
        CURRENCY_NAME,
        NOTE,
    ],
    by=["fleet"],
    refuses=[*_OF_OTHERS, *_OF_SUMS],
    brief=f"{_AHEAD_BRIEF} outcome_mwh outcome_cost",
)
