"""Which of a JSON document's lists to read."""

from collections.abc import Sequence

from gridrel.ingest.formats.grid import Grid, quoted, rows_below
from gridrel.ingest.layout import Layout
from gridrel.ingest.samples import Sample
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message

Table = tuple[Grid, Layout]


def chosen_lists(tables: Sequence[Table]) -> list[Table]:
    """The one that the profile names; else the outermost that are recognised; else the likeliest.

    A list inside another repeats the outer one's values, so to read both would count events twice.
    """
    by_name = {grid.records or "": (grid, layout) for grid, layout in tables}
    for name in {layout.profile.records for _grid, layout in tables} - {None}:
        if name in by_name:
            return [by_name[name]]
        names = quoted(list(filter(None, by_name)))
        raise GridrelError(Message("no_such_list", place=tables[0][0].location, name=name, names=names))
    logs = [name for name, table in by_name.items() if any(_sample(*table).spans())]
    complete = [
        name
        for name, (_grid, layout) in by_name.items()
        # The units around their outages would pass for a register.
        if layout.match.is_complete
        and (layout.match.kind == "events" or not any(_is_inside(log, name) for log in logs))
    ]
    chosen = [name for name in complete if not any(_is_inside(name, other) for other in complete)]
    chosen = chosen or [max(by_name, key=lambda name: _likeness(*by_name[name]))]
    dated = (name for name in by_name if name not in chosen and _has_own_times(name, by_name))
    if unread := [name for name in dated if not any(_is_inside(each, name) for each in chosen)]:
        by_name[chosen[0]][0].notices.append(Message("lists_not_read", names=quoted(unread), first=unread[0]))
    for name in chosen if len(chosen) > 1 else ():
        by_name[name][0].sheet = name
    return [by_name[name] for name in chosen]


def _is_inside(name: str, outer: str) -> bool:
    keys, outer_keys = name.split("."), outer.split(".") if outer else []
    is_below = all(a == b or "*" in (a, b) for a, b in zip(keys, outer_keys, strict=False))
    return bool(name) and len(keys) > len(outer_keys) and is_below


def _sample(grid: Grid, layout: Layout) -> Sample:
    return Sample(layout.header, rows_below(grid, 0))


def _has_own_times(name: str, by_name: dict[str, Table]) -> bool:
    outer = (len(_sample(*table).times()) for other, table in by_name.items() if _is_inside(name, other))
    return len(_sample(*by_name[name]).times()) > max(outer, default=0)


def _likeness(grid: Grid, layout: Layout) -> tuple[int, int, int, int]:
    sample = _sample(grid, layout)
    return len(sample.times()), len(layout.match.used), len(sample.rows) > 1, -len(grid.records or "")
