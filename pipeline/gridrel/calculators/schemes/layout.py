"""Blocks, copies and networks expanded into the logic of failure."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace

from gridrel.calculators.schemes.network import checked_links, disconnection
from gridrel.model.errors import GridrelError, suggestion
from gridrel.model.messages import Message
from gridrel.model.scheme import Gate, Logic, check_size, inputs_first, logic_of
from gridrel.model.scheme_file import NETWORK, BlockEntry, SchemeLayout


@dataclass
class Expansion:
    """A copy's parts are named after it: `unit_1.boiler`. `templates` leads back to `boiler`."""

    top: str
    gates: dict[str, Gate] = field(default_factory=dict)
    templates: dict[str, str] = field(default_factory=dict)
    capacities_mw: dict[str, float] = field(default_factory=dict)

    def logic(self, where: str) -> Logic:
        return logic_of(self.top, self.gates, where)


def expand(
    layout: SchemeLayout, elements: Collection[str], where: str, shared: Collection[str] = ()
) -> Expansion:
    blocks = layout.all_blocks
    _check_names(blocks, elements, where)
    inputs_first({name: block.parts for name, block in blocks.items()}, where)
    expansion = Expansion(_top(layout, blocks, elements, where))
    origins: dict[str, tuple[str, str]] = {}
    waiting: list[tuple[str, str, BlockEntry]] = []

    def claim(name: str, origin: tuple[str, str]) -> bool:
        is_new = name not in origins
        if origins.setdefault(name, origin) != origin:
            raise GridrelError(Message("name_taken_by_copy", where=where, name=name))
        check_size(len(expansion.templates), len(origins) - len(expansion.templates), where)
        return is_new

    def place(prefix: str, part: str) -> str:
        prefix = "" if part in shared else prefix
        if claim(prefix + part, (prefix, part)):
            if part in blocks:
                waiting.append((prefix + part, prefix, blocks[part]))
            else:
                expansion.templates[prefix + part] = part
        return prefix + part

    place("", expansion.top)
    while waiting:
        name, prefix, block = waiting.pop()
        if _is_plain_copy(block) and block.copy_of not in blocks and block.copy_of not in shared:
            expansion.templates[name] = str(block.copy_of)
            expansion.capacities_mw |= {name: block.capacity_mw} if block.capacity_mw else {}
            continue
        if block.copy_of is not None and block.count is None:
            waiting.append((name, f"{name}.", _copied(block, blocks)))
            continue
        if block.count is not None:
            parts = [f"{name}.{number}" for number in range(1, block.count + 1)]
            one = BlockEntry(copy_of=block.copy_of, capacity_mw=block.capacity_mw)
            waiting += [(part, prefix, one) for part in parts if claim(part, (name, part))]
        else:
            parts = [place(prefix, part) for part in block.parts]
            if block.capacity_mw is not None:
                expansion.capacities_mw[name] = block.capacity_mw
        gate = _gate(block, tuple(parts))
        if block.network is not None:
            links = checked_links(
                block.network, dict(zip(block.parts, parts, strict=True)).__getitem__, where
            )
            gate = replace(gate, inputs=(disconnection(links, name, expansion.gates, where),), network=links)
        expansion.gates[name] = gate
    return expansion


def _is_plain_copy(block: BlockEntry) -> bool:
    return block.copy_of is not None and not (block.count or block.stops_when_down or block.repair_crews)


def _copied(copy: BlockEntry, blocks: dict[str, BlockEntry]) -> BlockEntry:
    """The original, with whatever the copy says for itself."""
    original = blocks.get(str(copy.copy_of)) or BlockEntry(series=copy.parts)
    own = copy.model_dump(
        include={"capacity_mw", "stops_when_down", "repair_crews"}, exclude_unset=True, exclude_none=True
    )
    return original.model_copy(update=own)


def _gate(block: BlockEntry, parts: tuple[str, ...]) -> Gate:
    must_work = len(parts) if block.series or block.network else block.at_least or 1
    return Gate(
        "or" if must_work == len(parts) else "and" if must_work == 1 else "atleast",
        parts,
        threshold=len(parts) - must_work + 1,
        adds_power=block.series is None,
        stops_when_down=block.stops_when_down,
        repair_crews=block.repair_crews,
        idle_failure_share=(block.idle_failure_share or 0.0) if block.standby else None,
    )


def _check_names(blocks: dict[str, BlockEntry], elements: Collection[str], where: str) -> None:
    for name, block in blocks.items():
        if name in elements:
            raise GridrelError(Message("element_and_block", where=where, name=name))
        for part in block.parts:
            if part not in blocks and part not in elements:
                problem = Message("unknown_part", where=where, block=name, name=part)
                raise GridrelError(problem + suggestion(part, [*blocks, *elements]))


def _top(layout: SchemeLayout, blocks: dict[str, BlockEntry], elements: Collection[str], where: str) -> str:
    if layout.top is not None:
        if layout.top not in blocks and layout.top not in elements:
            problem = Message("unknown_part", where=where, block="top", name=layout.top)
            raise GridrelError(problem + suggestion(layout.top, [*blocks, *elements]))
        return layout.top
    used = {part for block in blocks.values() for part in block.parts}
    outermost = [name for name in blocks or elements if name not in used]
    if layout.network is not None and NETWORK in outermost:
        return NETWORK
    if len(outermost) == 1:
        return outermost[0]
    if not blocks:
        raise GridrelError(Message("no_structure", where=where))
    raise GridrelError(Message("ambiguous_top", where=where, names=outermost[:8]))
