"""The tables of `reserve` that run along time, or hold its models against the log."""

from dataclasses import replace
from functools import partial

from gridrel.analysis.core.columns import CALENDAR_MONTH, NOTE
from gridrel.analysis.core.table import Table
from gridrel.analysis.forecast.questions import BacktestQuestion
from gridrel.analysis.reserve.against_log import (
    best_model,
    fitted_exceedance,
    fitted_levels,
    reserve_backtest,
)
from gridrel.analysis.reserve.assumptions import demand_notices, model_notices, studied
from gridrel.analysis.reserve.columns import (
    EENS,
    EXCEEDANCE,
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
)
from gridrel.analysis.reserve.details import loss_ahead, loss_by_hour, loss_by_month
from gridrel.analysis.reserve.questions import WHAT_IF, ReserveQuestion
from gridrel.analysis.reserve.tables import EXACT
from gridrel.analysis.reserve.trend import reserve_trend
from gridrel.model.tables import (
    COUNT,
    FLAG,
    MW,
    MWH,
    SERIAL,
    SHARE,
    TIME,
    YEARLY_MWH,
    Quantity,
    optional,
    with_interval,
)

_AS_IT_WAS = (*EXACT, *WHAT_IF, "units")
_LOSSES = (*with_interval(LOLE, LOLH, EENS), LOLF)
_MAINTENANCE = MW(
    "maintenance_mw", "Most on planned outage", "The most that the log's plans take away at once."
)
_LEVEL = MW(
    "level_mw",
    "Level for the target",
    "The MW out that should be passed no more often than the target allows.",
)
_PASSED = SHARE(
    "exceedance_share", "Hours above the level", "The share of the log's hours with more MW forced out."
)
_SCORE = (
    Quantity("number", "estimate", "MW")(
        "pinball_loss_mw", "Pinball loss", "A score of the level against what happened: lower is better."
    ),
    COUNT("hours", "Hours", "How many hours were scored."),
)

_exact_table = partial(Table, ReserveQuestion, refuses=EXACT)
LOSS_BY_MONTH = _exact_table(
    "monthly",
    "loss of load by month",
    studied(loss_by_month, model_notices, demand_notices),
    [
        *optional(CALENDAR_MONTH, SERIAL("month_number", "Month", "From 1, for demand with no times.")),
        PEAK,
        _MAINTENANCE,
        *_LOSSES,
    ],
)
LOSS_BY_HOUR = _exact_table(
    "hourly",
    "a year's loss of load by hour of the day",
    studied(loss_by_hour, model_notices, demand_notices),
    [SERIAL("hour", "Hour of the day", "From 0, by the local clock."), PEAK, *_LOSSES],
)
LOSS_AHEAD = _exact_table(
    "outlook",
    "the next twelve months, with their planned outages",
    studied(loss_ahead),
    [CALENDAR_MONTH, PEAK, _MAINTENANCE, *_LOSSES, NOTE],
    refuses=[*EXACT, "units"],
)
RESERVE_TREND = _exact_table(
    "trend",
    "each month's risk, as known at its end",
    reserve_trend,
    [
        CALENDAR_MONTH,
        *SUPPLY_SIZE,
        RESERVE_MW,
        RESERVE_BASIS,
        *with_interval(
            RELIABILITY,
            UNDERSUPPLY,
            replace(UNDERSUPPLY, name="yearly_undersupply_mwh", quantity=YEARLY_MWH),
            LOLE,
            EENS,
        ),
        MWH(
            "observed_undersupply_mwh",
            "Actual outage beyond the reserve",
            "The month's actual forced outages held against the same reserve. It is not load that was shed.",
        ),
        NOTE,
    ],
    refuses=_AS_IT_WAS,
)
FITTED_LEVELS = _exact_table(
    "check",
    "each model's level against the log's hours",
    studied(fitted_levels),
    [
        OUTAGE_MODEL,
        TARGET_RELIABILITY,
        MW("mean_out_mw", "Mean forced out", "Over all the log's hours."),
        _LEVEL,
        _PASSED,
        *_SCORE,
        MW("peak_out_mw", "Most forced out", "In any hour of the log."),
        TIME("peak_time", "Time of the most", "The first such hour."),
    ],
    refuses=_AS_IT_WAS,
)
FITTED_EXCEEDANCE = _exact_table(
    "exceedance",
    "the share of hours with more than each level out",
    studied(fitted_exceedance),
    [OUTAGE_MODEL, OUT_MW, EXCEEDANCE],
    refuses=_AS_IT_WAS,
)
BEST_MODEL = _exact_table(
    "best",
    "the model whose levels have done best on this log",
    studied(best_model),
    [OUTAGE_MODEL, NOTE],
    refuses=_AS_IT_WAS,
)
RESERVE_BACKTEST = Table(
    BacktestQuestion,
    "reserve",
    "the reserve model's levels against the MW that were out",
    reserve_backtest,
    [
        OUTAGE_MODEL,
        TARGET_RELIABILITY,
        _LEVEL,
        SHARE("expected_share", "Allowed above the level", "The share of hours that the target allows."),
        _PASSED,
        COUNT("episodes", "Episodes", "Separate spells above the level."),
        *_SCORE,
        FLAG(
            "is_best", "Did best", "Of the two models, this one has the lower pinball loss over all levels."
        ),
        NOTE,
    ],
)
