"""What a load tells the person who ran it."""

from collections.abc import Iterator

import polars as pl
from polars import col

from gridrel.analysis.core.context import Context
from gridrel.analysis.core.doubts import load_doubts
from gridrel.analysis.core.limits import lacking_records, log_remarks
from gridrel.ingest.formats.grid import location
from gridrel.ingest.reasons import encoded_reasons
from gridrel.model.input_columns import UNTIMED_KINDS
from gridrel.model.messages import Message, decode, listed

_NOTICES_SHOWN = 10


def load_outcome(context: Context, load: int) -> Iterator[Message]:
    notices = encoded_reasons(context.query("loads/notices", load_id=load))
    yield from decode("\n".join(notices.head(_NOTICES_SHOWN)))
    if notices.len() > _NOTICES_SHOWN:
        yield Message("more_notices", count=notices.len() - _NOTICES_SHOWN)
    if problems := rejections(context.query("loads/rejections", load_id=load)):
        yield problems
    editions = context.query("loads/editions", load_id=load).partition_by("file", "kind")
    for earlier in editions[-_NOTICES_SHOWN:]:
        yield from _edition(earlier, load)
    if problems and any(earlier["rows_removed"].sum() for earlier in editions):
        yield Message("edition_rejected")
    if len(editions) > _NOTICES_SHOWN:
        yield Message("more_editions", count=len(editions) - _NOTICES_SHOWN, load=load)
    if count := context.query("loads/contradictions", load_id=load).item():
        yield Message("contradictions", count=count)
    yield from load_doubts(context, load)
    yield from lacking_records(context)
    yield from log_remarks(context) if context.has_data else ()
    changes = context.query("loads/changes", load_id=load).filter("is_reported")
    if months := changes["month"].unique().sort().to_list():
        yield Message("reported_months_changed", months=months)


def rejections(rejected: pl.DataFrame) -> Message | None:
    """The first rejected rows, each with its place, cause and remedy, and how many there are in all."""
    lines = [
        decode(reason)[0].at(location(*place))
        for place, reason in zip(
            rejected["file", "sheet", "row_number"].rows(), encoded_reasons(rejected), strict=True
        )
    ]
    if lines and (more := rejected["total"][0] - rejected.height):
        lines.append(Message("more_rejected", count=more))
    return Message("rejected", rows=lines) if lines else None


def _edition(earlier: pl.DataFrame, load: int) -> Iterator[Message]:
    """How one file was taken, from a row for each earlier file that it was held against."""
    file, replaced = earlier["file"][0], earlier.filter(col("basis") != "separate")
    if replaced.is_empty():
        yield Message("edition_separate", file=file)
        return
    last = replaced.row(-1, named=True)
    names = listed(
        Message("file_of_load", file=name, load=n)
        for name, n in replaced["earlier_file", "earlier_load"].rows()
    )
    if last["basis"] == "window":
        taken = Message(
            "edition_window", file=file, earlier=names, first=last["from_day"], last=last["to_day"]
        )
    else:
        taken = Message("edition_cumulative", file=file, earlier=names)
    changed, removed = replaced["rows_changed"].sum(), replaced["rows_removed"].sum()
    if changed or removed:
        yield taken + " " + Message("edition_removed", changed=changed, removed=removed, load=load)
    else:
        yield taken + " " + Message("edition_removed_nothing")
    if last["timezone"] != last["earlier_timezone"] and last["kind"] not in UNTIMED_KINDS:
        yield Message("edition_rezoned", file=file, zone=last["timezone"], earlier=last["earlier_timezone"])
