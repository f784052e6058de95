"""What the log lacks, what was set aside or looks wrong, and which reported figures have changed."""

from collections.abc import Iterator

from gridrel.analysis.records.load_tables import CONFIRMED, FINDING_COUNTS, LIMITS
from gridrel.analysis.summary.report_tables import REPORT_RESTATEMENTS, ROW_TOTALS
from gridrel.model.language import _
from gridrel.report.document import Block, Text, table
from gridrel.report.scope import Scope

_FATES = ("read", "accepted", "duplicate", "skipped", "rejected")
_COLUMNS = ("month", "plant", "figure", "reported", "reported_value", "current_value")
_MOST_ROWS = 40


def data_quality(scope: Scope) -> Iterator[Block]:
    totals = scope.ask(ROW_TOTALS).row()
    sentence = _(
        "Rows read from all files: {read}. Accepted: {accepted}; repeats of known rows: {duplicate}; "
        "skipped: {skipped}; rejected: {rejected}."
    )
    yield Text(sentence.format(**{fate: totals.text(f"rows_{fate}") for fate in _FATES}))
    yield from (Text(limit, "caveat") for limit in scope.limits())
    yield from (Text(remark, "note") for remark in scope.ask(LIMITS).filter(is_limit=False)["note"])
    findings = scope.ask(FINDING_COUNTS)
    if not findings:
        yield Text(_("The checks of the data found nothing to report."))
    # An example may name another plant's assets.
    findings = findings.without("example") if scope.plant else findings
    title = _("Findings in all the loaded data")
    yield from table(title, _("Data quality"), findings, ("finding", "severity", "count", "example"))
    if not scope.plant and (confirmed := scope.ask(CONFIRMED)):
        columns = ("confirmed", "file", "sheet", "row", "asset_id", "remark")
        title = _("Rows that were checked and confirmed")
        yield from table(title, _("Confirmed rows"), confirmed, columns, top=_MOST_ROWS)


def restatements(scope: Scope) -> Iterator[Block]:
    if not (restated := scope.ask(REPORT_RESTATEMENTS)):
        yield Text(_("No figure of an earlier report has changed."))
        return
    yield Text(
        _("Later loads or changed settings have moved these monthly figures since they were reported.")
    )
    yield from table(
        _("Restated figures"), _("Restatements"), restated.select(*_COLUMNS), _COLUMNS, top=_MOST_ROWS
    )
