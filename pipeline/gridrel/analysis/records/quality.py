"""Rejected rows and suspicions in one table, each with its place, cause and remedy."""

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached
from gridrel.analysis.core.doubts import plain_figures, size_of, sized_doubts
from gridrel.analysis.core.limits import log_limits, log_remarks
from gridrel.analysis.core.table import frame_of
from gridrel.analysis.records.questions import QualityQuestion
from gridrel.ingest.reasons import encoded_reasons
from gridrel.model.messages import Message, encode
from gridrel.model.zones import wall_clock


def rows_with_outcome(context: Context, outcome: str) -> pl.DataFrame:
    """An accepted row is listed only if the reader had a doubt about it."""
    rows = context.query("quality/rows", outcomes=(outcome,))
    return rows.with_columns(encoded_reasons(rows), severity=col("finding").replace("doubt", "suspicion"))


@cached
def findings(context: Context) -> pl.DataFrame:
    """A suspicion that a person can confirm has a `subject`. Confirmed ones are left out."""
    queried = context.query("quality/assets"), context.query("quality/events")
    checks = pl.concat([_gaps(context), *queried], how="diagonal_relaxed").with_columns(plain_figures())
    sizes = {row["doubt"]: size_of(row) for row in sized_doubts(context).iter_rows(named=True)}
    reasons = [
        encode(Message(finding, a=a, b=b), sizes.get(doubt))
        for finding, a, b, doubt in checks["finding", "a", "b", "doubt"].iter_rows()
    ]
    notices = context.query("quality/notices")
    parts = [
        rows_with_outcome(context, "rejected"),
        checks.with_columns(severity=pl.lit("suspicion"), reason=pl.Series(reasons, dtype=pl.String)),
        rows_with_outcome(context, "accepted").with_columns(subject="cells"),
        notices.with_columns(encoded_reasons(notices), severity=pl.lit("notice"), finding=pl.lit("reading")),
    ]
    every = pl.concat(parts, how="diagonal_relaxed")
    return every.join(confirmations(context), on="subject", how="anti", maintain_order="left")


def confirmations(context: Context) -> pl.DataFrame:
    return context.query("quality/confirmed")


def finding_counts(context: Context, _asked: QualityQuestion) -> pl.DataFrame:
    return (
        findings(context)
        .group_by("severity", "finding", maintain_order=True)
        .agg(count=pl.len(), example=pl.first("reason"))
    )


def _gaps(context: Context) -> pl.DataFrame:
    gaps = context.query("quality/gaps").rename({"start_utc": "a", "end_utc": "b"})
    zone = context.settings.timezone
    return gaps.with_columns(wall_clock(gaps[edge], zone).dt.strftime("%Y-%m-%d %H:%M") for edge in "ab")


def limits_and_remarks(context: Context) -> pl.DataFrame:
    kinds = {True: log_limits(context, context.observed), False: log_remarks(context)}
    return frame_of(
        {"code": message.code, "is_limit": is_limit, "note": message.encoded}
        for is_limit, messages in kinds.items()
        for message in messages
    )
