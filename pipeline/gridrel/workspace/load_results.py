"""What a load tells the person who ran it."""

from collections.abc import Mapping
from pathlib import Path

import polars as pl

from gridrel.model.language import _
from gridrel.workspace.context import Context
from gridrel.workspace.limits import lost_rows

COUNTS = ("rows_read", "rows_accepted", "rows_duplicate", "rows_skipped", "rows_rejected")
FILE_SCHEMA = {
    "file": pl.String,
    "kind": pl.String,
    "profile": pl.String,
    **dict.fromkeys(COUNTS, pl.Int64),
    "load": pl.Int32,
}
NOTICES_SHOWN = 10


def file_counts(workspace: Context, load_id: int | None, repeats: Mapping[Path, str]) -> pl.DataFrame:
    """A row a file. `repeats` are files, with their digests, that were already loaded in just this way."""
    given = pl.DataFrame(
        [(file.name, sha256) for file, sha256 in repeats.items()],
        schema={"name": pl.String, "file_sha256": pl.String},
        orient="row",
    )
    return workspace.query("loads/file_counts", load_id=load_id, repeated_files=given).cast(
        pl.Schema(FILE_SCHEMA)
    )


def say_outcome(workspace: Context, load_id: int) -> None:
    notices = workspace.query("loads/notices", load_id=load_id)["notice"]
    for notice in notices.head(NOTICES_SHOWN):
        workspace.notify(notice)
    if notices.len() > NOTICES_SHOWN:
        workspace.notify(
            _("More notices: {count}. See `gridrel quality`.").format(count=notices.len() - NOTICES_SHOWN)
        )
    if problems := rejections_text(workspace.query("loads/rejections", load_id=load_id)):
        workspace.notify(problems)
    for fault in lost_rows(workspace.build):
        workspace.notify(fault)
    restated = (
        workspace.query("loads/changes", load_id=load_id).filter("is_reported")["month"].unique().sort()
    )
    if restated.len():
        workspace.notify(
            _(
                "This load changed figures of months already reported: {months}. See `gridrel loads --show "
                "changes`."
            ).format(months=", ".join(restated))
        )


def rejections_text(rejections: pl.DataFrame) -> str:
    """The first rejected rows, each with its place, cause and remedy, and how many there are in all."""
    lines = [
        f"{row['file']}{', sheet ' + row['sheet'] if row['sheet'] else ''}, row {row['row_number']}: "
        f"{row['reason']}"
        for row in rejections.iter_rows(named=True)
    ]
    if rejections.height and (more := rejections["total"][0] - rejections.height):
        lines.append(_("More rejected rows: {count}.").format(count=more))
    return "\n".join(lines)
