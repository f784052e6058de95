"""The tables of `risk` with no study."""

from dataclasses import replace
from functools import partial

from gridrel.analysis.core.columns import (
    ASSET,
    ASSET_CLASS,
    ASSET_COUNT,
    ASSET_ID,
    CALENDAR_MONTH,
    CONDITION,
    CURRENCY_NAME,
    FILE,
    FILE_ROW,
    NOTE,
    RANK,
)
from gridrel.analysis.core.table import Table
from gridrel.analysis.forecast.tables import F_AT_ENDS
from gridrel.analysis.rates.columns import EXPECTED_FAILURES
from gridrel.analysis.risk.columns import (
    ACCIDENT,
    AUTOMATION,
    CHANCE_WORKING,
    CONDITION_SOURCE,
    HORIZON_YEARS,
    INSPECTED,
    LIKELIHOODS,
    POSTERIOR,
    PRIOR_CHANCE,
    RISK,
    RISK_SHARE,
)
from gridrel.analysis.risk.conditions import condition_evidence, corrected_elements
from gridrel.analysis.risk.questions import RiskQuestion
from gridrel.analysis.risk.ranking import risk_ranking
from gridrel.analysis.risk.trend import risk_trend, workspace_studies
from gridrel.calculators.risk.asset_risk import telling_risk
from gridrel.model.answer import Answer
from gridrel.model.tables import (
    COUNT,
    ESTIMATE,
    FORECAST_MONEY,
    FORECAST_MWH,
    MEAN_HOURS,
    TEXT,
    Quantity,
    with_interval,
)


def risk_measures(risks: Answer) -> tuple[str, str]:
    """The columns of risk and of consequence to show: money, or else energy, or else hours out."""
    risk = telling_risk(risks.frame)
    return risk, risk.replace("risk", "consequence")


_RISKS = with_interval(
    RISK,
    FORECAST_MWH("risk_mwh", "Risk", "The energy that failures and deratings take on average."),
    Quantity("number", "forecast", "h")("risk_h", "Risk", "The hours of forced outage to expect."),
)
_HORIZON = COUNT("horizon_months", "Horizon, months", "How far ahead the chance of failing looks.")
_OF_ONE = "The mean of one failure."
_YEARLY = FORECAST_MONEY(
    "yearly_accident_risk",
    "Risk of a system accident, a year",
    "The sum of the studies, each scaled from its horizon to a year.",
    interval=True,
)

_fleet_table = partial(Table, RiskQuestion, applies=lambda asked: not (asked.study or asked.elements))
RISK_RANKING = _fleet_table(
    None,
    "assets ranked by their expected loss",
    risk_ranking,
    [
        RANK,
        *ASSET,
        *CHANCE_WORKING,
        replace(POSTERIOR, name="probability", label="Chance of failing", has_interval=True),
        EXPECTED_FAILURES,
        FORECAST_MONEY("consequence", "Cost of a failure", _OF_ONE),
        FORECAST_MWH("consequence_mwh", "Energy lost in a failure", _OF_ONE),
        MEAN_HOURS("consequence_h", "Length of a failure", _OF_ONE),
        *_RISKS,
        RISK_SHARE,
        CALENDAR_MONTH,
        _HORIZON,
        CURRENCY_NAME,
        NOTE,
    ],
    brief="rank asset_id clock basis prior condition probability probability_low probability_high "
    "consequence risk risk_mwh risk_h",
)
RISK_TREND = _fleet_table(
    "trend",
    "risk at each month's end, with the workspace's studies",
    risk_trend,
    [
        CALENDAR_MONTH,
        ASSET_COUNT,
        COUNT("assets_with_condition", "Assets of known condition", "The others are rated by age alone."),
        *_RISKS,
        _HORIZON,
        COUNT("studies", "Studies", "How many studies are counted."),
        _YEARLY,
        CURRENCY_NAME,
        NOTE,
    ],
    brief="month assets risk risk_low risk_high risk_mwh risk_h yearly_accident_risk",
)
CONDITIONS = _fleet_table(
    "conditions",
    "the inspections behind each asset's condition",
    condition_evidence,
    [
        *ASSET,
        CONDITION,
        CONDITION_SOURCE,
        TEXT("rules", "Rules", "The file of rules that was used."),
        TEXT("measurement", "Measurement", "Its name in those rules."),
        ESTIMATE("reading", "Reading", "As the inspection gave it."),
        TEXT("terms", "Degree of each finding", "From 0, not at all, to 1, fully."),
        INSPECTED,
        FILE,
        FILE_ROW,
    ],
)
STUDIES = _fleet_table(
    "studies",
    "the result of every study in studies/",
    workspace_studies,
    [
        TEXT("study", "Study", "Its name, or that of its file."),
        FILE,
        AUTOMATION,
        HORIZON_YEARS,
        *ACCIDENT,
        CURRENCY_NAME,
        NOTE,
        replace(_YEARLY, meaning="The study's risk, scaled from its horizon to a year."),
    ],
    brief="study automation horizon_years probability probability_low probability_high risk risk_low "
    "risk_high currency",
)
CORRECTED_ELEMENTS = _fleet_table(
    None,
    "with --elements: that table, corrected for condition",
    corrected_elements,
    [
        ASSET_ID,
        ASSET_CLASS,
        CONDITION,
        *F_AT_ENDS,
        *LIKELIHOODS,
        PRIOR_CHANCE,
        POSTERIOR,
        ESTIMATE(
            "f_t2_adjusted",
            "Adjusted F(t)",
            "The classical sampling bound, for comparison only. It can pass 1.",
        ),
    ],
    applies=lambda asked: asked.elements,
)
