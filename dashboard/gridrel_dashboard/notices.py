"""The workspace's caveats, each shown once and next to the figures that raised it."""

from collections.abc import Iterable, Sequence
from contextvars import ContextVar
from html import escape

import streamlit as st

from gridrel.model.language import _
from gridrel.model.messages import rank_of
from gridrel_dashboard.links import with_links

# For the page being drawn on this thread: each notice, and whether it has been shown.
_raised: ContextVar[dict[str, bool]] = ContextVar("raised")


def begin_page() -> None:
    _raised.set({})


def add(text: str) -> None:
    # A download is prepared on another thread, where no page is being drawn.
    _raised.get({}).setdefault(text, False)


def mark_shown(texts: Iterable[str]) -> None:
    _raised.get().update(dict.fromkeys(texts, True))


def take_waiting() -> list[str]:
    waiting = [text for text, is_shown in _raised.get().items() if not is_shown]
    mark_shown(waiting)
    return waiting


def show_notes(texts: Sequence[str]) -> None:
    """The weightiest is always in sight, and the rest unfold from it."""
    if not texts:
        return
    first, *rest = map(with_links, sorted(texts, key=lambda text: rank_of(getattr(text, "code", ""))))
    if rest:
        more = escape(_("More notes: {count}", count=len(rest)))
        items = "".join(f"<li>{text}</li>" for text in rest)
        first = f"<details><summary>{first} <b>{more}</b></summary><ul>{items}</ul></details>"
    st.html(f'<div class="gr-notice gr-notes" role="note">{first}</div>')
