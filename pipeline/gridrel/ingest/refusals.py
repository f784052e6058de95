"""Why a table is not read, and what would mend that."""

from collections.abc import Sequence
from difflib import get_close_matches

from gridrel.ingest.advice import with_advice
from gridrel.ingest.formats.grid import Grid, quoted
from gridrel.ingest.guess import guess_lines
from gridrel.ingest.headers import match_header
from gridrel.ingest.layout import NO_PROFILE, Kinds, Layout, find_layout, kinds_of
from gridrel.ingest.profiles import built_in_profiles
from gridrel.ingest.vocabulary import fold
from gridrel.model.messages import Message

_COMMANDS = {"units": "reserve --units", "lifetimes": "fit --lifetimes"}


def is_ignored_sheet(grid: Grid, layout: Layout) -> bool:
    """A hidden sheet, or another than the one that a workspace's profile names."""
    sheet = layout.profile.sheet
    if sheet and grid.sheet and layout.profile_name not in built_in_profiles():
        return fold(sheet) != fold(grid.sheet)
    return grid.is_hidden


def cause_of_refusal(grid: Grid, layout: Layout) -> Message:
    match, header = layout.match, [cell for cell in layout.header if cell]
    if is_ignored_sheet(grid, layout):
        return Message("sheet_ignored")
    if match.absent:
        nearest = get_close_matches(match.absent[0], header, n=3, cutoff=0)
        return Message("profile_headers_missing", headers=quoted(match.absent), nearest=quoted(nearest))
    if not match.is_complete:
        required = match.missing or [column.name for column in match.columns]
        return Message(
            "required_columns_missing", missing=", ".join(required), kind=match.kind, headers=quoted(header)
        )
    return Message("repeated_headers", headers=quoted(list(dict.fromkeys(match.repeated))))


def with_remedies(
    cause: Message, grid: Grid, layout: Layout, kinds: Kinds, near_profiles: Sequence[Message]
) -> Message:
    """For a table that lacks a required column."""
    needed = [
        line
        for line in guess_lines(grid, layout)
        if line.key in (*layout.match.missing, "time", "load_mw")
        or line.section not in ("columns", "defaults")
    ]
    remedies = []
    for kind, command in _COMMANDS.items():
        match = find_layout(grid, kinds_of([kind])).match
        if match.is_complete and not needed and {"forced_outage_rate", "mttf_h", "event"} & set(match.places):
            remedies.append(Message("other_command", command=command))
    for kind in (
        []
        if layout.profile_name
        else [kind for kind in kinds if kind not in (layout.match.kind, "inspections")]
    ):
        match = match_header(layout.header, kind, kinds[kind], NO_PROFILE)
        if match.is_complete and len(match.places) > 1:
            remedies.append(Message("other_kind", kind=kind))
    for sentence in (*remedies, *near_profiles, Message("try_dry_run")):
        cause = cause + " " + sentence
    return (
        with_advice(cause + " " + Message("guessed_column"), needed)
        if needed and not near_profiles
        else cause
    )
