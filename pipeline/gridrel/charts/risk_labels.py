"""The columns of `risk` and `stability`."""

from gridrel.charts.labels import Kind, Label
from gridrel.model.language import N_

_AUTOMATION = {"real": N_("As it is"), "perfect": N_("Never fails"), "absent": N_("None at all")}
_REMEDIES = {
    "replace": N_("Replace"),
    "test_now": N_("Test now"),
    "test_twice_as_often": N_("Test twice as often"),
}
_ACTIONS = {"unload": N_("Machine unloaded"), "trip": N_("Machine tripped"), "none": N_("No action")}
_VERDICTS = {
    "stable": N_("stays in step"),
    "unstable": N_("loses synchronism"),
    "diverged": N_("the power flow diverges"),
    "split": N_("the network splits"),
}
_CONDITION_SOURCES = {
    "inspection": N_("inspection"),
    "rules": N_("measurements"),
    "register": N_("register"),
    "study": N_("study"),
}
_CLOCKS = {"uptime": N_("next failure"), "life": N_("end of life")}


def _forecast(name: str, kind: Kind, explanation: str = "") -> Label:
    return Label(name, kind, explanation, is_forecast=True)


_ASSETS = {
    "chance_of": Label(N_("Chance of"), values=_CLOCKS),
    "prior": Label(
        N_("Chance by age"),
        "percent",
        N_("From the class's F(t) at the asset's age, before its condition is known."),
    ),
    "posterior": Label(
        N_("Chance given condition"),
        "percent",
        N_("The chance by age, corrected for condition by Bayes' rule."),
    ),
    "condition_source": Label(N_("Condition from"), values=_CONDITION_SOURCES),
    "inspected": Label(N_("Inspected")),
    "likelihood_failed": Label(N_("Likelihood if failing"), "estimate"),
    "likelihood_sound": Label(N_("Likelihood if sound"), "estimate"),
    "measurement": Label(N_("Measurement")),
    "reading": Label(N_("Reading"), "estimate"),
    "terms": Label(N_("Degree of each finding")),
    "consequence": _forecast(N_("Cost of a failure"), "money"),
    "consequence_mwh": _forecast(N_("Energy lost in a failure, MWh"), "amount"),
    "consequence_h": _forecast(N_("Length of a failure, h"), "amount"),
    "risk": _forecast(
        N_("Risk"), "money", N_("Probability times damage: what the horizon costs on average.")
    ),
    "risk_mwh": _forecast(
        N_("Risk, MWh"), "amount", N_("The chance of failing times the energy that a failure takes.")
    ),
    "risk_h": _forecast(N_("Risk, hours out"), "amount"),
    "horizon_months": Label(N_("Horizon, months"), "count"),
    "assets_with_condition": Label(N_("Assets of known condition"), "count"),
    "studies": Label(N_("Studies"), "count"),
    "yearly_accident_risk": _forecast(
        N_("Risk of a system accident, a year"),
        "money",
        N_("The sum of the studies, each scaled from its horizon to a year."),
    ),
}

_STUDIES = {
    "study": Label(N_("Study")),
    "horizon_years": Label(N_("Horizon, years"), "amount"),
    "automation": Label(N_("Automation"), values=_AUTOMATION),
    "accident_probability": Label(N_("Chance of an accident"), "percent", N_("Within the study's horizon.")),
    "closed_form_probability": Label(
        N_("Chance by the closed form"),
        "percent",
        N_("It counts every accident, not only the worst, so it errs on the high side."),
    ),
    "closed_form_risk": _forecast(N_("Risk by the closed form"), "money"),
    "scenario": Label(N_("Scenario")),
    "severity_class": Label(N_("Class of accident")),
    "damage": Label(N_("Damage"), "money"),
    "accident_if_acts": Label(N_("Accident if the automation acts"), "percent"),
    "accident_if_fails": Label(N_("Accident if it fails"), "percent"),
    "device": Label(N_("Device")),
    "years_since_test": Label(N_("Years since its test"), "estimate"),
    "test_interval_years": Label(N_("Years between tests"), "amount"),
    "failed_now": Label(N_("Failed unseen, now"), "percent"),
    "failed_mean": Label(N_("Failed unseen, mean over the horizon"), "percent"),
    "remedy": Label(N_("Remedy"), values=_REMEDIES),
    "applies_to": Label(N_("Element or device")),
    "risk_saved": _forecast(N_("Risk saved"), "money"),
    "risk_after": _forecast(N_("Risk left"), "money"),
    "share_saved": Label(N_("Share saved"), "percent"),
    "action": Label(N_("Action"), values=_ACTIONS),
    "verdict": Label(N_("Verdict"), values=_VERDICTS),
}

LABELS = _ASSETS | _STUDIES
