"""The cards of the first screen: a figure against last month, last year, its target and its peers."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from gridrel.charts import history, labels
from gridrel.model.language import _
from gridrel_dashboard import blocks, links


def headline(row: Mapping[str, Any], trend: Sequence[float | None], page: str, currency: str | None) -> str:
    """HTML for one row of the summary. Its name leads to the page that explains it."""
    column = row["figure"]
    lines = [
        _change(row, "last_month", _("from {value} last month"), _("as last month")),
        _change(row, "last_year", _("from {value} last year"), _("as last year")),
        _target(row),
    ]
    if row.get("peer") is not None:
        lines.append(_line("", "", _("peers {value}").format(value=labels.brief(column, row["peer"]))))
    if None not in (interval := row.get("interval", (None,))):
        low, high = (labels.brief(column, bound) for bound in interval)
        lines.append(_line("", "", _("95%: {low} – {high}").format(low=low, high=high)))
    details = _spark(trend) + "".join(lines)
    return _card(column, labels.brief(column, row["value"]), details, page, currency)


def absent(column: str, reason: str, page: str) -> str:
    return _card(
        column, labels.brief(column, None), f'<p class="gr-caption">{escape(reason)}</p>', page, None
    )


def _card(column: str, value: str, details: str, page: str, currency: str | None) -> str:
    name = links.anchor(labels.label(column, currency), links.address(page))
    return (
        f'<div class="gr-card" data-figure="{column}"><div class="gr-label">{name} {blocks.hint(column)}</div>'
        f'<div class="gr-value">{escape(value)}</div><div>{details}</div></div>'
    )


def _spark(trend: Sequence[float | None]) -> str:
    if not (drawing := history.spark_line(trend)):
        return ""
    text = escape(_("Trend over the last months: {count}").format(count=len(trend)))
    source = f"data:image/svg+xml;base64,{b64encode(drawing.encode()).decode()}"
    return f'<img class="gr-spark" src="{source}" alt="{text}" title="{text}">'


def _change(row: Mapping[str, Any], earlier: str, moved: str, unmoved: str) -> str:
    if row["value"] is None or row[earlier] is None:
        return ""
    then = labels.brief(row["figure"], row[earlier])
    if then == labels.brief(row["figure"], row["value"]):
        return _line("=", "", unmoved)
    has_risen = row["value"] > row[earlier]
    verdict = "better" if has_risen == row["is_higher_better"] else "worse"
    return _line("▲" if has_risen else "▼", verdict, moved.format(value=then))


def _target(row: Mapping[str, Any]) -> str:
    if row.get("is_on_target") is None:
        return ""
    text = _("target {value}").format(value=labels.brief(row["figure"], row["target"]))
    return _line("✓", "better", text) if row["is_on_target"] else _line("✗", "worse", text)


def _line(mark: str, verdict: str, text: str) -> str:
    meaning = escape({"better": _("Good"), "worse": _("Bad")}.get(verdict, ""))
    return f'<div class="gr-against"><b class="gr-{verdict}" title="{meaning}">{mark}</b>{escape(text)}</div>'
