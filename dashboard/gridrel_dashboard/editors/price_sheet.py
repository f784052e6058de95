"""A filled-in template of prices is not loaded as rows: it changes the settings."""

from collections.abc import Sequence
from typing import Any

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from gridrel.model.language import _
from gridrel.model.settings.workspace import Settings
from gridrel.model.toml_edit import KeyPath, value_at
from gridrel.workspace.own_files import read_price_sheet
from gridrel.workspace.settings_file import settings_file
from gridrel_dashboard import blocks, uploads
from gridrel_dashboard.editors.form import done, show_changes
from gridrel_dashboard.page import View

_LARGEST_BYTES = 200_000  # the template is far smaller, and a large log must not be read twice


def offer_prices(view: View, files: Sequence[UploadedFile]) -> bool:
    """Whether the template is among the files."""
    prices = next((found for file in files if (found := _prices_in(view, file)) is not None), None)
    if prices is None:
        return False
    if len(files) > 1:
        blocks.notice(_("The template of prices changes the settings. Drop it alone."), "warning")
        return True
    file = settings_file(view.workspace.path)
    values = file.values
    if not (changes := {path: new for path, new in prices.items() if new != value_at(values, path)}):
        blocks.notice(_("This file has no price that differs from the settings."))
        return True
    blocks.paragraph(_("These become the whole fleet's prices, for past months too."))
    show_changes(view, Settings, values, changes)
    if st.button(_("Save these prices"), type="primary"):
        file.save_changes(changes, Settings)
        uploads.clear()
        done(_("Saved. Every page and report now uses it."))
    return True


def _prices_in(view: View, file: UploadedFile) -> dict[KeyPath, Any] | None:
    if file.size > _LARGEST_BYTES or not file.name.lower().endswith((".xlsx", ".xls", ".ods")):
        return None
    with uploads.on_disk([file]) as (path,):
        return read_price_sheet(path, view.workspace.settings.input)
