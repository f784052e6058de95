"""What the log lacks, what was set aside, and what looks wrong."""

from collections.abc import Iterator

import polars as pl

from gridrel.model import formats
from gridrel.model.language import _
from gridrel.report.document import Block, Text
from gridrel.report.scope import Scope
from gridrel.report.tables import table

_FATES = ("read", "accepted", "duplicate", "skipped", "rejected")


def data_quality(scope: Scope) -> Iterator[Block]:
    workspace = scope.workspace
    loads = workspace.loads().filter(~pl.col("is_undone"))
    sentence = _(
        "Rows read from all files: {read}. Accepted: {accepted}; repeats of known rows: {duplicate}; "
        "skipped: {skipped}; rejected: {rejected}."
    )
    yield Text(sentence.format(**{fate: formats.number(int(loads[f"rows_{fate}"].sum())) for fate in _FATES}))
    yield from (Text(limit, "caveat") for limit in workspace.limits())
    findings = workspace.quality(show="summary")
    if findings.is_empty():
        yield Text(_("The checks of the data found nothing to report."))
    # An example may name another plant's assets.
    findings = findings.drop("example") if scope.plant else findings
    title = _("Findings in all the loaded data")
    yield from table(title, _("Data quality"), findings, ("finding", "severity", "count", "example"))
