"""The tables of `forecast` and `backtest` that set each forecast beside the plain one."""

from dataclasses import replace

from gridrel.analysis.core.columns import CALENDAR_MONTH, CURRENCY_NAME, NOTE
from gridrel.analysis.core.table import Table
from gridrel.analysis.forecast.questions import BacktestQuestion, ForecastQuestion
from gridrel.analysis.forecast.tables import LEVEL
from gridrel.analysis.scores import answers
from gridrel.model.answer import Row
from gridrel.model.tables import AMOUNT, COUNT, CURRENCY, DATE, ESTIMATE, MONTH, SHARE, TEXT

_QUANTITY = TEXT(
    "quantity",
    "Quantity",
    "What is forecast for one month. It gives the row's figures their unit.",
    words={
        "failures": "Failures",
        "forced_mwh": "Lost to forced outages, MWh",
        "mw_out": "Forced out, MW",
        "damage": "Damage",
        "failure_chance": "Assets that fail",
    },
)
_OWN_UNITS = {"forced_mwh": ("Lost to forced outages", "MWh"), "damage": ("Damage", CURRENCY)}
_FORECASTS = (
    ESTIMATE(
        "forecast",
        "gridrel's forecast",
        "With its 90% interval. Of MW out, the middle level, as a mean over the days.",
        interval=True,
    ),
    ESTIMATE(
        "plain",
        "Plain forecast",
        "The same as the last twelve months. The interval runs from the least of them to the largest.",
        interval=True,
    ),
)
_LOSSES = (
    ESTIMATE(
        "loss",
        "Error of gridrel's forecast",
        "Lower is better. It is the mean absolute error; of MW out, the pinball loss; of the assets' "
        "chances, the Brier score.",
    ),
    ESTIMATE("plain_loss", "Error of the plain forecast", "Which repeats the last twelve months."),
)
_COVERAGE = SHARE(
    "coverage",
    "Forecast held",
    "The share of months within the 90% interval; of MW out, of hours that did not pass the 90% level.",
)
_RECORD = (
    *_LOSSES,
    ESTIMATE("loss_ratio", "Ratio of the errors", "Below 1, gridrel's forecast did better."),
    TEXT(
        "best",
        "Did best",
        "The forecast with the lower error. Within 2% of each other, gridrel's is named.",
        words={"gridrel": "gridrel's forecast", "plain": "Plain forecast"},
    ),
    COUNT("months", "Months tested", "Each needs three months of history before it."),
)
_SPAN = (
    MONTH("first_month", "First month tested", "Without --from, at most the last 24 months are tested."),
    MONTH("last_month", "Last month tested", "The last whole month of the period."),
)

NEXT_MONTH = Table(
    ForecastQuestion,
    "next_month",
    "next month by gridrel and by the plain forecast, and which has done best",
    answers.next_month,
    [
        _QUANTITY,
        DATE("first_day", "From", "The forecast is of one month from this day."),
        *_FORECASTS,
        *_RECORD,
        _COVERAGE,
        CURRENCY_NAME,
        NOTE,
    ],
    refuses=["months", "by", "clock"],
    brief="quantity forecast forecast_low forecast_high plain best loss_ratio months",
)
FORECAST_SCORES = Table(
    BacktestQuestion,
    "forecasts",
    "each quantity's month-ahead forecasts against the plain forecast",
    answers.forecast_scores,
    [_QUANTITY, *_RECORD, _COVERAGE, *_SPAN, CURRENCY_NAME, NOTE],
    brief="quantity loss plain_loss loss_ratio coverage best months",
)
FORECAST_OUTCOMES = Table(
    BacktestQuestion,
    "outcomes",
    "the same month by month, with what happened",
    answers.forecast_outcomes,
    [
        _QUANTITY,
        CALENDAR_MONTH,
        AMOUNT("observed", "What happened", "Of MW out, the mean over the month's hours."),
        *_FORECASTS,
        *_LOSSES,
        _COVERAGE,
        CURRENCY_NAME,
    ],
    brief="quantity month observed forecast forecast_low forecast_high plain",
)
LEVEL_SCORES = Table(
    BacktestQuestion,
    "levels",
    "the pinball loss of MW out at each level",
    answers.level_scores,
    [LEVEL, *_RECORD, replace(_COVERAGE, meaning="The share of hours that did not pass the level."), *_SPAN],
)


def in_own_unit(row: Row) -> Row:
    """A row of NEXT_MONTH whose two forecasts have the label and the unit of its quantity."""
    label, unit = _OWN_UNITS.get(row["quantity"], (_QUANTITY.words[row["quantity"]], ""))
    quantity = replace(ESTIMATE, unit=unit)
    own = {name: replace(row.columns[name], label=label, quantity=quantity) for name in ("forecast", "plain")}
    return Row(row.values, {**row.columns, **own})


def leading(row: Row) -> tuple[str, str]:
    """The columns of a row of NEXT_MONTH that hold its two forecasts, the one that has done best first."""
    return ("plain", "forecast") if row["best"] == "plain" else ("forecast", "plain")
