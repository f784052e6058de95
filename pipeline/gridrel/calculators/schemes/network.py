"""A single-line diagram turned into gates, by taking out its nodes one at a time.

Each pair of a node's neighbours gains the path through it. Taking the least connected node first
leaves a series-parallel network with no repeated element.
"""

from collections import defaultdict
from collections.abc import Callable
from itertools import combinations
from typing import Literal

from gridrel.model.errors import GridrelError, suggestion
from gridrel.model.messages import Message
from gridrel.model.scheme import Gate, Links, check_size
from gridrel.model.scheme_file import NetworkEntry

# Not text, so that no node of a user's can be mistaken for them.
SOURCE, SINK = 0, 1
Node = str | int


def checked_links(entry: NetworkEntry, rename: Callable[[str], str], where: str) -> Links:
    """The network without loose ends: a misspelt node would silently cut a path."""
    sources, sinks = (
        (ends,) if isinstance(ends, str) else tuple(ends) for ends in (entry.source, entry.sink)
    )
    neighbours: dict[str, list[str]] = defaultdict(list)
    for start, end, *_parts in entry.links:
        if start == end:
            raise GridrelError(Message("link_to_itself", where=where, node=start))
        neighbours[start].append(end)
        neighbours[end].append(start)
    for node in (*sources, *sinks, *entry.nodes):
        if node not in neighbours:
            problem = Message("unlinked_node", where=where, node=node)
            raise GridrelError(problem + suggestion(node, neighbours))
    if both := set(sources) & set(sinks):
        raise GridrelError(Message("source_is_sink", where=where, node=min(both)))
    queue = list(dict.fromkeys(sources))
    place = {node: index for index, node in enumerate(queue)}
    for node in queue:
        for neighbour in neighbours[node]:
            if neighbour not in place:
                place[neighbour] = len(queue)
                queue.append(neighbour)
    if not any(sink in place for sink in sinks):
        raise GridrelError(Message("no_path", where=where, source=sources[0], sink=sinks[0]))
    links = sorted(entry.links, key=lambda link: sorted(place.get(node, len(place)) for node in link[:2]))
    return Links(
        sources,
        sinks,
        tuple((start, end, tuple(map(rename, parts))) for start, end, *parts in links),
        {node: rename(part) for node, part in entry.nodes.items()},
    )


def edges(network: Links) -> list[tuple[Node, Node, tuple[str, ...]]]:
    """The links, with perfect ones that make a single source and a single sink."""
    return [
        *((SOURCE, node, ()) for node in network.sources),
        *network.links,
        *((node, SINK, ()) for node in network.sinks),
    ]


def disconnection(network: Links, name: str, gates: dict[str, Gate], where: str) -> str:
    """Add the gates for "no path joins a source to a sink", and return the last of them."""
    cut_off: dict[Node, dict[Node, str]] = defaultdict(dict)

    def step(kind: Literal["and", "or"], *inputs: str) -> str:
        # A perfect link is an `or` of nothing, which adds nothing to a path.
        needed = [part for part in inputs if kind == "and" or part not in gates or gates[part].inputs]
        if len(needed) == 1:
            return needed[0]
        key = f"{name}\0{len(gates)}"
        gates[key] = Gate(kind, tuple(needed), role="step")
        check_size(0, len(gates), where)
        return key

    def join(start: Node, end: Node, down: str) -> None:
        before = cut_off[start].get(end)
        cut_off[start][end] = cut_off[end][start] = down if before is None else step("and", before, down)

    for start, end, parts in edges(network):
        join(start, end, step("or", *parts))
    inner = [node for node in cut_off if isinstance(node, str)]
    while inner:
        node = min(inner, key=lambda node: len(cut_off[node]))
        inner.remove(node)
        around = cut_off.pop(node)
        for neighbour in around:
            del cut_off[neighbour][node]
        bus = [network.nodes[node]] if node in network.nodes else []
        for start, end in combinations(around, 2):
            join(start, end, step("or", around[start], *bus, around[end]))
    return cut_off[SOURCE][SINK]
