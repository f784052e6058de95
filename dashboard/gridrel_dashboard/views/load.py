"""Upload files, see how they are read, put that right, and load them."""

import re
from collections.abc import Sequence
from html import escape
from pathlib import Path
from zoneinfo import available_timezones

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from gridrel.analysis.records.load_tables import LOADED_FILES
from gridrel.model.answer import Answer
from gridrel.model.language import N_, _
from gridrel.workspace.dry_run import TablePreview, profile_toml, save_profile
from gridrel.workspace.loading import has_zone, load_uploads
from gridrel_dashboard import blocks, column_mapping, links, notices, tables, uploads
from gridrel_dashboard.checklist import show_checklist
from gridrel_dashboard.editors.form import show_done
from gridrel_dashboard.editors.price_sheet import offer_prices
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Load data"), icon="upload_file", group="setup", order=40, filters=(), needs_data=False)


def show(view: View) -> None:
    if not view.can_write:
        blocks.notice(
            _(
                "This dashboard is read-only for you. Load files on the machine that runs it, or ask "
                "whoever runs it to allow changes."
            )
        )
        show_checklist(view)
        return
    show_steps(view)


def show_steps(view: View) -> None:
    """Drop a file, confirm the reading, see the figures."""
    steps = st.empty()
    files = st.file_uploader(
        _("Outage logs, asset registers, demand and other tables: Excel, CSV, XML or a zip of them"),
        accept_multiple_files=True,
        key=uploads.uploader_key(),
    )
    steps.html(_steps(2 if files else 3 if "last-load" in st.session_state else 1))
    if not files:
        _show_last_load()
        show_checklist(view)
        return
    st.session_state.pop("last-load", None)
    if offer_prices(view, files):
        return
    zone = None if _has_zone(view) else _ask_zone(view, files[0])
    profile, is_readable = _preview(view, files, zone)
    _offer_load(view, files, zone, profile, is_readable)


def _steps(current: int) -> str:
    names = (_("Drop a file"), _("Confirm the reading"), _("See the figures"))
    marks = {current: ' aria-current="step"'}
    items = "".join(f"<li{marks.get(number, '')}>{escape(name)}</li>" for number, name in enumerate(names, 1))
    return f'<ol class="gr-steps">{items}</ol>'


def _has_zone(view: View) -> bool:
    with view.workspace.session() as session:
        return has_zone(session)


def _ask_zone(view: View, first: UploadedFile) -> str | None:
    """The first load gives the workspace its time zone: that of its profile, or most likely the browser's."""
    zones, hint = sorted(available_timezones()), _("As its profile says, or UTC")
    is_stated = any(table.layout.profile.timezone for table in uploads.previews(view.workspace, first, None))
    own = {"Europe/Kiev": "Europe/Kyiv"}.get(st.context.timezone or "", st.context.timezone)
    usual = zones.index(own) if own in zones and not is_stated else None
    return st.selectbox(_("Time zone of the log"), zones, usual, placeholder=hint, width=300)


def _preview(view: View, files: Sequence[UploadedFile], zone: str | None) -> tuple[str | None, bool]:
    """The text of a profile if the person changed the reading, and whether anything can be loaded."""
    upload = files[_pick(_("File to preview"), [file.name for file in files])]
    found = uploads.previews(view.workspace, upload, zone)
    table = found[_pick(_("Table to preview"), [f"{table.file} {table.sheet or ''}" for table in found])]
    uploads.show_as_written(table.suggestion or table)
    key = f"map-{upload.file_id}-{table.file}-{table.sheet}"
    needs_help = not any(other.is_readable for other in found) or bool(table.unknown_types)
    needs_help |= table.is_readable and table.suggestion is not None
    if not st.toggle(_("Change how the columns are read"), needs_help, key=key):
        uploads.show_as_read(view.workspace, table)
        return None, any(other.is_readable for other in found)

    def read_with(profile: str) -> TablePreview:
        again = uploads.previews(view.workspace, upload, zone, profile)
        return next((new for new in again if (new.file, new.sheet) == (table.file, table.sheet)), again[0])

    with st.container(border=True):
        if table.profile:
            blocks.caption(_("These choices take the place of profile {name}.", name=table.profile))
        if table.suggestion:
            blocks.caption(_("Some choices were guessed from the cells. Check them before you load."))
        answers = column_mapping.ask_columns(table, key, asks_zone=_has_zone(view))
        guessed = (table.suggestion or table).layout.profile.types
        types = column_mapping.ask_types(read_with(profile_toml(**answers)).unknown_types, guessed, key)
    profile = profile_toml(**answers, types=types)
    uploads.show_as_read(view.workspace, mapped := read_with(profile))
    return profile, mapped.is_readable


def _offer_load(
    view: View, files: Sequence[UploadedFile], zone: str | None, profile: str | None, is_readable: bool
) -> None:
    workspace, name = view.workspace, ""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if profile:
            usual = re.sub(r"[\W\d_]+", " ", Path(files[0].name).stem).strip()[:60] or "log"
            name = st.text_input(_("Name of the profile"), usual, width=260).strip()
        is_saving = bool(profile) and st.button(_("Save the profile"), disabled=not is_readable)
        text = _("Save the profile and load") if profile else _("Load now")
        is_loading = st.button(text, type="primary", disabled=not is_readable, key="load")
    saved = None
    if profile and (is_saving or is_loading):
        with workspace.session() as session:
            saved = save_profile(session, name, profile)
        blocks.notice(_("Saved. Files with these columns are now recognised without help."), "success")
    elif profile and any(path.stem == name for path in (workspace.path / "profiles").glob("*.toml")):
        blocks.notice(_("A profile of this name exists, and saving replaces it."), "warning")
    if is_loading:
        # Among several files, each is recognised by its own columns.
        _load(view, files, saved if len(files) == 1 else None, zone)


def _load(view: View, files: Sequence[UploadedFile], profile: Path | None, zone: str | None) -> None:
    with st.spinner(_("Loading; stay on this page…"), show_time=True), uploads.on_disk(files) as paths:
        step = st.empty()

        view.workspace.progress = step.text
        with view.workspace.session() as session:
            counts = load_uploads(session, paths, profile, zone)
    st.session_state["last-load"] = counts, notices.take_waiting()
    uploads.clear()
    st.switch_page(links.page_object("load"), query_params=links.shared_parameters())


def _show_last_load() -> None:
    show_done()
    if "last-load" not in st.session_state:
        blocks.caption(
            _(
                "A log needs a row for each outage, with the asset, the type of outage and its start. "
                "You will see how the file is read before anything is stored, and a load can be undone."
            )
        )
        return
    counts, said = st.session_state["last-load"]
    if counts["load"].is_null().all():
        blocks.notice(_("These files were already loaded, so nothing changed."))
    elif counts["rows_rejected"].sum():
        blocks.notice(_("Loaded, but some rows were rejected. No figure includes them."), "warning")
    else:
        blocks.notice(_("Loaded. Every page now includes these rows."), "success")
    tables.table(Answer(counts, LOADED_FILES), "loaded-files")
    notices.show_notes(said)
    with st.container(horizontal=True):
        links.link(_("See the figures"), links.HOME)
        links.link(_("Data quality"), "quality")
        links.link(_("Monthly report"), "report")


def _pick(label: str, names: Sequence[str]) -> int:
    return st.selectbox(label, range(len(names)), format_func=names.__getitem__) if len(names) > 1 else 0
