"""What was set aside, and what looks wrong?"""

import polars as pl

from gridrel.model.errors import check_choice
from gridrel.workspace.context import Context
from gridrel.workspace.quality.findings import findings, set_aside


def quality(workspace: Context, *, show: str | None = None) -> pl.DataFrame:
    """Rejected rows, suspicions and the reader's notices, each with its file, row, cause and remedy.

    `show`: summary (a count of each finding), or the rows that were rejected, skipped or duplicate.
    """
    if show is not None:
        check_choice("show", show, ("summary", "rejected", "skipped", "duplicate"))
        if show != "summary":
            return set_aside(workspace, show)

    def all_findings() -> pl.DataFrame:
        return workspace.kept("quality", None, lambda: findings(workspace))

    def summary() -> pl.DataFrame:
        grouped = all_findings().group_by("severity", "finding", maintain_order=True)
        return grouped.agg(count=pl.len().cast(pl.Int64), example=pl.first("reason"))

    return workspace.kept("quality_summary", None, summary) if show else all_findings()
