"""The tables of `reserve` that give its answer and size the reserve."""

from dataclasses import replace
from functools import partial

from gridrel.analysis.core.columns import ASSET_CLASS, ASSET_ID, CAPACITY, CURRENCY_NAME, NOTE, RANK
from gridrel.analysis.core.table import Table, frame_of
from gridrel.analysis.reserve.answer import reserve_answer, shortfall_quantiles, sizing_rules
from gridrel.analysis.reserve.assumptions import demand_notices, model_notices, reserve_notices, studied
from gridrel.analysis.reserve.columns import (
    EENS,
    EXCEEDANCE,
    GRID_STEP,
    INTERRUPTED,
    LOLE,
    LOLF,
    LOLH,
    OUT_MW,
    OUTAGE_MODEL,
    PEAK,
    RELIABILITY,
    RESERVE_BASIS,
    RESERVE_MW,
    SUPPLY_SIZE,
    TARGET_RELIABILITY,
    UNDERSUPPLY,
    standard_error,
)
from gridrel.analysis.reserve.details import (
    combinations,
    counted_assets,
    interruptible_consumers,
    load_carried,
    reserve_curve,
    units_out,
)
from gridrel.analysis.reserve.questions import ReserveQuestion
from gridrel.calculators.reserve.by_reserve import further_units, outage_rows
from gridrel.calculators.reserve.what_if import ADDED_UNIT
from gridrel.model.tables import (
    COUNT,
    ESTIMATE,
    FORECAST_MONEY,
    HOURS,
    MEAN_HOURS,
    MEAN_MWH,
    MESSAGE,
    MW,
    SERIAL,
    SHARE,
    TEXT,
    YEARLY_MWH,
    optional,
    with_interval,
)

EXACT = ("simulate", "of")  # the options that an exact table refuses
_ALL_NOTICES = (reserve_notices, model_notices, demand_notices)
_ADDED = {ADDED_UNIT: ADDED_UNIT}
_LOSS_DAYS = ESTIMATE("loss_days", "Days with a shortfall", "Days a year with a shortfall at any hour.")
_CVAR = MEAN_MWH("cvar_mwh", "Worst years (CVaR)", "The mean load shed in the worst 5% of years.")
_PROBABILITY = ESTIMATE("probability", "Probability", "The chance of exactly this state.")
_UNITS_OUT = COUNT("units_out", "Units in full forced outage at once", "Deratings are not counted.")
_TAKEN_BACK = MEAN_MWH(
    "taken_back_mwh",
    "Taken back later",
    "The part that those consumers draw again when there is capacity to spare.",
)
_INTERRUPTION_COST = FORECAST_MONEY(
    "interruption_cost", "Cost of interruptions", "Paid to interruptible consumers in a year."
)

_exact_table = partial(Table, ReserveQuestion, refuses=EXACT)
RESERVE = _exact_table(
    None,
    "a row for each model; the first is the answer",
    studied(reserve_answer, *_ALL_NOTICES),
    [
        OUTAGE_MODEL,
        TEXT("method", "Method", "exact or simulation."),
        *SUPPLY_SIZE,
        PEAK,
        MW(
            "left_out_mw", "Supply left out", "Wind, solar and storage, where they leave a gap in the supply."
        ),
        RESERVE_MW,
        RESERVE_BASIS,
        SHARE("utilisation", "Utilisation", "The factor on the outage beyond the reserve."),
        TARGET_RELIABILITY,
        replace(LOLE, name="target_lole_days", label="Target LOLE"),
        *with_interval(
            RELIABILITY,
            UNDERSUPPLY,
            MW("required_reserve_mw", "Reserve needed", "The least reserve that meets the target."),
            LOLE,
            LOLH,
            EENS,
            LOLF,
            MEAN_HOURS("duration_h", "Duration", "The mean length of a shortfall."),
            MW(
                "firm_to_add_mw",
                "To add for the LOLE target",
                "Capacity that never fails, needed to meet the LOLE target. Below zero, there is some to "
                "spare.",
            ),
        ),
        GRID_STEP,
        *optional(
            COUNT("years", "Years", "How many years were simulated."),
            SERIAL("seed", "Seed", "The same seed gives the same figures."),
            *map(standard_error, (RELIABILITY, UNDERSUPPLY, LOLE, LOLH, EENS, LOLF)),
            *(
                each
                for column in (_LOSS_DAYS, INTERRUPTED, _CVAR)
                for each in (column, standard_error(column))
            ),
        ),
        NOTE,
    ],
    refuses=["of"],
    brief="units capacity_mw peak_mw reserve_mw reliability undersupply_mwh target_reliability "
    "required_reserve_mw lole_days lolh_h eens_mwh lolf duration_h target_lole_days firm_to_add_mw "
    "cvar_mwh",
    layout="figures",
)
OUTAGE_TABLE = _exact_table(
    "table",
    "the capacity outage table",
    studied(lambda study: outage_rows(study.independent.supply.table, study.settings.utilisation)),
    [OUT_MW, _PROBABILITY, EXCEEDANCE, RELIABILITY, UNDERSUPPLY, GRID_STEP],
)
COMBINATIONS = _exact_table(
    "combinations",
    "the same by how many units of each size are out, likeliest first",
    studied(combinations),
    [
        RANK,
        MESSAGE("combination", "Units out", "Exactly these are in full forced outage, and no others."),
        _UNITS_OUT,
        replace(OUT_MW, meaning="The capacity of these units."),
        _PROBABILITY,
        SHARE("running_probability", "With the rows above", "The chance of this state or a likelier one."),
    ],
)
RESERVE_CURVE = _exact_table(
    "curve",
    "reliability and the outage beyond the reserve, by its size",
    studied(reserve_curve),
    [OUTAGE_MODEL, RESERVE_MW, *with_interval(RELIABILITY, UNDERSUPPLY)],
)
COUNTED_ASSETS = _exact_table(
    "units",
    "how each asset was counted",
    studied(counted_assets),
    [
        replace(ASSET_ID, words=_ADDED),
        replace(ASSET_CLASS, words=_ADDED),
        COUNT("count", "Count", "How many equal units the row stands for."),
        CAPACITY,
        TEXT(
            "counted_as",
            "Counted as",
            "How it enters the model.",
            words={
                "unit": "a unit",
                "profile": "its output in the demand",
                "credit": "a credit",
                "left_out": "left out",
            },
        ),
        SHARE("full_outage_probability", "Chance of a full outage", "At a time when it is needed."),
        SHARE("derated_probability", "Chance of a derating", "At a time when it is needed."),
        MW("mean_out_mw", "Mean forced out", "Over all its states."),
        TEXT("role", "Role", "What an asset that is no unit was taken for."),
        MW("credit_mw", "Credit", "The firm capacity that it counts for."),
    ],
)
UNITS_OUT = _exact_table(
    "units_out",
    "hours with each number of units out",
    studied(units_out),
    [
        _UNITS_OUT,
        _PROBABILITY,
        MEAN_HOURS("expected_h", "Expected", "In the log's period or, with no log, in a year."),
        HOURS("observed_h", "Observed", "In the log's period."),
    ],
)
RESERVE_UNITS = _exact_table(
    "reserve_units",
    "what each further reserve unit would produce",
    studied(lambda study: frame_of(further_units(study.independent))),
    [
        COUNT("reserve_unit", "Reserve unit", "Each is as large as the largest unit, and never fails."),
        RESERVE_MW,
        YEARLY_MWH("output_mwh", "Expected output", "The outage beyond the reserve that this unit covers."),
        ESTIMATE("hours_of_use_h", "Hours of use a year", "Its output over its capacity."),
        RELIABILITY,
        UNDERSUPPLY,
    ],
)
_RULE_WORDS = {
    "present": "The present reserve",
    "rule_of_thumb": "A tenth of the peak, at least the largest unit",
    "reliability_target": "For the reliability target",
    "lole_target": "For the LOLE target",
    "economic": "Least yearly cost",
}
SIZING = _exact_table(
    "sizing",
    "rule of thumb, targets and least cost, side by side",
    studied(sizing_rules, *_ALL_NOTICES),
    [
        TEXT("rule", "Rule", "How this reserve was chosen.", words=_RULE_WORDS),
        RESERVE_MW,
        RELIABILITY,
        replace(RELIABILITY, name="dependent_reliability", label="Reliability with common stress"),
        LOLE,
        YEARLY_MWH("unserved_mwh", "Load shed", "With no demand, it is the outage beyond the reserve."),
        INTERRUPTED,
        _TAKEN_BACK,
        FORECAST_MONEY("reserve_cost", "Cost of reserve", "Its capital and upkeep for a year."),
        _INTERRUPTION_COST,
        FORECAST_MONEY("unserved_cost", "Cost of load shed", "At the value of lost load."),
        FORECAST_MONEY("yearly_cost", "Yearly cost", "The sum of the three costs."),
        CURRENCY_NAME,
        NOTE,
    ],
)
INTERRUPTIBLE = _exact_table(
    "interruptible",
    "the energy that each interruptible consumer goes without in a year, and takes back",
    studied(interruptible_consumers, *_ALL_NOTICES),
    [
        TEXT("consumer", "Consumer", "Its name in the settings. The cheapest is called first."),
        MW("mw", "Load that can be cut", "As its contract gives it."),
        HOURS("hours_per_year", "Limit a year", "As its contract gives it."),
        RESERVE_MW,
        *with_interval(
            INTERRUPTED,
            _TAKEN_BACK,
            MEAN_MWH("given_up_mwh", "Given up for good", "Energy that is interrupted and not taken back."),
            _INTERRUPTION_COST,
        ),
        CURRENCY_NAME,
    ],
    brief="consumer mw hours_per_year reserve_mw interrupted_mwh taken_back_mwh given_up_mwh "
    "interruption_cost currency",
)
ELCC = _exact_table(
    "elcc",
    "the load that each class carries",
    studied(load_carried, *_ALL_NOTICES[1:]),
    [
        TEXT("resource", "Class or unit", "What is taken away.", words=_ADDED),
        CAPACITY,
        MW("elcc_mw", "ELCC", "How much more load the system can carry with it than without it."),
        SHARE("elcc_share", "ELCC, share of capacity", "The ELCC over the capacity."),
    ],
    refuses=["simulate"],
)
_QUANTILE = "At this quantile of the simulation."
SHORTFALLS = _exact_table(
    "events",
    "the size and length of simulated shortfalls",
    studied(shortfall_quantiles, *_ALL_NOTICES[:2]),
    [
        SHARE("quantile", "Quantile", "The share of cases at or below the row's figures."),
        COUNT("shortfalls", "Shortfalls", "How many the simulation had in all."),
        MEAN_HOURS("duration_h", "Duration", _QUANTILE),
        MEAN_MWH("energy_mwh", "Energy", _QUANTILE),
        MW("depth_mw", "Depth", _QUANTILE),
        YEARLY_MWH("yearly_unserved_mwh", "Load shed", _QUANTILE),
    ],
    needs=["simulate"],
    refuses=["of"],
)
