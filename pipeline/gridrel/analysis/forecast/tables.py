"""The tables of `forecast` and `backtest`."""

from gridrel.analysis.core.columns import (
    ASSET,
    ASSET_CLASS,
    ASSET_COUNT,
    CALENDAR_MONTH,
    FAILURES,
    NOTE,
    PLANT,
)
from gridrel.analysis.core.table import Table
from gridrel.analysis.forecast import answers
from gridrel.analysis.forecast.questions import BacktestQuestion, ForecastQuestion
from gridrel.analysis.rates.columns import EXPECTED_FAILURES, FAILURE_RANGE, MODEL_WORDS, SOURCE_WORDS
from gridrel.model.tables import (
    AMOUNT,
    COUNT,
    DATE,
    FLAG,
    FORECAST_MWH,
    HOURS,
    MW,
    SHARE,
    TEXT,
    YEARS,
    Column,
    optional,
)

_BASIS_WORDS = MODEL_WORDS | SOURCE_WORDS | {"rate": "constant rate", "study": "study"}
_DEVIANCE = "Poisson deviance: how far the forecasts were from what happened. Lower is better."

CLOCK = TEXT(
    "clock",
    "Kind of failure",
    "What counts as failing.",
    words={"uptime": "next failure", "life": "end of life"},
)
BASIS = TEXT("basis", "Based on", "The class's curve, or what stands in for it.", words=_BASIS_WORDS)
AGES = (
    HOURS("age_h", "Service since last failure", "The hours from which its F(t) is read."),
    YEARS("age_years", "Age", "Since it was commissioned."),
)
F_AT_ENDS = (
    SHARE("f_t1", "F(t) now", "The asset's curve at its age."),
    SHARE("f_t2", "F(t) at the horizon", "The asset's curve at its age when the horizon ends."),
)
_MONTHS = COUNT("months", "Months", "How far ahead the forecast looks.")
_CLAIMED = SHARE(
    "claimed_coverage",
    "Should be within",
    "Over 90%, because an interval of whole counts cannot hold exactly 90%.",
)
_DEVIANCES = (
    AMOUNT("deviance_shrunk", "Deviance: shrunk rates", _DEVIANCE),
    AMOUNT("deviance_class_mean", "Deviance: class mean", _DEVIANCE),
    AMOUNT("deviance_own_history", "Deviance: own history", _DEVIANCE),
)

FORCED_ENERGY = FORECAST_MWH(
    "expected_forced_mwh",
    "Expected loss to forced outages",
    "Lost to failures and forced deratings, with those already under way.",
    interval=True,
)
_EXPECTED = (ASSET_COUNT, *FAILURE_RANGE, FORCED_ENERGY, _MONTHS, NOTE)


def _group_table(by: str, about: str, *keys: Column) -> "Table[...]":
    return Table(
        ForecastQuestion,
        None,
        f"{about}: the failures and lost energy to expect",
        answers.group_forecast,
        [*keys, *_EXPECTED],
        applies=lambda asked: asked.by == by,
        refuses=["clock"],
    )


CLASS_FORECAST = _group_table("class", "by class", ASSET_CLASS)
PLANT_FORECAST = _group_table("plant", "by plant", PLANT)
FLEET_FORECAST = _group_table("fleet", "of the fleet")
ASSET_FORECAST = Table(
    ForecastQuestion,
    None,
    "by asset: the chance of failing, given its age",
    answers.asset_forecast,
    [
        *ASSET,
        CLOCK,
        *optional(*AGES),
        *F_AT_ENDS,
        SHARE(
            "failure_chance",
            "Chance of failing",
            "From the asset's own rate, and from its age where the class's curve tells more.",
            interval=True,
        ),
        *optional(
            SHARE(
                "own_rate_chance",
                "Chance by its own rate",
                "From the asset's own record, whatever its age.",
                interval=True,
            )
        ),
        BASIS,
        *optional(*FAILURE_RANGE, FORCED_ENERGY),
        _MONTHS,
    ],
    applies=lambda asked: asked.by == "asset",
    brief="asset_id asset_class age_h age_years failure_chance failure_chance_low failure_chance_high "
    "basis expected_failures expected_forced_mwh",
)
LEVEL = SHARE("level", "Chance", "That the forced MW out in an hour stay below the level.")
_DAY = DATE("day", "Day", "By the local clock.")
MW_OUT = Table(
    ForecastQuestion,
    "mw_out",
    "day by day, the levels that the forced MW out should stay below",
    answers.mw_ahead,
    [
        _DAY,
        LEVEL,
        MW(
            "out_mw",
            "Forced out",
            "In an hour of that day, the forced MW out stay below it with that chance.",
        ),
        MW("plain_out_mw", "Plain forecast", "The same level of the last twelve months' hours."),
    ],
    refuses=["clock"],
)
MW_PAST = Table(
    ForecastQuestion,
    "mw_past",
    "the forced MW out day by day, in as many months before the forecast",
    answers.mw_past,
    [
        _DAY,
        MW("mean_out_mw", "Mean forced out", "Over the day's hours."),
        MW("peak_out_mw", "Most forced out", "In any hour of the day."),
    ],
    refuses=["clock"],
)
BACKTEST = Table(
    BacktestQuestion,
    None,
    "how often the 90% interval held, and each forecast's deviance",
    answers.backtest_totals,
    [
        ASSET_CLASS,
        COUNT("class_months", "Months tested", "Each needs three months of history before it."),
        FAILURES,
        EXPECTED_FAILURES,
        SHARE("coverage", "Within the 90% interval", "The share of months in which the interval held."),
        _CLAIMED,
        *_DEVIANCES,
    ],
)
BACKTEST_MONTHS = Table(
    BacktestQuestion,
    "months",
    "each month's forecast and outcome",
    answers.backtest_months,
    [
        ASSET_CLASS,
        CALENDAR_MONTH,
        FAILURES,
        *FAILURE_RANGE,
        FLAG("is_covered", "Within the 90% interval", "The interval held in this month."),
        _CLAIMED,
        *_DEVIANCES,
    ],
)
BACKTEST_HALVES = Table(
    BacktestQuestion,
    "halves",
    "fit on the first half of the period, score on the second",
    answers.backtest_halves,
    [ASSET_CLASS, ASSET_COUNT, FAILURES, *_DEVIANCES],
)
