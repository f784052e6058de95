"""What each input would unlock, whether the workspace has it, and its Excel template."""

from collections.abc import Callable
from contextvars import copy_context
from html import escape
from typing import NamedTuple

import streamlit as st

from gridrel import Workspace
from gridrel.model.language import N_, _
from gridrel.workspace.templates import price_template, table_template
from gridrel_dashboard import blocks, links
from gridrel_dashboard.page import View


class _Input(NamedTuple):
    name: str
    unlocks: str
    form: str | None = None  # its part of the Settings page


_INPUTS = {
    "events": _Input(N_("Outage log"), N_("Availability, lost energy, failure rates and forecasts.")),
    "assets": _Input(
        N_("Register"),
        N_(
            "Right figures for the whole fleet, with the assets that never failed. Ages give what to replace."
        ),
        "register",
    ),
    "prices": _Input(N_("Prices"), N_("Damage and risk in money, and which measure pays."), "prices"),
    "targets": _Input(N_("Targets"), N_("Each headline figure marked as met or missed."), "targets"),
    "demand": _Input(
        N_("Hourly demand"), N_("The true reserve, the load shed to expect, and an overhaul plan.")
    ),
    "performance": _Input(
        N_("Monthly output"), N_("Delivery against the contract, and rates by real running hours.")
    ),
    "inspections": _Input(N_("Inspections"), N_("Risk that allows for each asset's condition.")),
}
_MAIN = ("assets", "prices", "targets", "demand")


def show_checklist(view: View) -> None:
    blocks.heading(_("What each input unlocks"))
    present = _present(view.workspace)
    for code, each in _INPUTS.items():
        words, actions = st.columns([5, 2], vertical_alignment="center")
        mark, state = ("✓", _("It is here")) if code in present else ("○", _("It is missing"))
        words.html(
            f'<div class="gr-check" data-input="{code}" data-present="{code in present}">'
            f'<b class="{"gr-better" * (code in present)}" title="{escape(state)}">{mark}</b>'
            f"<span><b>{escape(_(each.name))}.</b> {escape(_(each.unlocks))}</span></div>"
        )
        with actions, st.container(horizontal=True, vertical_alignment="center"):
            if code != "targets":
                blocks.download(
                    _("Excel template"),
                    _template(view.workspace, code),
                    f"{_(each.name)}.xlsx",
                    f"template-{code}",
                )
            if each.form:
                links.link(_("Type it in"), "settings", part=each.form)


def show_missing(view: View) -> None:
    """One line, for the first page."""
    present = _present(view.workspace)
    facts = view.workspace.build.facts
    wanted = [code for code in _MAIN if code not in present and (code != "demand" or facts["rated_assets"])]
    if wanted and view.can_write:
        names = ", ".join(_(_INPUTS[code].name).lower() for code in wanted)
        text = escape(_("Not given yet: {names}.", names=names))
        link = links.anchor(_("What each input unlocks"), links.address("load"))
        st.html(f'<p class="gr-caption">{text} {link}</p>')


def _present(workspace: Workspace) -> set[str]:
    kinds = set(workspace.build.facts["kinds"]) - {"prices"} if workspace.has_warehouse else set()
    settings = workspace.settings
    stated = {
        "prices": settings.costs.model_fields_set - {"currency"},
        "targets": settings.targets.model_fields_set,
    }
    return kinds | {code for code, keys in stated.items() if keys}


def _template(workspace: Workspace, code: str) -> Callable[[], bytes]:
    def write() -> bytes:
        with workspace.session() as session:
            return price_template(session) if code == "prices" else table_template(session, code)

    # A download is prepared on another thread, which must still know the language.
    context = copy_context()
    return lambda: context.copy().run(write)
