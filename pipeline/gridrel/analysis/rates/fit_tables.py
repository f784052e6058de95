"""The tables of `fit`."""

from gridrel.analysis.core.columns import ASSET_CLASS, CAUSE, COMPONENT, NOTE, PLANT
from gridrel.analysis.core.table import Table
from gridrel.analysis.rates.columns import MODEL_WORDS
from gridrel.analysis.rates.curves import curve_table, hazard_table, model_comparison
from gridrel.analysis.rates.questions import FitQuestion
from gridrel.model.tables import AMOUNT, COUNT, ESTIMATE, FLAG, SHARE, TEXT, optional, with_interval

_CURVE = (
    ASSET_CLASS,
    *optional(PLANT, COMPONENT, CAUSE),
    TEXT("clock", "Clock", "uptime, repair, life, or lifetimes for a file."),
    TEXT("time_unit", "Unit of time", "Of the times in this row; a file has its own."),
    TEXT("model", "Model", "Kaplan-Meier, or a fitted law.", words=MODEL_WORDS),
)
_IS_CHOSEN = FLAG("is_chosen", "Chosen", "The model with the lowest AIC.")
_SHARE_ENDED = "The share of spells that have ended by that time."

FITS = Table(
    FitQuestion,
    None,
    "a row for each group and model",
    model_comparison,
    [
        *_CURVE,
        COUNT("events", "Completed spells", "Spells that ended in a failure, or in a repair."),
        COUNT("censored", "Censored", "Spells that had not ended when observation did."),
        COUNT("assets_left_out", "Assets left out", "No spell of theirs has a known start."),
        *with_interval(
            ESTIMATE("shape", "Shape", "For Weibull: under 1, the hazard falls with time; over 1, it rises."),
            ESTIMATE("scale", "Scale", "The model's typical time."),
            ESTIMATE("b10", "B10", "The time by which a tenth have ended."),
            ESTIMATE("median", "Median", "The time by which half have ended."),
            ESTIMATE("mean", "Mean", "The mean length of a spell."),
            ESTIMATE("rate", "Constant rate per unit of time", "Completed spells over all the time at risk."),
        ),
        AMOUNT("aic", "AIC", "Akaike's criterion. Lower is better."),
        AMOUNT("delta_aic", "ΔAIC", "0 marks the best model. Within 2 is as good; past 10, clearly worse."),
        _IS_CHOSEN,
        SHARE("f_at", "F(t)", _SHARE_ENDED, interval=True),
        SHARE("ks_distance", "Largest gap", "The largest distance from the Kaplan-Meier curve."),
        ESTIMATE("exponential_p_value", "p-value", "Of the exponential model against the Weibull."),
        FLAG("is_exponential_rejected", "Constant rate rejected", "The data rule out a constant rate."),
        NOTE,
    ],
    brief="asset_class plant component cause time_unit model events shape scale b10 median median_low "
    "median_high mean delta_aic is_chosen f_at f_at_low f_at_high",
)
CURVES = Table(
    FitQuestion,
    "curve",
    "points of every curve, with 95% bands",
    curve_table,
    [
        *_CURVE,
        _IS_CHOSEN,
        ESTIMATE("time", "Time", "From the start of a spell."),
        SHARE("f", "F(t)", _SHARE_ENDED, interval=True),
        AMOUNT("at_risk", "At risk", "Spells under observation at that time."),
    ],
)
HAZARDS = Table(
    FitQuestion,
    "hazard",
    "the observed and the fitted hazard",
    hazard_table,
    [
        *_CURVE,
        _IS_CHOSEN,
        ESTIMATE("time_from", "From", "The start of a band of age."),
        ESTIMATE("time_to", "To", "Its end; for a model, the same as the start."),
        ESTIMATE(
            "hazard", "Hazard", "How fast spells end, among those that have lasted so long.", interval=True
        ),
    ],
)
