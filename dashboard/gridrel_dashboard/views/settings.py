"""The company's settings, register, measures and schemes, in forms."""

from gridrel.model.controls import SETTINGS_PARTS
from gridrel.model.language import N_, _
from gridrel.model.settings.workspace import Settings
from gridrel.workspace.settings_file import settings_file
from gridrel_dashboard import blocks, choices
from gridrel_dashboard.editors.form import Form
from gridrel_dashboard.editors.measure import edit_measure
from gridrel_dashboard.editors.register import edit_register
from gridrel_dashboard.editors.scheme import edit_scheme
from gridrel_dashboard.editors.settings import PARTS
from gridrel_dashboard.page import Page, View

PAGE = Page(N_("Settings"), icon="settings", group="setup", order=42, filters=(), needs_data=False)

_EDITORS = {"register": edit_register, "measures": edit_measure, "schemes": edit_scheme}


def show(view: View) -> None:
    if not view.can_write:
        blocks.notice(
            _("This dashboard is read-only for you, so you can see the settings but not change them.")
        )
    parts = {code: _(title) for code, title in SETTINGS_PARTS.items()}
    part = choices.choose("part", _("Settings"), parts, "company")
    if part in _EDITORS:
        _EDITORS[part](view)
        return
    form = Form(view, settings_file(view.workspace.path), Settings)
    PARTS[part](form)
    form.finish()
