"""Lists of events, in which each start leads to the event and its source row."""

from collections.abc import Callable, Sequence

import polars as pl

from gridrel_dashboard import links, tables

IN_PERIOD = ("start", "end", "asset_id", "type", "mw_lost", "counted_h", "lost_mwh", "cause", "component")
AHEAD = ("start", "end", "asset_id", "plant", "type", "mw_lost", "duration_h", "cause")


def event_list(
    events: pl.DataFrame,
    name: str,
    columns: Sequence[str] = IN_PERIOD,
    *,
    top: int = 15,
    empty: str | None = None,
    everything: Callable[[], pl.DataFrame] | None = None,
) -> None:
    targets = {"start": lambda row: links.address("event", {"event": row["event_key"]})}
    tables.table(events, name, columns, top=top, empty=empty, targets=targets, everything=everything)
