"""What the forms of measures and of schemes share: choosing the file, saving it and removing it."""

from collections.abc import Iterable
from pathlib import Path

import streamlit as st

from gridrel.model.language import _
from gridrel.workspace.edits import OwnFile
from gridrel.workspace.own_files import new_file
from gridrel_dashboard import choices
from gridrel_dashboard.editors.form import Form, done
from gridrel_dashboard.page import View

_REMOVED = "removed-file"


def choose_file(view: View, folder: str, paths: Iterable[Path], label: str, new: str) -> OwnFile:
    """One of the files, or a new one that gets its name when it is saved."""
    home = view.workspace.path
    names = {path.name: path.stem for path in paths}
    with st.columns(3)[0]:
        name = choices.pick("file", label, {"new": new, **names}, "new")
    return new_file(home, folder, "") if name == "new" else OwnFile(home, f"{folder}/{name}")


def offer_saving(form: Form, folder: str, title: str | None) -> None:
    if not (is_stored := form.file.path.exists()):
        form.file = new_file(form.view.workspace.path, folder, title or "")
    form.offer_saving(after=lambda: st.query_params.update(file=form.file.path.name))
    if not form.view.can_write:
        return
    if is_stored and st.button(_("Remove it"), f"remove-{form.key}", type="tertiary"):
        form.file.save(None)
        st.session_state[_REMOVED] = form.file
        done(_("It was removed."))
    removed = st.session_state.get(_REMOVED)
    if (
        removed
        and removed.name.startswith(folder)
        and st.button(_("Bring back the one that was removed"), type="tertiary")
    ):
        st.session_state.pop(_REMOVED).undo()
        st.query_params.update(file=removed.path.name)
        done(_("The last saving was undone."))
