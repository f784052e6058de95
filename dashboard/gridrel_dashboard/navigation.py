"""The pages, and the side bar that leads to them."""

import importlib
import pkgutil
from functools import cache
from html import escape
from types import ModuleType

import streamlit as st

from gridrel.model.language import LANGUAGES, _
from gridrel_dashboard import blocks, links, views
from gridrel_dashboard.page import GROUPS, Page


@cache
def page_modules() -> dict[str, ModuleType]:
    """Each module of `views` by its name, which is also its address."""
    names = (module.name for module in pkgutil.iter_modules(views.__path__))
    modules = {name: importlib.import_module(f"{views.__name__}.{name}") for name in names}
    return dict(sorted(modules.items(), key=lambda item: item[1].PAGE.order))


def current_page() -> str:
    pages = [links.page_object(name, _(module.PAGE.title)) for name, module in page_modules().items()]
    return st.navigation(pages, position="hidden").url_path or links.HOME


def _entry(name: str, page: Page, is_current: bool) -> str:
    mark = ' aria-current="page"' if is_current else ""
    return (
        f'<a class="gr-link" href="{escape(links.address(name))}"{mark}>'
        f'<span class="gr-icon" aria-hidden="true" '
        f'translate="no">{page.icon}</span>{escape(_(page.title))}</a>'
    )


def show_side_bar(current: str, workspace_name: str, user: str | None, language: str) -> None:
    # Streamlit's own menu drops the filters from the address, so the links are ours.
    listed = {name: module.PAGE for name, module in page_modules().items() if module.PAGE.is_listed}
    entries = "".join(
        f'<p class="gr-group">{escape(_(title))}</p>'
        + "".join(_entry(name, page, name == current) for name, page in listed.items() if page.group == group)
        for group, title in GROUPS.items()
    )
    with st.sidebar:
        st.html(
            f'<div class="gr-brand">gridrel</div><p class="gr-caption">{escape(workspace_name)}</p>'
            f'<nav class="gr-menu">{entries}</nav>'
        )
        st.session_state["language"] = language
        st.segmented_control(
            "Language / Мова",
            list(LANGUAGES),
            format_func=LANGUAGES.__getitem__,
            key="language",
            required=True,
            on_change=lambda: st.query_params.update(lang=st.session_state["language"]),
            label_visibility="collapsed",
        )
        if language != "en":
            blocks.caption(_("This translation is model-made; no person has reviewed it."))
        if user:
            blocks.caption(_("Signed in as {user}", user=user))
