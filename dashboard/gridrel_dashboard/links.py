"""Addresses within the dashboard. The address holds all that is chosen, so it can be shared."""

from collections.abc import Mapping
from html import escape
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from gridrel.model.controls import CONTROLS

HOME = "overview"
_SHARED_BY_PAGES = ("from", "to", "plant", "class", "lang")


def shared_parameters() -> dict[str, list[str]]:
    return {name: st.query_params.get_all(name) for name in _SHARED_BY_PAGES if name in st.query_params}


def address(page: str, parameters: Mapping[str, Any] | None = None) -> str:
    """A relative address, which also works under a reverse proxy's path."""
    query = urlencode(shared_parameters() | dict(parameters or {}), doseq=True)
    return f"./{'' if page == HOME else page}{'?' if query else ''}{query}"


def anchor(text: str, href: str) -> str:
    return f'<a class="gr-link" href="{escape(href)}">{escape(text)}</a>'


def with_links(text: str) -> str:
    """HTML for a text, in which the name of each control leads to it."""
    html = escape(text)
    for control in CONTROLS.values():
        target = address(control.page, {"part": control.part} if control.part else None)
        html = html.replace(escape(control.name), anchor(control.name, target))
    return html


def page_object(name: str, title: str | None = None) -> Any:
    """What Streamlit knows a page by. The frame draws the page itself."""
    return st.Page(lambda: None, title=title or name, url_path=name, default=name == HOME)


def link(text: str, page: str, **parameters: Any) -> None:
    st.html(anchor(text, address(page, parameters)), width="content")
