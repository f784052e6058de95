"""The columns of rates, curves, trends, forecasts and back-tests."""

from gridrel.charts.labels import Label
from gridrel.model.language import N_
from gridrel.workspace.statistics.sources import SOURCES

MODELS = {
    "kaplan_meier": N_("Kaplan-Meier"),
    "observed": N_("Observed"),
    "exponential": N_("Exponential"),
    "weibull": N_("Weibull"),
    "lognormal": N_("Lognormal"),
    "loglogistic": N_("Log-logistic"),
}
_TRENDS = {"worsening": N_("worsening"), "improving": N_("improving"), "none": N_("none shown")}
_BASES = MODELS | {
    "rate": N_("constant rate"),
    "override": SOURCES["override"],
    "no_data": SOURCES["no_data"],
}
_DEVIANCE = N_("Poisson deviance: how far the forecasts were from what happened. Lower is better.")

_RATES = {
    "exposure_h": Label(N_("Exposure, h"), "amount", N_("The service hours in which a failure could come.")),
    "failure_rate_per_h": Label(N_("Failure rate λ, 1/h"), "estimate", N_("Failures per service hour.")),
    "repair_rate_per_h": Label(
        N_("Repair rate μ, 1/h"), "estimate", N_("Repairs completed per hour of forced outage.")
    ),
    "mtbf_h": Label(N_("MTBF, h"), "estimate", N_("Mean service hours between failures: 1/λ.")),
    "mttr_h": Label(N_("MTTR, h"), "estimate", N_("Hours of forced outage per completed repair: 1/μ.")),
    "failures_per_100_km_year": Label(N_("Failures per 100 km-year"), "estimate"),
    "dispersion": Label(
        N_("Dispersion of failures"),
        "estimate",
        N_("How much the variance of the rate was widened; 1 means not at all."),
    ),
    "repair_dispersion": Label(N_("Dispersion of repairs"), "estimate"),
    "shrunk_failure_rate_per_h": Label(
        N_("λ shrunk to the class, 1/h"),
        "estimate",
        N_("The asset's own history, weighed against its class's."),
    ),
    "shrunk_repair_rate_per_h": Label(N_("μ shrunk to the class, 1/h"), "estimate"),
    "source": Label(N_("Source of λ"), values=SOURCES),
    "repair_source": Label(N_("Source of μ"), values=SOURCES),
    "rank": Label(N_("Rank"), "count"),
    "rate_ratio": Label(
        N_("Times the class's rate"), "estimate", N_("The asset's shrunk λ over its class's λ.")
    ),
    "p_value": Label(N_("p-value"), "estimate"),
    "adjusted_p_value": Label(
        N_("Adjusted p-value"),
        "estimate",
        N_("The chance that luck alone would make any asset of the fleet stand out this much."),
    ),
    "is_bad_actor": Label(N_("Bad actor")),
    "depth_from": Label(N_("Depth from"), "percent"),
    "depth_to": Label(N_("Depth to"), "percent"),
    "mean_depth": Label(N_("Mean depth"), "percent", N_("The share of capacity lost.")),
    "partial_failures": Label(N_("Partial failures"), "count"),
    "partial_rate_per_h": Label(N_("Rate, 1/h"), "estimate", N_("Entries to this depth per available hour.")),
    "mean_stay_h": Label(N_("Mean stay, h"), "estimate"),
    "time_share": Label(N_("Share of available hours"), "percent"),
    "refit": Label(N_("Refit"), "count"),
    "observed_to": Label(N_("Data to")),
    "failure_rate_change": Label(N_("Change in λ"), "percent"),
    "repair_rate_change": Label(N_("Change in μ"), "percent"),
}
_CURVES = {
    "model": Label(N_("Model"), values=MODELS),
    "censored": Label(N_("Censored"), "count", N_("Spells that had not ended when observation did.")),
    "shape": Label(
        N_("Shape"), "estimate", N_("For Weibull: under 1, the hazard falls with time; over 1, it rises.")
    ),
    "scale": Label(N_("Scale"), "estimate"),
    "b10": Label("B10", "estimate", N_("The time by which a tenth have ended.")),
    "median": Label(N_("Median"), "estimate"),
    "mean": Label(N_("Mean"), "estimate"),
    "rate": Label(N_("Constant rate per unit of time"), "estimate"),
    "delta_aic": Label(
        "ΔAIC", "amount", N_("0 marks the best model. Within 2 is as good; past 10, clearly worse.")
    ),
    "ks_distance": Label(
        N_("Largest gap"), "percent", N_("The largest distance from the Kaplan-Meier curve.")
    ),
    "is_chosen": Label(N_("Chosen")),
}
_TIME = {
    "trend": Label(N_("Trend"), "text", N_("By the Laplace test, at the 5% level."), _TRENDS),
    "trend_p_value": Label(N_("p-value of the trend"), "estimate"),
    "crow_beta": Label(N_("Crow-AMSAA β"), "estimate", N_("Over 1, failures come ever faster.")),
    "is_seasonal": Label(N_("Seasonal")),
    "is_alert": Label(N_("Outside the expected range")),
    "rolling_failure_rate_per_h": Label(N_("λ over 12 months, 1/h"), "estimate"),
    "rolling_repair_rate_per_h": Label(N_("μ over 12 months, 1/h"), "estimate"),
    "mean_failures": Label(N_("Mean failures per asset"), "estimate"),
    "days_watched": Label(N_("Days observed"), "amount"),
    "expected_failures": Label(N_("Expected failures"), "estimate"),
    "failure_chance": Label(
        N_("Chance of failing"),
        "percent",
        N_("From the class's curve at the asset's age; without one, from its rate."),
    ),
    "own_rate_chance": Label(
        N_("Chance by its own rate"),
        "percent",
        N_("From the asset's own record, whatever its age. Heed the higher of the two chances."),
    ),
    "age_h": Label(N_("Service since last failure, h"), "amount"),
    "age_years": Label(N_("Age, years"), "amount"),
    "basis": Label(N_("Based on"), values=_BASES),
    "class_months": Label(N_("Months tested"), "count"),
    "coverage": Label(N_("Within the 90% interval"), "percent"),
    "claimed_coverage": Label(
        N_("Should be within"),
        "percent",
        N_("Over 90%, because an interval of whole counts cannot hold exactly 90%."),
    ),
    "deviance_shrunk": Label(N_("Deviance: shrunk rates"), "amount", _DEVIANCE),
    "deviance_class_mean": Label(N_("Deviance: class mean"), "amount", _DEVIANCE),
    "deviance_own_history": Label(N_("Deviance: own history"), "amount", _DEVIANCE),
}
LABELS = _RATES | _CURVES | _TIME
