"""The pieces that pages are made of. Each takes plain text and shows it as typed."""

import logging
import mimetypes
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from html import escape
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from gridrel.charts import theme
from gridrel.model.answer import Row
from gridrel.model.errors import GridrelError, MissingDataError
from gridrel.model.language import _
from gridrel.model.reading_units import headline
from gridrel.model.tables import Column
from gridrel_dashboard import notices
from gridrel_dashboard.links import with_links
from gridrel_dashboard.waiting import NotReady

_log = logging.getLogger(__name__)
_MARKUP = re.compile(r"[\\`*_\[\]<>$:~#|&!=+.@-]")


def literal(text: object) -> str:
    """Escape text for a widget's label, option or help, which Streamlit reads as Markdown."""
    return _MARKUP.sub(r"\\\g<0>", str(text)).replace("\n", "  \n")


def heading(text: str) -> None:
    st.html(f'<h3 class="gr-heading">{escape(text)}</h3>')


def paragraph(text: str) -> None:
    st.html(f'<p class="gr-text">{escape(text)}</p>')


def answer(*sentences: str | None) -> None:
    """What a page opens with."""
    if text := " ".join(filter(None, sentences)):
        st.html(f'<p class="gr-answer">{with_links(text)}</p>')


def places(count: int, across: int) -> list[Any]:
    """Columns for so many controls, row after row."""
    return [place for _row in range(0, count, across) for place in st.columns(across)][:count]


def download(text: str, content: Callable[[], bytes], file_name: str, key: str) -> None:
    st.download_button(
        text,
        content,
        file_name,
        mimetypes.guess_type(file_name)[0],
        key=f"download-{key}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def caption(text: str | None) -> None:
    if text:
        st.html(f'<p class="gr-caption">{with_links(text)}</p>')


def bullets(texts: Iterable[str]) -> None:
    st.html(f'<ul class="gr-list">{"".join(f"<li>{with_links(text)}</li>" for text in texts)}</ul>')


def notice(text: str, level: str = "info") -> None:
    """A boxed message; the level is info, waiting, success, warning or error."""
    role = "alert" if level == "error" else "status"
    st.html(f'<div class="gr-notice gr-{level}" role="{role}">{with_links(text)}</div>')


@contextmanager
def section(
    title: str | None = None, explanation: str | None = None, *, keeps_notices: bool = False
) -> Iterator[None]:
    """A part of a page that fails alone: an error in it becomes a message, and the page goes on.

    The notices that its questions raise are shown at its end, or if it keeps them, at a later one's.
    """
    if title:
        heading(title)
    caption(explanation)
    try:
        yield
    except NotReady:
        notice(_("This part is being worked out. It will appear here by itself."), "waiting")
    except MissingDataError as error:
        notice(str(error))
    except GridrelError as error:
        notice(str(error), "warning")
    except Exception:
        _log.exception("A part of the dashboard failed")
        notice(_("This part could not be shown. The cause is in the window where gridrel runs."), "error")
    if not keeps_notices:
        notices.show_notes(notices.take_waiting())


def chart(figure: go.Figure, key: str) -> None:
    if any(_has_points(trace) for trace in figure.data) or figure.layout.shapes:
        st.plotly_chart(figure, key=key, config=theme.CONFIG)
    else:
        notice(_("There is nothing to draw for this period and these filters."))


def _has_points(trace: Any) -> bool:
    axes = (getattr(trace, axis) for axis in ("x", "y") if hasattr(trace, axis))
    return all(values is not None and any(value is not None for value in values) for values in axes)


def figures(row: Row, *names: str) -> None:
    """A card for each of these columns that has a value, with its explanation and any interval."""
    cards = "".join(_figure(row, name) for name in names if row[name] is not None)
    st.html(f'<div class="gr-cards">{cards}</div>')


def card(column: Column, name: str, value: str, details: str) -> str:
    """HTML for one figure, with a mark that explains it. `name` and `details` are HTML already."""
    hint = (
        f'<span class="gr-hint" tabindex="0">?<span role="tooltip">{escape(column.explanation)}</span></span>'
    )
    return (
        f'<div class="gr-card" data-figure="{column.name}"><div class="gr-label">{hint}{name}</div>'
        f'<div class="gr-value">{escape(value)}</div><div>{details}</div></div>'
    )


def _figure(row: Row, name: str) -> str:
    row = headline(row, name)
    column, (value, interval) = row.column(name), row.estimate(name, is_brief=True)
    return card(column, escape(column.title), value, f'<p class="gr-caption">{escape(interval)}</p>')
