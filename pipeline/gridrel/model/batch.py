"""What ingest hands to the warehouse."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import polars as pl

from gridrel.model.messages import Message

CELL_SEPARATOR = "\x1f"


@dataclass(frozen=True)
class SourceTable:
    """One table as it was found: a text file, a sheet, or a member of an archive. Times are naive UTC."""

    number: int  # from 0 within one reading of files, in the order that later replaces earlier
    path: Path  # the file on disk
    file: str  # as shown to people: "march.xlsx", or "logs.zip/march.csv"
    sheet: str | None
    kind: str
    header: tuple[str, ...]
    profile: str | None = None
    timezone: str = "UTC"  # the zone that its local times were read in
    is_zone_assumed: bool = False  # its times carry no offset, and neither profile nor caller named a zone
    workspace_timezone: str | None = None  # the zone that its profile suggests for a new workspace
    overlap: str | None = None  # the profile's rule for overlapping deratings
    edition_rule: str | None = None  # what its profile says that a new edition replaces
    as_of: datetime | None = None  # set when it is a snapshot: the newest one wins, in any load order
    covers_from: datetime | None = None  # the period that the source itself says it covers
    covers_to: datetime | None = None
    limits: tuple[Message, ...] = ()  # what the source is known to leave out
    notices: tuple[Message, ...] = ()  # what the reader had to decide, for the person loading


@dataclass(frozen=True)
class Batch:
    """Checked rows of one kind. Many small tables may share a batch; a large one spans several.

    `rows` has a row for each row read: `source` (a SourceTable's number), `row_number` (as an editor
    or Excel shows it), `cells` (joined by CELL_SEPARATOR), `outcome` (accepted, skipped or rejected),
    `reason` (cause and remedy in English; on an accepted row, a doubt or null), `reason_code` and
    `reason_arguments` (a JSON object). Duplicates are the warehouse's.

    `records` has `source`, `row_number` and the kind's columns in their DTYPES; an absent column is null.
    Events have `type` as one of EVENT_TYPES and `end` worked out from any duration. A cancelled row is
    skipped in `rows` yet present here, so that it withdraws the event's earlier versions.
    """

    kind: str
    sources: tuple[SourceTable, ...]  # those not yet seen in an earlier batch
    rows: pl.DataFrame
    records: pl.DataFrame
    # Of daily power levels: `source`, `row_number`, `asset_id`, `start` and `end` of each run of days.
    reported_days: pl.DataFrame | None = None
