"""A fault tree drawn from left to right, so that its names have room."""

from dataclasses import dataclass, field

import plotly.graph_objects as go

from gridrel.charts.schemes_canvas import Canvas, Part, parts_by_block, short_name
from gridrel.model import formats
from gridrel.model.answer import Answer
from gridrel.model.language import N_, _

_MOST_COLUMNS, _MOST_ROWS, _MOST_INPUTS = 5, 34, 12
_ROW_HEIGHT = 32
_GATES = {"or": N_("OR"), "and": N_("AND"), "not": N_("NOT"), "xor": N_("XOR")}


@dataclass
class _Event:
    row: Part
    column: int
    inputs: list["_Event"] = field(default_factory=list)


def fault_tree_diagram(tree: Answer, block: str | None = None) -> go.Figure:
    """The top, or one gate. Gates are opened as far as there is room."""
    parts = parts_by_block(tree)
    root = _Event(tree.filter(part=block).row().values if block else parts[None][0], 0)
    events, leaves = [root], 1
    for event in events:
        rows = _fitting(parts.get(event.row["part"], []) if event.row["part"] else [])
        if rows and event.column < _MOST_COLUMNS - 1 and leaves + len(rows) - 1 <= _MOST_ROWS:
            event.inputs = [_Event(row, event.column + 1) for row in rows]
            events += event.inputs
            leaves += len(rows) - 1
    canvas = Canvas(tree, _ROW_HEIGHT)
    _draw(canvas, root, 0)
    return canvas.figure(events[-1].column + 1, leaves)


def _fitting(rows: list[Part]) -> list[Part]:
    if len(rows) <= _MOST_INPUTS:
        return rows
    # A network's cut sets come likeliest first; other gates keep their most important inputs.
    if not any(" #" in (row["part"] or "") and row["form"] == "and" for row in rows):
        rows = sorted(rows, key=lambda row: -(row["importance"] or 0))
    more = sum(row["failures_needed"] if row["form"] == "more" else 1 for row in rows[_MOST_INPUTS - 1 :])
    return [*rows[: _MOST_INPUTS - 1], {"block": None, "part": None, "form": "more", "failures_needed": more}]


def _draw(canvas: Canvas, event: _Event, top: float) -> tuple[float, float]:
    """Returns the event's own row and the first one free below it."""
    x, places, free = event.column + 0.5, [], top
    for part in event.inputs:
        place, free = _draw(canvas, part, free)
        places.append(place)
    y = (places[0] + places[-1]) / 2 if places else top + 0.5
    for place in places:
        canvas.wire((x + 0.42, y), (x + 0.5, y), (x + 0.5, place), (x + 0.58, place))
    is_folded = not places and event.row["form"] != "element"
    canvas.box(x, y, event.row, [_text(event.row)], width=0.84, is_folded=is_folded)
    return y, max(free, top + 1)


def _text(row: Part) -> str:
    if row["form"] == "more":
        return _("{count} more", count=formats.number(row["failures_needed"]))
    name, _mark, number = short_name(row).partition(" #")
    if row["form"] == "element":
        return name
    gate = _(_GATES[row["form"]]) if row["form"] in _GATES else f"≥{row['failures_needed']}"
    # Number 0 is an element with its common cause; the others are gates that have no name of their own.
    return gate if number not in ("", "0") else f"{gate} · {name}"
