"""Finding a grid's header, and with it the kind of table and the profile that describes it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any

from gridrel.ingest.cell_evidence import corrected_by_cells
from gridrel.ingest.formats.grid import Grid, rows_below
from gridrel.ingest.headers import ACTUAL, Match, is_usual_header, match_header, stage_of
from gridrel.ingest.profiles import SHARE_OF, Profile, readable_columns
from gridrel.ingest.samples import Sample, is_column_numbers, is_unit_or_hint
from gridrel.ingest.table_kinds import KINDS_WITH_PERIODS
from gridrel.ingest.units import split_unit
from gridrel.ingest.vocabulary import fold
from gridrel.model.input_columns import InputColumn

Kinds = Mapping[str, Sequence[InputColumn]]
NO_PROFILE = Profile.model_construct()
OWN_KIND = "this kind"  # a calculator's own columns; the name is worded for messages
UNIT_NUMBER = r"^(№ ?)?[1-9][0-9]?[A-Za-zА-Яа-я]?$"
_WORDS_FOR_UNIT = ("unit", "блок", "агрегат")


@dataclass(frozen=True)
class Layout:
    """How a grid would be read. It is the nearest miss when `match` is not complete."""

    header: tuple[str, ...]
    header_row: int
    match: Match
    profile: Profile = NO_PROFILE
    profile_name: str | None = None
    units_row: int | None = None
    units: tuple[str, ...] = ()

    @property
    def given(self) -> set[str]:
        """The standard columns that the table or its profile supplies."""
        return {*self.match.places, *self.profile.given_elsewhere()}

    def heading(self, column: str) -> str:
        """The header with its unit from the row below."""
        below = [self.units[place] for place in self.match.places.get(column, ()) if place < len(self.units)]
        return " ".join([self.header_of(column), *below])

    def header_of(self, column: str) -> str:
        places = self.match.places
        found = places.get(column) or next(
            (places.get(name, ()) for name in SHARE_OF if SHARE_OF[name] == column), ()
        )
        return " + ".join(self.header[place] for place in found) or column

    @property
    def numbers_units_by_plant(self) -> bool:
        """Under 'Unit', a bare 1 is each plant's first unit, so it needs the plant to be an id."""
        if "asset_id" in self.profile.columns or not {"asset_id", "plant"} <= self.match.places.keys():
            return False
        header = self.header_of("asset_id").lower()
        return any(word in header for word in _WORDS_FOR_UNIT) and not header.endswith(("id", "code"))

    def unused(self) -> tuple[str, ...]:
        filters = set(map(fold, self.profile.named_headers()))
        return tuple(
            cell
            for place, cell in enumerate(self.header)
            if cell and place not in self.match.used and fold(cell) not in filters
        )


def kinds_of(names: Sequence[str]) -> Kinds:
    return {name: readable_columns(name) for name in names}


def find_layout(grid: Grid, kinds: Kinds, profile: Profile = NO_PROFILE, name: str | None = None) -> Layout:
    """The row that reads best as a header. Titles can hold a header's words too, so the fullest wins."""
    if not profile.header and not grid.has_own_header:
        header = numbered_header(grid)
        return _with_shares(Layout(header, 0, _best_match(header, kinds, profile), profile, name), grid)
    best: Layout | None = None
    for variant in profile.in_each_layout():
        named = {fold(header) for header in variant.named_headers()}
        for number, header in _header_candidates(grid):
            if (
                best
                and best.match.is_complete
                and len(best.match.places) >= 3
                and number > best.header_row + 1
            ):
                break
            if named.isdisjoint(map(fold, header)) and not any(map(is_usual_header, filter(None, header))):
                continue
            layout = Layout(header, number, _best_match(header, kinds, variant), variant, name)
            if best is None or _score(layout) > _score(best):
                best = layout
    if best is None or (not best.match.is_complete and len(best.match.used) < 2):
        number, header = _fullest_row(grid)
        best = Layout(header, number, _best_match(header, kinds, profile), profile, name)
    sample = Sample(best.header, rows_below(grid, best.header_row))
    best = replace(best, match=corrected_by_cells(best.match, sample, kinds, best.profile))
    return _with_shares(_with_units_row(best, grid), grid)


def numbered_header(grid: Grid) -> tuple[str, ...]:
    """With no header, columns go by their numbers."""
    return tuple(
        str(place + 1) for place in range(max((len(cells) for _number, cells in grid.head), default=0))
    )


def folded_headers(grid: Grid) -> list[set[str]]:
    """The cells of every row that could be a header, for telling which profiles are worth trying."""
    return [set(map(fold, header)) for _number, header in _header_candidates(grid)]


def if_same_header(layout: Layout, grid: Grid) -> Layout | None:
    """Another table's layout, if this one has the same header in the same row."""
    cells = next((cells for number, cells in grid.head if number == layout.header_row), ())
    is_told_by_cells = any(  # whether these hold MW or per cent
        name in layout.match.places and not split_unit(layout.header_of(name))[1]
        for name in SHARE_OF.values()
    )
    if is_told_by_cells or tuple(cell.strip() for cell in cells) != layout.header:
        return None
    return _with_units_row(replace(layout, units_row=None, units=()), grid)


def _header_candidates(grid: Grid) -> Iterator[tuple[int, tuple[str, ...]]]:
    """Each row that could be a header, and each two that could be one with merged cells above."""
    above: tuple[str, ...] = ()
    for number, cells in grid.head[:1] if grid.has_own_header else grid.head:
        row = tuple(cell.strip().strip("\ufeff") for cell in cells)
        filled = [cell for cell in row if cell]
        is_wordy = 2 * sum(cell[0].isdigit() for cell in filled) <= len(filled)
        if filled and is_wordy:
            yield number, row
            if above and not re.search(r"\d", "".join(row)) and "" in above + row:
                yield number, _merge(above, row)
        above = row if is_wordy and len(filled) > 1 else ()


def _merge(above: Sequence[str], below: Sequence[str]) -> tuple[str, ...]:
    merged, spanning = [], ""
    for top, bottom in zip_longest(above, below, fillvalue=""):
        spanning = top or (spanning if bottom else "")
        merged.append(f"{spanning} {bottom}".strip())
    return tuple(merged)


def _fullest_row(grid: Grid) -> tuple[int, tuple[str, ...]]:
    """The first row about as full as any: the best guess at a header of unknown words."""
    rows = [(number, tuple(cell.strip() for cell in cells)) for number, cells in grid.head]
    counts = [sum(map(bool, cells)) for _number, cells in rows]
    full = (row for row, count in zip(rows, counts, strict=True) if count and count >= 0.7 * max(counts))
    return rows[0] if grid.has_own_header else next(full, (0, ()))


def _score(layout: Layout) -> tuple[bool, int, int, int]:
    """A lone word in a title, such as 'Load', must not beat a header that only lacks a column."""
    match = layout.match
    # "Кінець" over "план | факт" must be read with the row below it.
    actual = sum(stage_of(layout.header[place])[0] == ACTUAL for place in match.used)
    return match.is_complete and len(match.used) > 1, len(match.used), match.is_complete, actual


def _best_match(header: tuple[str, ...], kinds: Kinds, profile: Profile) -> Match:
    fitting = {
        kind: columns
        for kind, columns in kinds.items()
        if profile.kind in (None, kind) and set(profile.columns) <= {column.name for column in columns}
    }
    matches = [match_header(header, kind, columns, profile) for kind, columns in (fitting or kinds).items()]
    log = next((match for match in matches if match.kind == "events"), None)
    if len(matches) == 1 or (log and profile.state_changes and "start" in log.places):
        return log or matches[0]
    matches = [match for match in matches if _is_likely_kind(match, header, profile)]
    best = max(matches, key=lambda match: (match.is_complete, len(match.used), -len(match.missing)))
    # A log with one header unknown still names assets and their class: it must not pass for a register.
    if (
        log
        and not best.is_complete
        and not best.used
        & {
            place
            for column in best.columns
            if column.is_required
            for place in best.places.get(column.name, ())
        }
    ):
        return log  # nothing speaks for any kind, and most files are logs
    if log and best is not log:
        signs = [log.places[name] for name in ("start", "end", "duration_h", "mw_lost") if name in log.places]
        unexplained = [places for places in signs if not set(places) <= best.used]
        if (
            "asset_id" in log.places
            and unexplained
            and not (best.is_complete and best.kind in KINDS_WITH_PERIODS)
        ):
            return log
    return best


def _is_likely_kind(match: Match, header: tuple[str, ...], profile: Profile) -> bool:
    """Any table with an asset and a date would otherwise be inspections, or performance."""
    if profile.columns or not match.is_complete:
        return True
    if match.kind == "inspections" and "condition" not in match.places:
        return re.search("^time$|inspect|огляд|осмотр", header[match.places["time"][0]].lower()) is not None
    return match.kind != "performance" or len(match.places.keys() - {"plant"}) > 2


def _with_shares(layout: Layout, grid: Grid) -> Layout:
    """A loss is a share if the profile, the header, the units row or else every cell says per cent."""
    for name, share in SHARE_OF.items():
        places, profile = layout.match.places, layout.profile
        if name not in places or share in places:
            continue
        if unit := split_unit(profile.units.get(name) or layout.heading(name))[1]:
            is_share = unit.quantity == "ratio"
        else:
            below = (cells[places[name][0] :] for cells in rows_below(grid, layout.header_row))
            figures = {cells[0].replace(" ", "") for cells in below if cells and re.search(r"\d", cells[0])}
            is_share = bool(figures - {"100%"}) and all(figure.endswith("%") for figure in figures)
        if is_share:
            settings = {
                key: _renamed(getattr(profile, key), name, share) for key in ("units", "rename", "defaults")
            }
            fill_down = tuple(share if each == name else each for each in profile.fill_down)
            layout = replace(
                layout,
                match=replace(layout.match, places=_renamed(places, name, share)),
                profile=profile.model_copy(update={**settings, "fill_down": fill_down}),
            )
    return layout


def _renamed(values: Mapping[str, Any], old: str, new: str) -> dict[str, Any]:
    return {new if name == old else name: value for name, value in values.items()}


def _with_units_row(layout: Layout, grid: Grid) -> Layout:
    """Below the header may stand its units, or its columns' numbers."""
    below = (
        (number, cells)
        for number, cells in grid.head
        if number > layout.header_row and "".join(cells).strip()
    )
    number, cells = next(below, (0, ()))
    filled = [cell.strip() for cell in cells if cell.strip()]
    if is_column_numbers(filled):
        return replace(layout, units_row=number)
    measured = (c.name for c in layout.match.columns if c.type in ("number", "integer", "time", "date"))
    places = [place for name in measured for place in layout.match.places.get(name, ()) if place < len(cells)]
    if filled and not re.search(r"\w", "".join(cells)) and len(cells) > 1:  # dashes: nothing has a unit
        return replace(layout, units_row=number)
    if not re.search(r"\d", "".join(cells)) and any(is_unit_or_hint(cells[place]) for place in places):
        return replace(layout, units_row=number, units=cells)
    return layout
