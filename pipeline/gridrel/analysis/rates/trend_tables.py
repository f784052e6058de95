"""The tables of `trends`."""

from functools import partial

from gridrel.analysis.core.columns import ASSET_CLASS, ASSET_COUNT, CALENDAR_MONTH, FAILURES, NOTE
from gridrel.analysis.core.scope import selected
from gridrel.analysis.core.table import Table, frame_of
from gridrel.analysis.rates.columns import EXPOSURE_H, FAILURE_RANGE, FAILURE_RATE, RATE_COUNTS
from gridrel.analysis.rates.questions import TrendsQuestion
from gridrel.analysis.rates.trends import class_months, class_trends, mean_cumulative, monthly_trend
from gridrel.estimation.trends import seasonal_rates
from gridrel.model.tables import AMOUNT, COUNT, ESTIMATE, FLAG, PER_HOUR, SERIAL, TEXT, with_interval

_TREND_WORDS = {"worsening": "worsening", "improving": "improving", "none": "none shown"}
_ROLLING = "Of the twelve months to this month's end."
ROLLING_RATES = with_interval(
    PER_HOUR("rolling_failure_rate_per_h", "λ over 12 months", _ROLLING),
    PER_HOUR("rolling_repair_rate_per_h", "μ over 12 months", _ROLLING),
)

_trends_table = partial(Table, TrendsQuestion)
TRENDS = _trends_table(
    None,
    "the Laplace test, Crow-AMSAA and a test for seasons",
    lambda context, asked: frame_of(class_trends(context, selected(context, asked))),
    [
        ASSET_CLASS,
        COUNT("months", "Months", "The months in which the class existed."),
        FAILURES,
        TEXT("trend", "Trend", "By the Laplace test, at the 5% level.", words=_TREND_WORDS),
        ESTIMATE("laplace_score", "Laplace score", "Above 0, failures crowd toward the end."),
        ESTIMATE("trend_p_value", "p-value of the trend", "The chance of such a score with no trend."),
        ESTIMATE("crow_beta", "Crow-AMSAA β", "Over 1, failures come ever faster.", interval=True),
        ESTIMATE("crow_lambda", "Crow-AMSAA λ", "λ·t^β failures are expected in t service hours."),
        ESTIMATE("seasonal_p_value", "p-value of the seasons", "The chance of such waves with no seasons."),
        FLAG("is_seasonal", "Seasonal", "The rate follows the seasons, at the 5% level."),
        NOTE,
    ],
    brief="asset_class failures trend trend_p_value crow_beta crow_beta_low crow_beta_high is_seasonal",
)
MONTHLY_RATES = _trends_table(
    "monthly",
    "rolling 12-month rates, and months outside their expected range",
    lambda context, asked: monthly_trend(context, selected(context, asked)),
    [
        ASSET_CLASS,
        CALENDAR_MONTH,
        *RATE_COUNTS,
        *ROLLING_RATES,
        COUNT("rolling_months", "Months", "How many of the twelve the log has."),
        *FAILURE_RANGE,
        FLAG("is_alert", "Outside the expected range", "The range comes from the earlier months."),
        NOTE,
    ],
    brief="asset_class month failures expected_failures_low expected_failures_high is_alert "
    "rolling_failure_rate_per_h rolling_repair_rate_per_h",
)
MEAN_CUMULATIVE = _trends_table(
    "mcf",
    "mean cumulative failures per asset",
    mean_cumulative,
    [
        ASSET_CLASS,
        AMOUNT("days_watched", "Days observed", "Since each asset came under observation."),
        ASSET_COUNT,
        ESTIMATE("mean_failures", "Mean failures per asset", "Up to that day.", interval=True),
    ],
)
SEASONAL_RATES = _trends_table(
    "seasons",
    "the failure rate by month of the year",
    lambda context, asked: seasonal_rates(class_months(context, selected(context, asked))),
    [
        ASSET_CLASS,
        SERIAL("month_of_year", "Month of the year", "January is 1."),
        FAILURES,
        EXPOSURE_H,
        COUNT("years", "Years", "How many years have this month."),
        FAILURE_RATE,
        ESTIMATE("seasonal_index", "Seasonal index", "The month's λ over the class's λ."),
    ],
)
