"""Which assets carry the risk, how likely a system accident is, and what would lower it most."""

from pathlib import Path

import streamlit as st

from gridrel.analysis.risk import study_tables as study
from gridrel.analysis.risk.tables import CONDITIONS, RISK_RANKING, STUDIES, risk_measures
from gridrel.charts import risk as charts
from gridrel.model import formats
from gridrel.model.answer import Answer
from gridrel.model.language import N_, _
from gridrel.model.reading_units import spoken
from gridrel.report.wording import risk_meaning
from gridrel_dashboard import blocks, choices, tables
from gridrel_dashboard.page import Filters, Page, View
from gridrel_dashboard.parts import show_risk_trends

PAGE = Page(N_("Risk and accidents"), icon="crisis_alert", group="ahead", order=22)

_CHANCES = ("asset_id", "asset_class", "basis", "prior", "condition", "probability")
_CONDITIONS = (
    "asset_id", "asset_class", "condition", "condition_source", "inspected", "measurement", "reading",
    "terms", "file", "row",
)  # fmt: skip
_ELEMENTS = ("element", "asset_id", "clock", "basis", "prior", "condition", "posterior", "risk", "share")
_REMEDIES = ("remedy", "applies_to", "asset_id", "risk_saved", "share_saved", "risk_after", "note")
_SCENARIOS = (
    "scenario", "severity_class", "device", "damage", "accident_if_acts", "accident_if_fails",
    "probability", "risk", "share", "note",
)  # fmt: skip
_CASES = ("automation", "probability", "closed_form_probability", "risk", "closed_form_risk")


def show(view: View) -> None:
    parts = {"assets": _("Assets"), "accident": _("System accident"), "condition": _("Condition")}
    part = choices.choose("part", _("Risk and accidents"), parts, "assets")
    {"assets": _assets, "accident": _accident, "condition": _conditions}[part](view)


def _assets(view: View) -> None:
    with blocks.section():
        _ranking(view)
    show_risk_trends(view)


def _ranking(view: View) -> None:
    if not (ranking := view.ask(RISK_RANKING)):
        blocks.notice(_("None of these assets is active at the end of the period."))
        return
    first, (risk, consequence) = ranking.row(), risk_measures(ranking)
    if first[risk]:
        sentence = _("The riskiest asset is {asset}: its risk is {risk}, or {share} of the whole.")
        blocks.answer(
            sentence.format(asset=first["asset_id"], risk=spoken(first, risk), share=first.text("share"))
        )
    blocks.heading(_("The riskiest assets"))
    as_of = _("As of {month}", month=formats.month(first["month"]))
    blocks.caption(f"{as_of}. {risk_meaning(first['clock'], first['horizon_months'])}")
    if ranking["condition"].count():
        blocks.caption(
            _("Record and age give a first chance. Condition moves it between the assets of a class.")
        )
    tables.table(ranking, "risk-ranking", (*_CHANCES, consequence, risk, "share", "note"), top=10)
    blocks.heading(_("Probability and consequence"))
    blocks.caption(
        _("Chance times cost is equal along a dotted line, and ten times higher on the next one up.")
    )
    blocks.chart(charts.risk_matrix(ranking), "risk-matrix")


def _conditions(view: View) -> None:
    explanation = _(
        "Worst first. A condition below the rest of its class raises an asset's chance of failing."
    )
    with blocks.section(_("What the inspections found"), explanation):
        empty = _("No inspections are loaded. Load a table of assets, dates, and condition or measurements.")
        tables.table(view.ask(CONDITIONS), "conditions", _CONDITIONS, top=25, empty=empty)


def _accident(view: View) -> None:
    with blocks.section():
        if not (studies := view.ask(STUDIES).filter(automation="real")):
            blocks.notice(
                _("There is no study of these assets. Put a study's .toml file in the studies folder.")
            )
            return
        names = {row["file"]: row["study"] for row in studies.rows()}
        file = choices.pick("study", _("Study"), names, next(iter(names)))
        # A study names its own assets.
        _study(view.under(Filters(end=view.filters.end)), view.workspace.path / "studies" / file)


def _study(view: View, path: Path) -> None:
    cases = view.ask(study.AUTOMATION_RISKS, study=path)
    sentence = _(
        "With the automation as it is, the chance of a system accident within the horizon is {chance}."
    )
    blocks.answer(sentence.format(chance=cases.row().text("probability")))
    blocks.figures(cases.row(), "probability", "risk", "horizon_years")
    with blocks.section(
        _("What the emergency automation is worth"),
        _("Intervals of 95% allow for sampling and for the error of the fitted F(t)."),
    ):
        blocks.chart(charts.automation_bars(cases), "automation-cases")
        tables.table(cases, "automation-cases", _CASES)
        if note := cases["note"][0]:
            blocks.notice(note, "warning")
    with blocks.section(_("What lowers the risk most"), _("Each remedy alone; their savings do not add up.")):
        remedies = view.ask(study.REMEDIES, study=path)
        blocks.chart(charts.remedy_bars(remedies), "remedies")
        tables.table(remedies, "remedies", _REMEDIES, top=10)
    with blocks.section(_("Whose failure starts the accident")):
        elements = view.ask(study.STUDY_ELEMENTS, study=path)
        blocks.chart(charts.element_bars(elements), "contributors")
        tables.table(elements, "study-elements", (*_ELEMENTS, "note"), top=10)
    with blocks.section(_("Scenarios")):
        tables.table(view.ask(study.SCENARIOS, study=path), "scenarios", _SCENARIOS, top=10)
    with blocks.section(
        _("Hidden failures of the automation"),
        _("Each test brings Q(t) down. A device's risk is what would go if it never failed."),
    ):
        if devices := view.ask(study.DEVICES, study=path):
            curves = view.ask(study.HIDDEN_FAILURES, study=path)
            blocks.chart(charts.hidden_failure_lines(curves), "hidden-failures")
            tables.table(devices, "devices", hidden=["currency"], top=10)
        else:
            blocks.notice(_("This study has no automation."))
    runs = None
    with blocks.section(
        _("Each scenario at mean loads"),
        _("The margin is how much all loads and outputs could grow before no power flow exists."),
    ):
        runs = view.ask(study.RUNS, study=path)
        tables.table(runs, "scenario-runs", hidden=["is_stable"], top=12)
    if runs is not None:
        with blocks.section(_("Swing curves"), _("At mean loads. Angles are from the centre of inertia.")):
            _swings(view.ask(study.SWINGS, study=path))


def _swings(swings: Answer) -> None:
    scenario = choices.pick_name("scenario", _("Scenario"), swings["scenario"])
    names = ["angle_deg", "voltage_pu", *["field_pu"] * bool(swings["field_pu"].count())]
    shown = choices.pick("curve", _("Curve"), {name: swings.title(name) for name in names}, "angle_deg")
    cases = swings.filter(scenario=scenario).split("action")
    for side, case in zip(st.columns(len(cases)), cases, strict=True):
        with side:
            blocks.paragraph(": ".join(map(case.row().text, ("action", "verdict"))))
            if case["machine"].count():
                blocks.chart(charts.swing_lines(case, shown), f"swing-{case['action'][0]}")
    tables.download(swings, "swing-curves")
