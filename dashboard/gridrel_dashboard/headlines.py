"""The cards of the first screen: a figure against last month, last year, its target and its peers."""

from base64 import b64encode
from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any

from gridrel.charts import history, labels
from gridrel.model.language import _
from gridrel_dashboard import blocks, links

Row = Mapping[str, Any]
Trend = Sequence[float | None]
Writer = Callable[[str, Any], str]

_ROWS_BACK = {"last_month": 2, "last_year": 13}


def headline(row: Row, trend: Trend, page: str, currency: str | None = None) -> str:
    """HTML for one row of the summary. Its name leads to the page that explains it."""
    column = row["figure"]
    details = _spark(trend) + _changes(row, labels.brief)
    if row["is_on_target"] is not None:
        details += _target(
            row["is_on_target"], _("target {value}").format(value=labels.brief(column, row["target"]))
        )
    if row["peer"] is not None:
        details += _line("", "", _("peers {value}").format(value=labels.brief(column, row["peer"])))
    return _card(column, labels.brief(column, row["value"]), details, page, currency)


def risk(column: str, months: Sequence[Row], target_reliability: float | None, page: str) -> str:
    """HTML for the last of the reserve trend's consecutive `months`."""
    values, last = [month[column] for month in months], months[-1]
    earlier = {name: values[-back] if len(values) >= back else None for name, back in _ROWS_BACK.items()}
    row = {"figure": column, "value": values[-1], "is_higher_better": False, **earlier}
    details = _spark(values) + _changes(row, labels.rough)
    if target_reliability is not None and last["reliability"] is not None:
        text = _("reliability target {value}").format(value=labels.cell("reliability", target_reliability))
        details += _target(last["reliability"] >= target_reliability, text)
    if interval := labels.with_interval(last, column)[1]:
        details += _line("", "", _("95%: {interval}").format(interval=interval))
    return _card(column, labels.rough(column, values[-1]), details, page, None)


def absent(column: str, reason: str, page: str) -> str:
    return _card(
        column, labels.brief(column, None), f'<p class="gr-caption">{escape(reason)}</p>', page, None
    )


def _card(column: str, value: str, details: str, page: str, currency: str | None) -> str:
    name = links.anchor(labels.label(column, currency), links.address(page))
    return blocks.card(column, name, value, details)


def _spark(trend: Trend) -> str:
    if not (drawing := history.spark_line(trend)):
        return ""
    text = escape(_("Trend over the last months: {count}").format(count=len(trend)))
    source = f"data:image/svg+xml;base64,{b64encode(drawing.encode()).decode()}"
    return f'<img class="gr-spark" src="{source}" alt="{text}" title="{text}">'


def _changes(row: Row, write: Writer) -> str:
    wordings = {
        "last_month": (_("from {value} last month"), _("as last month")),
        "last_year": (_("from {value} last year"), _("as last year")),
    }
    lines = ""
    for earlier, (moved, unmoved) in wordings.items():
        if row["value"] is None or row[earlier] is None:
            continue
        then, has_risen = write(row["figure"], row[earlier]), row["value"] > row[earlier]
        if then == write(row["figure"], row["value"]):
            lines += _line("=", "", unmoved)
        else:
            verdict = "better" if has_risen == row["is_higher_better"] else "worse"
            lines += _line("▲" if has_risen else "▼", verdict, moved.format(value=then))
    return lines


def _target(is_met: bool, text: str) -> str:
    return _line("✓", "better", text) if is_met else _line("✗", "worse", text)


def _line(mark: str, verdict: str, text: str) -> str:
    meaning = escape({"better": _("Good"), "worse": _("Bad")}.get(verdict, ""))
    return f'<div class="gr-against"><b class="gr-{verdict}" title="{meaning}">{mark}</b>{escape(text)}</div>'
