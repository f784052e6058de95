"""What surrounds every page: access, language, title, filters, and the log's limits."""

from contextlib import suppress
from html import escape
from importlib import resources
from pathlib import Path

import streamlit as st

from gridrel import Workspace
from gridrel.analysis.core.limits import SYNTHETIC
from gridrel.model import formats
from gridrel.model.errors import GridrelError
from gridrel.model.language import LANGUAGES, _, use_language
from gridrel.workspace.prepared import change_times, is_large
from gridrel_dashboard import access, blocks, filters, links, navigation, notices, waiting
from gridrel_dashboard.page import Page, View
from gridrel_dashboard.welcome import show_welcome

_SECONDS_BETWEEN_LOOKS = 20
_FILES = resources.files("gridrel_dashboard")
_STYLE = f"<style>{(_FILES / 'style.css').read_text(encoding='utf-8')}</style>"
_SCRIPT = f'<i class="gr-script"></i><script>{(_FILES / "behaviour.js").read_text(encoding="utf-8")}</script>'


def show_dashboard(path: Path, host: str) -> None:
    notices.begin_page()
    waiting.begin_page(may_put_off=False)
    drawn_from = change_times(path)
    workspace = Workspace(path, on_notice=notices.add)
    # One session, so that a load in another process cannot give a page figures of two versions.
    with workspace.session(), use_language(language := _language(workspace), "page"):
        name = navigation.current_page()
        module = navigation.page_modules()[name]
        st.set_page_config(f"{_(module.PAGE.title)} · gridrel", layout="wide", initial_sidebar_state=236)
        st.html(_STYLE)
        st.html(_SCRIPT, unsafe_allow_javascript=True)
        with blocks.section():
            granted = access.decide(workspace.settings.dashboard, host, st.context.headers)
            if not granted.can_read:
                raise GridrelError(_("Sign in first: open the dashboard at the address you were given."))
            navigation.show_side_bar(name, workspace.settings.name or path.name, granted.user, language)
            _show_head(workspace, module.PAGE)
            # A container of its own keeps what the last page drew from lingering in this one.
            with st.container(key=f"page-{name}"), blocks.section():
                view = View(workspace, filters.read_filters(module.PAGE.filters), granted.can_write)
                if module.PAGE.needs_data and not workspace.has_data:
                    show_welcome(view, is_home=name == links.HOME)
                else:
                    _show_limits(workspace, module.PAGE)
                    # The pages with no filters are forms, which a second drawing would reset.
                    waiting.begin_page(may_put_off=bool(module.PAGE.filters) and is_large(workspace))
                    module.show(view)
    if module.PAGE.filters:
        _redraw_on_new_data(path, drawn_from)
    waiting.finish_page(workspace)


@st.fragment(run_every=_SECONDS_BETWEEN_LOOKS)
def _redraw_on_new_data(path: Path, drawn_from: list[int]) -> None:
    if change_times(path) != drawn_from:
        st.rerun()


def _language(workspace: Workspace) -> str:
    if (asked := st.query_params.get("lang")) in LANGUAGES:
        return asked
    # Broken settings are reported once the page has somewhere to say it.
    with suppress(GridrelError):
        if "language" in (settings := workspace.settings).model_fields_set:
            return settings.language
    return "uk" if (st.context.locale or "").startswith("uk") else "en"


def _show_head(workspace: Workspace, page: Page) -> None:
    status = ""
    if workspace.has_data:
        status = escape(_("Data to {day}", day=formats.day(workspace.observed.last_day)))
    if workspace.settings.is_synthetic:
        badge = escape(_("Synthetic data"))
        status += f' <span class="gr-badge">{badge}</span>'
    title, controls = st.columns([3, 7], vertical_alignment="bottom")
    title.html(f'<h1 class="gr-title">{escape(_(page.title))}</h1><p class="gr-caption">{status}</p>')
    if workspace.has_data and page.filters:
        with controls, st.container(key="filters"):
            filters.show_filters(workspace, page.filters)


def _show_limits(workspace: Workspace, page: Page) -> None:
    limits = workspace.limits() if workspace.has_data else []
    # The head of the page has a badge for synthetic data.
    notices.mark_shown([str(SYNTHETIC), *limits])
    if page.filters or page.needs_data:
        notices.show_notes([limit for limit in limits if limit.code != SYNTHETIC.code])
