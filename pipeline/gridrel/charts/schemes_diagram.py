"""A scheme drawn as a block diagram or a single-line diagram. Power flows down the page."""

from collections import defaultdict
from dataclasses import dataclass

import plotly.graph_objects as go

from gridrel.charts.schemes_canvas import Canvas, Part, parts_by_block, short_name
from gridrel.model import formats
from gridrel.model.answer import Answer
from gridrel.model.language import _

_MOST_COLUMNS, _MOST_ROWS, _MOST_OPENED = 8, 22, 40
_MOST_LINKS = 120
_ROW_HEIGHT = 50
_SIDE_BY_SIDE = ("parallel", "at_least", "standby")
# The room above and below parts that stand side by side, for the wires that join them.
_JOINT = 0.3


def scheme_diagram(structure: Answer, block: str | None = None) -> go.Figure:
    """The top, or one block. Blocks are opened as far as there is room."""
    parts = parts_by_block(structure)
    start = structure.filter(part=block).row().values if block else parts[None][0]
    canvas = Canvas(structure, _ROW_HEIGHT)
    if start["form"] == "network":
        return canvas.figure(*_draw_network(canvas, parts[start["part"]]))
    root = _opened(start, parts)
    width, height = root.size
    root.draw(canvas, width / 2, 0)
    return canvas.figure(width, height)


def _draw_part(canvas: Canvas, x: float, y: float, row: Part) -> None:
    lines = [short_name(row)]
    if row.get("capacity_mw"):
        lines.append(_("{mw} MW", mw=formats.amount(row["capacity_mw"])))
    canvas.box(x, y, row, lines, is_folded=row["form"] != "element")
    canvas.wire((x, y - 0.5), (x, y - 0.36))
    canvas.wire((x, y + 0.36), (x, y + 0.5))


@dataclass
class _Block:
    row: Part
    parts: list["_Block"]
    members: int = 0  # more than its parts, when some do not fit

    @property
    def size(self) -> tuple[float, float]:
        if not self.parts:
            return 1, 1
        widths, heights = zip(*(part.size for part in self.parts), strict=True)
        if self.row["form"] == "series":
            return max(widths), sum(heights) + _JOINT
        return sum(widths), max(heights) + 3 * _JOINT

    def draw(self, canvas: Canvas, x: float, top: float) -> None:
        if not self.parts:
            _draw_part(canvas, x, top + 0.5, self.row)
            return
        width, height = self.size
        canvas.label(x + 0.02, top + _JOINT / 2, self._title())
        canvas.wire((x, top), (x, top + _JOINT * (1 if self.row["form"] == "series" else 1.5)))
        if self.row["form"] == "series":
            top += _JOINT
            for part in self.parts:
                part.draw(canvas, x, top)
                top += part.size[1]
            return
        left, upper, lower = x - width / 2, top + 1.5 * _JOINT, top + height - _JOINT
        for part in self.parts:
            part_width, part_height = part.size
            middle = left + part_width / 2
            canvas.wire((x, upper), (middle, upper), (middle, top + 2 * _JOINT))
            part.draw(canvas, middle, top + 2 * _JOINT)
            canvas.wire(
                (middle, top + 2 * _JOINT + part_height), (middle, lower), (x, lower), (x, top + height)
            )
            left += part_width

    def _title(self) -> str:
        name = "" if " #" in self.row["part"] else short_name(self.row)
        if self.row["form"] not in ("at_least", "standby"):
            return name
        needed = self.members - self.row["failures_needed"] + 1
        rule = _("{k} of {n}, with standby") if self.row["form"] == "standby" else _("{k} of {n}")
        return f"{name} ({rule.format(k=needed, n=self.members)})"


def _opened(start: Part, parts: dict[str | None, list[Part]]) -> _Block:
    """Open a whole generation of blocks at a time, so that the copies of a unit look alike."""
    root = _Block(start, [])
    generation = [root]
    for _depth in range(_MOST_OPENED):
        generation = [block for block in generation if block.row["form"] in ("series", *_SIDE_BY_SIDE)]
        for block in generation:
            rows = parts.get(block.row["part"], [])
            room = _MOST_ROWS * 2 if block.row["form"] == "series" else _MOST_COLUMNS
            block.members = len(rows)
            if len(rows) > room:
                more = _("{count} more", count=formats.number(len(rows) - room + 1))
                rows = [*rows[: room - 1], {"block": None, "part": more, "form": "more"}]
            block.parts = [_Block(row, []) for row in rows]
        width, height = root.size
        if generation and generation[0] is not root and (width > _MOST_COLUMNS or height > _MOST_ROWS):
            for block in generation:
                block.parts = []
        generation = [part for block in generation for part in block.parts]
    return root


def _draw_network(canvas: Canvas, rows: list[Part]) -> tuple[float, float]:
    """Each node is a bar on a row of its own, and each link takes the first column that is free."""
    links: dict[int, list[Part]] = defaultdict(list)
    for row in rows:
        if row["link"] is not None and row["link"] <= _MOST_LINKS:
            links[row["link"]].append(row)
    sources, sinks = (
        {row["from_node"] for row in rows if row["form"] == form} for form in ("source", "sink")
    )
    ends = [(link[0]["from_node"], link[0]["to_node"]) for link in links.values()]
    nodes = list(dict.fromkeys(node for pair in ends for node in pair))
    nodes.sort(key=lambda node: (node not in sources, node in sinks))
    gap = max(map(len, links.values())) + 0.9
    level = {node: 0.4 + place * gap for place, node in enumerate(nodes)}
    taken: set[tuple[int, int]] = set()
    joints: dict[str, list[float]] = defaultdict(list)
    for link, pair in zip(links.values(), ends, strict=True):
        first, last = sorted(map(nodes.index, pair))
        gaps = range(first, last)
        column = next(c for c in range(len(ends)) if not any((c, step) in taken for step in gaps))
        taken |= {(column, step) for step in gaps}
        x, top = column + 1.5, level[nodes[first]]
        drawn = [row for row in link if row["part"] is not None]
        canvas.wire((x, top), (x, top + 0.45))
        for place, row in enumerate(drawn):
            _draw_part(canvas, x, top + 0.95 + place, row)
        canvas.wire((x, top + 0.45 + len(drawn)), (x, level[nodes[last]]))
        for node in pair:
            joints[node].append(x)
            canvas.dot(x, level[node])
    buses = {row["from_node"]: row for row in rows if row["link"] is None and row["part"] is not None}
    for node, y in level.items():
        canvas.bus(0.94 if node in buses else 1.1, max(joints[node]) + 0.3, y)
        if node in buses:
            canvas.box(0.5, y, buses[node], [node, short_name(buses[node])])
        else:
            canvas.label(1.05, y, node, "right")
    height = max(level.values()) + 0.4
    if any((row["link"] or 0) > _MOST_LINKS for row in rows):
        height += 0.6
        canvas.label(0, height - 0.3, _("Only the first {count} links are drawn.", count=_MOST_LINKS))
    return max(column for column, _step in taken) + 2, height
