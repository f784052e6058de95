"""What is known of a table apart from its rows: its zone, its date as a snapshot, what it leaves out."""

from datetime import datetime, timedelta
from pathlib import Path

from gridrel.ingest.formats.grid import Grid, quoted
from gridrel.ingest.layout import Layout
from gridrel.ingest.options import ReadOptions
from gridrel.ingest.profiles import LOSS_COLUMNS
from gridrel.ingest.values.clock_changes import to_utc
from gridrel.ingest.values.times import read_moment
from gridrel.model.batch import SourceTable
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message, verbatim


def describe_source(number: int, path: Path, grid: Grid, layout: Layout, options: ReadOptions) -> SourceTable:
    profile = layout.profile
    zone = options.timezone or profile.timezone or options.workspace_timezone or "UTC"
    as_of = covers_from = covers_to = None
    if profile.snapshot:
        moment = _snapshot_moment(grid, layout, profile.snapshot.as_of, options)
        as_of = to_utc(moment, zone)
        if profile.snapshot.covers_days:
            last_day = (moment - timedelta(seconds=1)).replace(hour=0, minute=0, second=0, microsecond=0)
            # Reaching back into the month before would open a record with part of a month.
            first_day = max(
                last_day - timedelta(days=profile.snapshot.covers_days - 1), last_day.replace(day=1)
            )
            is_whole_day = moment >= last_day + timedelta(hours=23, minutes=59)
            covers_from = to_utc(first_day, zone)
            covers_to = to_utc(last_day + timedelta(days=1), zone) if is_whole_day else as_of
    limits = [verbatim(limit) for limit in profile.limits]
    if "power_percent" in layout.match.places:
        limits.append(Message("log_whole_days"))
    losses = layout.match.places.keys() & set(LOSS_COLUMNS)
    notices = []
    if layout.profile_name is None and layout.match.kind != "inspections" and (unused := layout.unused()):
        notices.append(Message("unused_columns", headers=quoted(unused)))
    return SourceTable(
        number=number,
        path=path,
        file=grid.file,
        sheet=grid.sheet,
        kind=layout.match.kind,
        header=layout.header,
        profile=layout.profile_name,
        timezone=zone,
        is_zone_assumed=not (options.timezone or profile.timezone),
        workspace_timezone=profile.timezone,
        overlap=profile.overlap or ("add" if losses == {"mw_lost"} or "lost_share" in losses else None),
        edition_rule=profile.edition,
        as_of=as_of,
        covers_from=covers_from,
        covers_to=covers_to,
        limits=tuple(limits),
        notices=tuple(notices),
    )


def _snapshot_moment(grid: Grid, layout: Layout, label: str, options: ReadOptions) -> datetime:
    order = layout.profile.date_order or options.settings.date_order
    for number, cells in grid.head:
        if number >= layout.header_row:
            break
        _before, found, text = " ".join(" ".join(cells).split()).lower().partition(label.lower())
        if not found:
            continue
        # A whole day is known at its end.
        readings = {
            read_moment(text.lstrip(": "), each, "24:00") for each in ([order] if order else ["dmy", "mdy"])
        }
        if len(readings - {None}) == 1:
            return next(reading for reading in readings if reading)
    raise GridrelError(Message("no_snapshot_date", place=grid.location, label=label))
