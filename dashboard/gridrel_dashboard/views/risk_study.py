"""Which assets carry the risk, how likely a system accident is, and what would lower it most."""

import polars as pl
import streamlit as st

from gridrel.charts import labels
from gridrel.charts import risk as charts
from gridrel.charts import risk_study as study_charts
from gridrel.model import formats
from gridrel.model.language import N_, _
from gridrel_dashboard import blocks, choices, risk_parts, tables
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Risk and accidents"), icon="crisis_alert", order=85)

_CHANCES = ("asset_id", "asset_class", "basis", "prior", "condition", "failure_chance")
_CONDITIONS = (
    "asset_id", "asset_class", "condition", "condition_source", "inspected", "measurement", "reading",
    "terms", "file", "row",
)  # fmt: skip
_ELEMENTS = (
    "element",
    "asset_id",
    "chance_of",
    "basis",
    "prior",
    "condition",
    "posterior",
    "risk",
    "share",
    "note",
)
_DEVICES = (
    "device",
    "years_since_test",
    "test_interval_years",
    "failed_now",
    "failed_mean",
    "risk",
    "share",
    "note",
)
_REMEDIES = ("remedy", "applies_to", "asset_id", "risk_saved", "share_saved", "risk_after", "note")
_SCENARIOS = (
    "scenario", "severity_class", "device", "damage", "accident_if_acts", "accident_if_fails",
    "accident_probability", "risk", "share", "note",
)  # fmt: skip
_CASES = ("automation", "accident_probability", "closed_form_probability", "risk", "closed_form_risk")


def show(view: View) -> None:
    parts = {"assets": _("Assets"), "accident": _("System accident"), "condition": _("Condition")}
    part = choices.choose("part", _("Risk and accidents"), parts, "assets")
    {"assets": _assets, "accident": _accident, "condition": _conditions}[part](view)


def _assets(view: View) -> None:
    with blocks.section():
        _ranking(view)
    risk_parts.trends(view)


def _ranking(view: View) -> None:
    ranking = view.ask("risk")
    if ranking.is_empty():
        blocks.notice(_("None of these assets is active at the end of the period."))
        return
    first, column = ranking.row(0, named=True), charts.risk_column(ranking)
    blocks.heading(_("The riskiest assets"))
    text = _("The chance of failing after {month}, times what one failure costs. Horizon, months: {months}.")
    blocks.caption(text.format(month=formats.month(first["month"]), months=first["horizon_months"]))
    if ranking["condition"].count():
        blocks.caption(
            _("Age gives a first chance. A condition below 0.5 raises it, and one above lowers it.")
        )
    columns = (*_CHANCES, column.replace("risk", "consequence"), column, "share", "note")
    named = _renamed(ranking, "failure_chance")
    tables.table(
        named, "risk-ranking", columns, top=10, currency=first["currency"], everything=lambda: ranking
    )
    blocks.heading(_("Probability and consequence"))
    blocks.caption(_("Risk is equal along a dotted line, and ten times higher on the next one up."))
    blocks.chart(charts.risk_matrix(ranking), "risk-matrix")


def _conditions(view: View) -> None:
    explanation = _(
        "Worst first. A condition of 0.5 leaves the chance of failing as it is; a lower one raises it."
    )
    with blocks.section(_("What the inspections found"), explanation):
        empty = _("No inspections are loaded. Load a table of asset_id, time, and condition or measurements.")
        tables.table(view.ask("risk", show="conditions"), "conditions", _CONDITIONS, top=25, empty=empty)


def _accident(view: View) -> None:
    with blocks.section():
        studies = view.ask("risk", show="studies").filter(automation="real")
        if studies.is_empty():
            blocks.notice(
                _("There is no study of these assets. Put a study's .toml file in the studies folder.")
            )
            return
        names = dict(studies.select("file", "study").rows())
        file = choices.pick("study", _("Study"), names, next(iter(names)))
        _study(view, file)


def _study(view: View, file: str) -> None:
    def ask(show: str | None = None) -> pl.DataFrame:
        return view.workspace.risk(view.workspace.path / "studies" / file, end=view.filters.end, show=show)

    def table(frame: pl.DataFrame, name: str, columns: tuple[str, ...]) -> None:
        shown = _renamed(frame, "accident_probability")
        tables.table(shown, name, columns, top=10, currency=currency, everything=lambda: frame)

    cases = ask()
    real, currency = _renamed(cases, "accident_probability").row(0, named=True), cases["currency"][0]
    blocks.figures(real, "accident_probability", "risk", "horizon_years", currency=currency)
    with blocks.section(
        _("What the emergency automation is worth"),
        _("Intervals of 95% allow for sampling and for the error of the fitted F(t)."),
    ):
        blocks.chart(study_charts.automation_cases(cases), "automation-cases")
        table(cases, "automation-cases", _CASES)
        if real["note"]:
            blocks.notice(real["note"], "warning")
    with blocks.section(_("What lowers the risk most"), _("Each remedy alone; their savings do not add up.")):
        remedies = ask("remedies")
        blocks.chart(study_charts.remedy_ranking(remedies), "remedies")
        table(remedies, "remedies", _REMEDIES)
    with blocks.section(_("Whose failure starts the accident")):
        elements = ask("elements")
        blocks.chart(study_charts.contributors(elements), "contributors")
        table(
            elements.with_columns(pl.col("basis").replace("study", None), chance_of="clock"),
            "study-elements",
            _ELEMENTS,
        )
    with blocks.section(_("Scenarios")):
        table(ask("scenarios"), "scenarios", _SCENARIOS)
    with blocks.section(
        _("Hidden failures of the automation"),
        _("Each test brings Q(t) down. A device's risk is what would go if it never failed."),
    ):
        if (devices := ask("devices")).height:
            blocks.chart(study_charts.hidden_failures(ask("hidden")), "hidden-failures")
            table(devices, "devices", _DEVICES)
        else:
            blocks.notice(_("This study has no automation."))
    with blocks.section(
        _("Swing curves"),
        _("From the centre of inertia, at mean loads. Machines are classical; only synchronism is judged."),
    ):
        _swings(ask("swing"))


def _swings(swings: pl.DataFrame) -> None:
    names = {name: name for name in swings["scenario"].unique(maintain_order=True)}
    chosen = swings.filter(scenario=choices.pick("scenario", _("Scenario"), names, next(iter(names))))
    cases = chosen.partition_by("action")
    for side, case in zip(st.columns(len(cases)), cases, strict=True):
        action, verdict = case.select("action", "verdict").row(0)
        with side:
            blocks.paragraph(f"{labels.cell('action', action)}: {labels.cell('verdict', verdict)}")
            if case["machine"].count():
                blocks.chart(study_charts.swing_curves(case), f"swing-{action}")
    tables.download(swings, "swing-curves")


def _renamed(frame: pl.DataFrame, name: str) -> pl.DataFrame:
    """Say what `probability` is the chance of."""
    return frame.rename({f"probability{end}": f"{name}{end}" for end in ("", "_low", "_high")}, strict=False)
