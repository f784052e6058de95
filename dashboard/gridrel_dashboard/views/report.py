"""Build a month's report and download it."""

import mimetypes
from pathlib import Path
from tempfile import TemporaryDirectory

import streamlit as st

from gridrel.analysis.core.columns import PLANT
from gridrel.analysis.records.event_tables import ASSETS
from gridrel.model import formats
from gridrel.model.language import LANGUAGES, N_, _, current_language
from gridrel_dashboard import blocks
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Monthly report"), icon="summarize", order=88, filters=())

_FORMATS = {
    ".html": N_("Download the web page"),
    ".xlsx": N_("Download for Excel"),
    ".pdf": N_("Download the PDF"),
}


def show(view: View) -> None:
    from gridrel.report.pdf import find_browser

    workspace = view.workspace
    months = {f"{day:%Y-%m}": formats.month(f"{day:%Y-%m}") for day in reversed(workspace.observed.months)}
    plants = sorted(workspace.ask(ASSETS)["plant"].drop_nulls().unique(), key=str.casefold)
    # The filters of the other pages say where to start.
    last = f"{workspace.observed.last_complete_month:%Y-%m}"
    usual_month = st.query_params["to"] if st.query_params.get("to") in months else last
    named = [name for name in st.query_params.get_all("plant") if name in plants]
    can_print = find_browser() is not None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        month = st.selectbox(_("Month"), list(months), list(months).index(usual_month), months.__getitem__)
        st.session_state.setdefault("report-plant", named[0] if len(named) == 1 else None)
        plant = st.selectbox(PLANT.title, plants, None, placeholder=_("All plants"), key="report-plant")
        codes = list(LANGUAGES)
        language = st.selectbox(_("Language"), codes, codes.index(current_language()), LANGUAGES.__getitem__)
        pdf = st.checkbox(_("Also as PDF"), disabled=not can_print)
        is_asked = st.button(_("Build the report"), type="primary")
    if not can_print:
        blocks.caption(_("A PDF needs Chrome, Edge or Chromium on the server. The web page prints as well."))
    if view.can_write:
        blocks.caption(_("It is also saved in the workspace's reports folder, and its figures are recorded."))
    else:
        blocks.caption(_("This dashboard is read-only for you, so the report is not saved or recorded."))

    asked = (month, plant, language, pdf)
    if is_asked:
        with st.spinner(_("Building the report…"), show_time=True):
            files = _build(view, *asked)
        st.session_state["report"] = (asked, workspace.build.build_id), files
    built_for, files = st.session_state.get("report", (None, {}))
    if built_for == (asked, workspace.build.build_id):
        _offer(files)


def _build(view: View, month: str, plant: str | None, language: str, pdf: bool) -> dict[str, bytes]:
    from gridrel.report.write import write_report

    # The report carries its own notes.
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch, view.workspace.collect_notices():
        folder = None if view.can_write else Path(scratch)
        paths = write_report(view.workspace, month, plant=plant, language=language, pdf=pdf, folder=folder)
        return {path.name: path.read_bytes() for path in paths}


def _offer(files: dict[str, bytes]) -> None:
    blocks.notice(_("The report is ready."), "success")
    with st.container(horizontal=True):
        for name, content in files.items():
            text, kind = _(_FORMATS[Path(name).suffix]), mimetypes.guess_type(name)[0]
            st.download_button(text, content, name, kind, on_click="ignore", icon=":material/download:")
