"""The columns that the risk of assets and that of a study share."""

from gridrel.analysis.core.columns import CONDITION
from gridrel.analysis.forecast.tables import AGES, BASIS, CLOCK, F_AT_ENDS
from gridrel.model.tables import DATE, ESTIMATE, FORECAST_MONEY, SHARE, TEXT, YEARS, with_interval

_SOURCE_WORDS = {
    "inspection": "inspection",
    "rules": "measurements",
    "register": "register",
    "study": "study",
}

PRIOR_CHANCE = SHARE(
    "prior", "Chance by record", "From the asset's record and age, before its condition is known."
)
POSTERIOR = SHARE(
    "posterior", "Chance given condition", "The chance by age, corrected for condition by Bayes' rule."
)
CONDITION_SOURCE = TEXT(
    "condition_source", "Condition from", "Where that figure came from.", words=_SOURCE_WORDS
)
INSPECTED = DATE("inspected", "Inspected", "The day of the inspection.")
LIKELIHOODS = (
    ESTIMATE(
        "likelihood_failed", "Likelihood if failing", "Of this condition, in an element that will fail."
    ),
    ESTIMATE(
        "likelihood_sound", "Likelihood if sound", "Of this condition, in an element that will not fail."
    ),
)
CHANCE_WORKING = (
    CLOCK,
    BASIS,
    *AGES,
    *F_AT_ENDS,
    PRIOR_CHANCE,
    CONDITION,
    CONDITION_SOURCE,
    INSPECTED,
    *LIKELIHOODS,
    ESTIMATE(
        "class_factor", "Class balance", "Multiplies the odds, so that condition keeps the class's total."
    ),
)
RISK = FORECAST_MONEY("risk", "Risk", "What the horizon costs on average.")
RISK_SHARE = SHARE("share", "Share", "Of the whole risk.")
AUTOMATION = TEXT(
    "automation",
    "Automation",
    "What is assumed of the emergency automation.",
    words={"real": "As it is", "perfect": "Never fails", "absent": "None at all"},
)
HORIZON_YEARS = YEARS("horizon_years", "Horizon", "How far ahead the study looks.")
ACCIDENT = with_interval(SHARE("probability", "Chance of an accident", "Within the study's horizon."), RISK)
