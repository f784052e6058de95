"""Tables that sort, link onward and download.

They are HTML because Streamlit's grid cuts off long headings and notes, cannot write numbers in the
chosen language, and exports cells that a spreadsheet would run as formulas.
"""

from collections.abc import Callable, Mapping, Sequence
from html import escape

import polars as pl
import streamlit as st

from gridrel.charts import theme
from gridrel.model import formats
from gridrel.model.answer import Answer, Row
from gridrel.model.language import _
from gridrel.model.reading_units import for_reading
from gridrel.model.safe_csv import safe_csv
from gridrel_dashboard import blocks, links

Target = Callable[[Row], str]

_MORE_ROWS = 200
_LONGEST_UNWRAPPED = 20
_TARGETS: dict[str, Target] = {
    "asset_id": lambda row: links.address("asset", {"asset": row["asset_id"]}),
    "plant": lambda row: links.address("fleet", {"plant": row["plant"]}),
    "asset_class": lambda row: links.address("fleet", {"class": row["asset_class"]}),
}


def table(
    answer: Answer,
    name: str,
    columns: Sequence[str] | None = None,
    *,
    top: int = 15,
    hidden: Sequence[str] = (),
    empty: str | None = None,
    targets: Mapping[str, Target | None] | None = None,
    everything: Callable[[], Answer] | None = None,
) -> None:
    """Show the first `top` rows of those `columns` that hold anything; the download has everything.

    By default the columns are all but the `hidden`. `name` is unique on the page and names the file.
    Assets, plants and classes link to their pages; `targets` adds links, or with None removes one.
    `everything` fetches the download when `answer` is only a part of it.
    """
    if not answer:
        blocks.notice(empty or _("There is nothing to list for this period and these filters."))
        return
    is_cut = everything is not None and len(answer) >= _MORE_ROWS
    extra_key = f"rows-{name}"
    shown = answer.head(top + st.session_state.get(extra_key, 0))
    wanted = columns or [
        key for key in answer.frame.columns if not (answer.columns[key].end or key in hidden)
    ]
    filled = [key for key in wanted if answer[key].count()]
    with st.container(gap="xxsmall"):
        st.html(_html(for_reading(shown, filled), name, filled, {**_TARGETS, **(targets or {})}))
        with st.container(horizontal=True, vertical_alignment="center"):
            download(everything or answer, name)
            if len(shown) < len(answer):
                more = {extra_key: len(shown) - top + _MORE_ROWS}
                # Of a list that was cut short, the length is not known.
                text = (
                    _("First {shown} rows: show more")
                    if is_cut
                    else _("First {shown} of {all} rows: show more")
                ).format(shown=formats.number(len(shown)), all=formats.number(len(answer)))
                st.button(
                    text, f"more-{name}", on_click=st.session_state.update, args=(more,), type="tertiary"
                )


def facts(row: Row, columns: Sequence[str]) -> None:
    """One row laid out as named values, leaving out the empty ones."""
    items = "".join(
        f"<div><dt>{escape(row.column(column).title)}</dt>"
        f"<dd>{_content(row, column, _TARGETS.get(column))}</dd></div>"
        for column in columns
        if row[column] is not None
    )
    st.html(f'<dl class="gr-facts">{items}</dl>')


def as_written(frame: pl.DataFrame, name: str) -> None:
    """A file's own headers and cells, with nothing renamed or reformatted."""
    head = "".join(f"<th>{escape(header)}</th>" for header in frame.columns)
    rows = (
        "".join(f'<td class="gr-short">{escape(cell or "")}</td>' for cell in row) for row in frame.rows()
    )
    st.html(_framed(name, head, "".join(f"<tr>{row}</tr>" for row in rows)))


def download(answer: Answer | Callable[[], Answer], name: str) -> None:
    # The byte-order mark is what makes Excel read the file as UTF-8.
    blocks.download(
        _("Download CSV"),
        lambda: safe_csv((answer() if callable(answer) else answer).frame).encode("utf-8-sig"),
        f"{name}.csv",
        name,
    )


def _html(answer: Answer, name: str, columns: Sequence[str], targets: Mapping[str, Target | None]) -> str:
    styles = {column: _style(answer, column) for column in columns}
    head = "".join(
        f'<th class="{styles[column]}" data-column="{escape(column)}" tabindex="0" '
        f'title="{escape(answer.columns[column].explanation)}">{escape(answer.title(column))}</th>'
        for column in columns
    )
    body = "".join(
        f"<tr>{''.join(_cell(row, column, styles[column], targets.get(column)) for column in columns)}</tr>"
        for row in answer.rows()
    )
    return _framed(name, head, body)


def _framed(name: str, head: str, body: str) -> str:
    return (
        f'<div class="gr-table" data-table="{escape(name)}">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def _style(answer: Answer, column: str) -> str:
    if answer[column].dtype.is_numeric():
        return "gr-number"
    if answer[column].dtype.is_temporal() or answer.columns[column].quantity.style == "month":
        return "gr-date"
    longest = max(map(len, answer.texts(column)))
    return "gr-short" if longest <= _LONGEST_UNWRAPPED else "gr-words"


def _cell(row: Row, column: str, style: str, target: Target | None) -> str:
    order = ""
    if row[column] is None or style in ("gr-number", "gr-date"):
        order = f' data-order="{escape(str("" if row[column] is None else row[column]))}"'
    return f'<td class="{style}"{order}>{_content(row, column, target)}</td>'


def _content(row: Row, column: str, target: Target | None) -> str:
    value = row[column]
    text, interval = row.estimate(column)
    content = links.anchor(text, target(row)) if target and value is not None else escape(text)
    if row.column(column).quantity.style == "message" and not target:
        content = links.with_links(text)
    if column == "type" and value in theme.TYPE_COLOURS:
        content = f'<i class="gr-swatch" style="background:{theme.TYPE_COLOURS[value]}"></i>{content}'
    return f"{content}<small>{escape(interval)}</small>" if interval else content
