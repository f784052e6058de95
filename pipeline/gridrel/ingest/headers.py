"""Which cell of a header row is which standard column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from gridrel.ingest.profiles import LOSS_COLUMNS, PROFILE_COLUMNS, SHARE_OF, Profile
from gridrel.ingest.units import factor_for, quantity_of, split_unit
from gridrel.ingest.vocabulary import fold, split_words, vocabulary, words
from gridrel.model.input_columns import KINDS, InputColumn

# A profile that names one column of a group has said how the source gives that fact.
_ALTERNATIVES = ({*LOSS_COLUMNS, "power_percent"}, {"end", "duration_h"})
_WORDS_FOR_ANY_TIME = ("date", "дата", "time", "час", "время")
_STAGED = ("start", "start_clock", "end", "end_clock", "duration_h")
_IN_MW = {share: name for name, share in SHARE_OF.items()}
ACTUAL, PLAIN, PLANNED = range(3)  # the stages of a time, best first


@dataclass(frozen=True)
class Match:
    """A header row read as one kind of table."""

    kind: str
    columns: tuple[InputColumn, ...]
    places: dict[str, tuple[int, ...]]  # each column's cells, counted from 0
    missing: tuple[str, ...]  # required columns with no cell and no default
    absent: tuple[str, ...]  # headers that the profile names and the row lacks
    repeated: tuple[str, ...]  # headers in use that the row has twice

    @property
    def is_complete(self) -> bool:
        return bool(self.places) and not self.missing and not self.absent

    @property
    def used(self) -> set[int]:
        return {place for places in self.places.values() for place in places}


def match_header(header: Sequence[str], kind: str, columns: Sequence[InputColumn], profile: Profile) -> Match:
    """The profile's columns, and the usual words for the rest."""
    folded = [fold(cell) for cell in header]
    absent = tuple(name for name in profile.named_headers() if fold(name) not in folded)
    places = {
        name: tuple(find_header(header, wanted) for wanted in headers)
        for name, headers in profile.columns.items()
        if headers and not set(headers) & set(absent)
    }
    settled = set(profile.columns).union(*(group for group in _ALTERNATIVES if group & set(places)))
    settled |= profile.given_elsewhere() - profile.defaults.keys()
    # The parts of a joined id may serve again, as the plant does.
    taken = {
        place for name, found in places.items() for place in found if name != "asset_id" or len(found) == 1
    }
    own = (header for headers in profile.types_by_column.values() for header in headers)
    taken |= {find_header(header, name) for name in own if name not in absent}
    open_columns = [c for c in columns if c.name not in settled and c not in PROFILE_COLUMNS]
    places |= _usual_places(header, kind, open_columns, taken)
    missing = tuple(
        c.name
        for c in columns
        if c.is_required and c.name not in places and c.name not in profile.given_elsewhere()
    )
    named = {place for name in profile.columns for place in places.get(name, ())}
    repeated = tuple(
        header[place]
        for place in sorted({place for found in places.values() for place in found})
        if (list(header).count(header[place]) if place in named else folded.count(folded[place])) > 1
    )
    return Match(kind, tuple(columns), places, missing, absent, repeated)


def find_header(header: Sequence[str], wanted: str) -> int:
    return header.index(wanted) if wanted in header else [fold(cell) for cell in header].index(fold(wanted))


def is_usual_header(cell: str) -> bool:
    return len(cell) < 80 and not _every_spelling().isdisjoint(_keys(stage_of(cell)[1]))


@lru_cache(maxsize=20_000)
def stage_of(cell: str) -> tuple[int, str]:
    """Whether a header says actual or planned, and the header without that word."""
    said = split_words(re.sub("(?<=[a-z]{2})(?=[A-Z][a-z])", " ", cell))
    for stage, name in ((ACTUAL, "actual"), (PLANNED, "planned")):
        rest = [word for word in said if word not in words(name)]
        if rest and rest != said and " ".join(rest) not in _WORDS_FOR_ANY_TIME:
            return stage, " ".join(word for word in rest if word not in ("за", "по"))
    return PLAIN, cell


def _match_rank(kind: str, column: InputColumn, part: str, cell: str) -> tuple[int, int, int] | None:
    """How well a header names a part of a column; the least is the best."""
    stage, cell = stage_of(cell) if part in _STAGED else (PLAIN, cell)
    whole, bare = _keys(cell)
    spellings = _spellings(kind, part)
    if whole in spellings:
        return stage, spellings[whole], 0
    if part in _IN_MW and bare not in spellings and split_unit(cell)[1]:  # "Зниження, %"
        spellings = _spellings(kind, _IN_MW[part])
    if bare in spellings and _is_unit_fitting(kind, column, cell):
        return stage, spellings[bare], 1
    return None


def _usual_places(
    header: Sequence[str], kind: str, columns: Sequence[InputColumn], taken: set[int]
) -> dict[str, tuple[int, ...]]:
    claims = [
        (claim, place, part)
        for column in columns
        for part in _parts(column)
        for place, cell in enumerate(header)
        if cell and (claim := _match_rank(kind, column, part, cell))
    ]
    found: dict[str, int] = {}
    for (stage, *_rank), place, part in sorted(claims):
        # A plan never stands beside a record of the same thing.
        same = (
            ("end", "end_clock", "duration_h") if not part.startswith("start") else ("start", "start_clock")
        )
        is_outdone = stage == PLANNED and any(
            _is_record(header[found[name]]) for name in same if name in found
        )
        if part not in found and place not in taken and place not in found.values() and not is_outdone:
            found[part] = place
    places = {}
    for column in columns:
        if cells := [found[part] for part in _parts(column) if part in found]:
            places[column.name] = _in_reading_order(header, column, cells, found)
    return {name: cells for name, cells in places.items() if cells}


def _is_record(cell: str) -> bool:
    return stage_of(cell)[0] != PLANNED and _keys(cell)[1] not in map(fold, _WORDS_FOR_ANY_TIME)


def _parts(column: InputColumn) -> tuple[str, ...]:
    if column.name == "month":
        return ("month", "month_year")
    return (column.name, f"{column.name}_clock") if column.type == "time" else (column.name,)


def _in_reading_order(
    header: Sequence[str], column: InputColumn, cells: list[int], found: dict[str, int]
) -> tuple[int, ...]:
    """A date, then its time of day. A word that could be about anything counts only beside its like."""
    if column.name == "month" and "month" not in found:
        return ()
    is_alone = column.name == "time" and len(cells) == 1
    if is_alone and fold(header[cells[0]]) in map(fold, ("hour", "day", "година")):
        return ()  # a count of hours or days, not a moment
    if len(cells) == 2 and column.type == "time":
        is_vague = [_keys(header[cell])[1] in map(fold, _WORDS_FOR_ANY_TIME) for cell in cells]
        if is_vague == [False, True] and cells[1] != cells[0] + 1:
            return (cells[0],)
    return tuple(cells)


def _is_unit_fitting(kind: str, column: InputColumn, cell: str) -> bool:
    unit = split_unit(_spaced(cell))[1]
    is_in_own_unit = kind == "lifetimes" and column.type == "number"
    return is_in_own_unit or factor_for(column.name, unit) is not None


def _spaced(cell: str) -> str:
    """'CapacityMW' is two words; 'kW', 'MWh' and 'МВт' are one each."""
    return re.sub(r"(?<=[a-z]{2})(?=[kMG]W)|(?<=MW)(?=[A-Z][a-z])", " ", cell)


def header_factor(column: str, cell: str) -> float | None:
    """What turns the header's unit into the column's; None if the header names a unit of something else."""
    return factor_for(column, split_unit(_spaced(cell))[1]) if quantity_of(column) else 1


@lru_cache(maxsize=20_000)
def _keys(cell: str) -> tuple[str, str]:
    """The header folded whole, and without its unit and hints of format."""
    rest = [word for word in split_unit(_spaced(cell))[0] if word not in words("hints")]
    return fold(cell), fold(" ".join(rest))


@cache
def _spellings(kind: str, name: str) -> dict[str, int]:
    """The folded headers of a column, ranked: its own name first."""
    headers = vocabulary("headers")
    is_other_meaning = kind == "lifetimes" and name == "time"
    usual = [
        *([] if is_other_meaning else headers["any"].get(name, [])),
        *headers.get(kind, {}).get(name, []),
    ]
    own = [name, *([" ".join(split_unit(name)[0])] if quantity_of(name) else [])]
    if name == "time" and not is_other_meaning:  # beside a date, "time" is the time of day
        own, usual = [], [*usual, name]
    # A header over two: "Початок", "дата | час".
    if (edge := name.removesuffix("_clock")) in ("start", "end"):
        below = ("date", "дата") if name == edge else ("time", "час", "время")
        usual += [
            f"{above} {word}"
            for above in headers["events"][edge]
            for word in below
            if above not in _WORDS_FOR_ANY_TIME
        ]
    ranks: dict[str, int] = {}
    for rank, spelling in enumerate([*own, *usual], start=0 if own else 1):
        ranks.setdefault(fold(spelling), rank)
    return ranks


@cache
def _every_spelling() -> frozenset[str]:
    return frozenset(
        spelling
        for kind, columns in KINDS.items()
        for column in columns
        for part in _parts(column)
        for spelling in _spellings(kind, part)
    )
