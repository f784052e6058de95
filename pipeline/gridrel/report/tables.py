"""Tables that show only what the log supports."""

from collections.abc import Iterator, Sequence
from typing import Any

import polars as pl

from gridrel.charts import labels
from gridrel.report.document import Block, Table, Text
from gridrel.report.wording import shortened


def table(
    title: str, sheet: str, frame: pl.DataFrame, columns: Sequence[str] = (), **layout: Any
) -> Iterator[Block]:
    """The table without its empty columns, then its rows' notes; nothing if it has no rows."""
    if frame.is_empty():
        return
    frame = frame.select(name for name in frame.columns if frame[name].count() or name in columns[:1])
    # The workbook leads with the page's columns too.
    places = {f"{name}{side}": place for place, name in enumerate(columns) for side in ("", "_low", "_high")}
    frame = frame.select(sorted(frame.columns, key=lambda name: places.get(name, len(columns))))
    shown = Table(title, sheet, frame, [name for name in columns if name in frame.columns], **layout)
    yield shown
    if columns and "note" in frame.columns:
        yield from _notes(frame.slice(0, shown.top), columns[0])


def _notes(rows: pl.DataFrame, key: str) -> Iterator[Text]:
    for note, names in rows.drop_nulls("note").group_by("note", maintain_order=True).agg(key).rows():
        if len(names) == rows.height:
            yield Text(note, "note")
        else:
            named = [shortened(labels.cell(key, name)) for name in names]
            yield Text(f"{', '.join(named)}: {note}", "note")
