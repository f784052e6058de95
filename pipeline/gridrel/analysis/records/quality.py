"""Rejected rows and suspicions in one table, each with its place, cause and remedy."""

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context, cached
from gridrel.analysis.records.questions import QualityQuestion
from gridrel.calculators.near_misses import near_misses
from gridrel.ingest.reasons import encoded_reasons
from gridrel.model.messages import Message
from gridrel.model.zones import in_zone


def rows_with_outcome(context: Context, outcome: str) -> pl.DataFrame:
    """An accepted row is listed only if the reader had a doubt about it."""
    rows = context.query("quality/rows", outcomes=(outcome,))
    return rows.with_columns(encoded_reasons(rows), severity=col("finding").replace("doubt", "suspicion"))


@cached
def findings(context: Context) -> pl.DataFrame:
    queried = context.query("quality/assets"), context.query("quality/events", now_utc=context.now_utc())
    checks = pl.concat([_gaps(context), _near_misses(context), *queried], how="diagonal_relaxed")
    figures = checks.select("finding", col("a", "b").cast(pl.String).str.replace(r"^(\d+)\.0$", "$1"))
    reasons = [Message(finding, a=a, b=b).encoded for finding, a, b in figures.iter_rows()]
    notices = context.query("quality/notices")
    parts = [
        rows_with_outcome(context, "rejected"),
        checks.with_columns(severity=pl.lit("suspicion"), reason=pl.Series(reasons, dtype=pl.String)),
        rows_with_outcome(context, "accepted"),
        notices.with_columns(encoded_reasons(notices), severity=pl.lit("notice"), finding=pl.lit("reading")),
    ]
    return pl.concat(parts, how="diagonal_relaxed")


def finding_counts(context: Context, _asked: QualityQuestion) -> pl.DataFrame:
    return (
        findings(context)
        .group_by("severity", "finding", maintain_order=True)
        .agg(count=pl.len(), example=pl.first("reason"))
    )


def _gaps(context: Context) -> pl.DataFrame:
    local = in_zone(col("^.*_utc$"), context.settings.timezone)
    gaps = context.query("quality/gaps").with_columns(local.dt.strftime("%Y-%m-%d %H:%M"))
    return gaps.select(a=pl.nth(0), b=pl.nth(1), finding=pl.nth(2))


def _near_misses(context: Context) -> pl.DataFrame:
    ids = context.query("quality/ids")
    resembles = near_misses(ids["asset_id"].to_list(), set(ids.filter("is_registered")["asset_id"]))
    pairs = pl.DataFrame(list(resembles.items()), {"asset_id": pl.String, "a": pl.String}, orient="row")
    return ids.join(pairs, on="asset_id", maintain_order="left").with_columns(finding=pl.lit("near_miss"))
