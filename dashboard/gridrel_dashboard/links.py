"""Addresses within the dashboard. The address holds all that is chosen, so it can be shared."""

from collections.abc import Mapping
from html import escape
from typing import Any
from urllib.parse import urlencode

import streamlit as st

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


def link(text: str, page: str, **parameters: Any) -> None:
    st.html(anchor(text, address(page, parameters)), width="content")
