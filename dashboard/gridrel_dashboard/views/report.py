"""Build a month's report and download it."""

import mimetypes
from pathlib import Path
from tempfile import TemporaryDirectory

import streamlit as st

from gridrel.analysis.core.columns import PLANT
from gridrel.analysis.records.event_tables import ASSETS
from gridrel.model import formats
from gridrel.model.language import LANGUAGES, N_, _, current_language
from gridrel.workspace.own_files import commentary_file
from gridrel_dashboard import blocks
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Monthly report"), icon="summarize", group="month", order=1, filters=())

_FORMATS = {
    ".html": N_("Download the web page"),
    ".xlsx": N_("Download for Excel"),
    ".docx": N_("Download for Word"),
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
    blocks.answer(
        _("Choose the month, add your commentary, and build the report for the web, Excel and Word.")
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        month = st.selectbox(_("Month"), list(months), list(months).index(usual_month), months.__getitem__)
        st.session_state.setdefault("report-plant", named[0] if len(named) == 1 else None)
        plant = st.selectbox(PLANT.title, plants, None, placeholder=_("All plants"), key="report-plant")
        codes = list(LANGUAGES)
        language = st.selectbox(_("Language"), codes, codes.index(current_language()), LANGUAGES.__getitem__)
        pdf = st.checkbox(_("Also as PDF"), disabled=not can_print)
    commentary = _ask_commentary(view, month, plant)
    is_asked = st.button(_("Build the report"), type="primary")
    if not can_print:
        blocks.caption(_("A PDF needs Chrome, Edge or Chromium on the server. The web page prints as well."))
    if view.can_write:
        blocks.caption(_("It is also saved in the workspace's reports folder, and its figures are recorded."))
    else:
        blocks.caption(_("This dashboard is read-only for you, so the report is not saved or recorded."))

    asked = (month, plant, language, pdf)
    # A report that was built before a change of data, settings or commentary is not offered.
    state = (asked, workspace.build.build_id, repr(workspace.settings), commentary)
    if is_asked:
        with st.spinner(_("Building the report…"), show_time=True):
            files = _build(view, *asked)
        st.session_state["report"] = state, files
    built_for, files = st.session_state.get("report", (None, {}))
    if built_for == state:
        _offer(files)


def _ask_commentary(view: View, month: str, plant: str | None) -> str:
    """It is saved as soon as the field is left, so that no click can lose it."""
    file = commentary_file(view.workspace.path, month, plant)
    key = f"commentary-{file.name}"
    # Another person's saving, or an undo, shows at the next drawing.
    st.session_state[key] = file.text

    def save() -> None:
        if view.can_write:
            file.save(st.session_state[key].strip() or None)

    hint = _("In your own words: why it happened, and what is being done. It stands on the first page.")
    st.text_area(
        _("Commentary"), key=key, on_change=save, placeholder=hint, height=150, disabled=not view.can_write
    )
    if view.can_write:
        with st.container(horizontal=True, vertical_alignment="center"):
            blocks.caption(_("It is saved when you leave the field, and kept for this month and plant."))
            st.button(
                _("Undo the last saving"), on_click=file.undo, disabled=not file.can_undo, type="tertiary"
            )
    return file.text


def _build(view: View, month: str, plant: str | None, language: str, pdf: bool) -> dict[str, bytes]:
    from gridrel.report.write import write_report

    # The report carries its own notes.
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch, view.workspace.collect_notices():
        folder = None if view.can_write else Path(scratch)
        paths = write_report(
            view.workspace, month, plant=plant, language=language, pdf=pdf, docx=True, folder=folder
        )
        return {path.name: path.read_bytes() for path in paths}


def _offer(files: dict[str, bytes]) -> None:
    blocks.notice(_("The report is ready."), "success")
    with st.container(horizontal=True):
        for name, content in files.items():
            text, kind = _(_FORMATS[Path(name).suffix]), mimetypes.guess_type(name)[0]
            st.download_button(text, content, name, kind, on_click="ignore", icon=":material/download:")
