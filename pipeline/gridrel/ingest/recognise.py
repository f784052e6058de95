"""Choosing how each table of a file is read."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from fnmatch import fnmatchcase
from itertools import groupby
from pathlib import Path

from gridrel.ingest.formats.containers import open_grids
from gridrel.ingest.formats.grid import Grid, location, quoted
from gridrel.ingest.formats.read_ahead import with_workbooks_opened
from gridrel.ingest.json_lists import Table, chosen_lists
from gridrel.ingest.layout import (
    NO_PROFILE,
    Kinds,
    Layout,
    find_layout,
    folded_headers,
    if_same_header,
    kinds_of,
)
from gridrel.ingest.options import ReadOptions
from gridrel.ingest.profiles import Profile, built_in_profiles, named_profile, workspace_profiles
from gridrel.ingest.refusals import cause_of_refusal, is_ignored_sheet, with_remedies
from gridrel.ingest.samples import Sample
from gridrel.ingest.vocabulary import fold
from gridrel.model.errors import GridrelError
from gridrel.model.input_columns import KINDS, STORED_KINDS
from gridrel.model.messages import Message

_STANDARD_NAMES = {column.name for columns in KINDS.values() for column in columns}


class Recogniser:
    """Tries the profile named, else the workspace's, the built-in ones, and last the usual words."""

    def __init__(self, options: ReadOptions, kinds: Kinds | None = None) -> None:
        self._options, self._is_loading = options, kinds is None
        self._kinds = kinds or kinds_of([options.kind] if options.kind else STORED_KINDS)
        self._named = named_profile(options.profile, options) if options.profile else None
        self._own = {} if self._named else workspace_profiles(options)
        self._latest: Layout | None = None
        self._known_sheets = {profile.sheet for profile in built_in_profiles().values() if profile.sheet}

    def tables_to_read(self, paths: Iterable[Path]) -> Iterator[tuple[Path, Grid, Layout]]:
        """Each table's rows can be read until the next is asked for."""
        for path, grids in with_workbooks_opened(paths, self._options.settings, self._known_sheets):
            with self.tables(path) if grids is None else nullcontext(self._laid_out(grids)) as tables:
                for grid, layout in self.readable(path, tables):
                    yield path, grid, layout

    @contextmanager
    def tables(self, path: Path) -> Iterator[list[Table]]:
        """Every table of the file that holds anything, recognised or not."""
        encoding = self._named[1].encoding if self._named else None
        with self._open(path, encoding) as tables:
            stated = {layout.profile.encoding for _grid, layout in tables} - {None, encoding}
            if not stated:
                yield tables
                return
        with self._open(path, stated.pop()) as tables:
            yield tables

    def readable(self, path: Path, tables: Sequence[Table]) -> list[Table]:
        """The tables to read. A workbook may have other sheets beside them; a file may not be left out."""
        if not tables:
            raise GridrelError(Message("empty_file", file=path.name))
        chosen = [table for table in tables if table[1].match.is_complete and not is_ignored_sheet(*table)]
        by_file = {grid.file: (grid, layout) for grid, layout in reversed(chosen)}
        for grid, layout in sorted(tables, key=lambda table: -len(table[1].match.used)):
            is_needed = grid.file not in by_file or (
                layout.match.is_complete and not is_ignored_sheet(grid, layout)
            )
            if is_needed and (problem := self.problem(grid, layout)):
                raise GridrelError(problem)
            first_grid, first_layout = by_file[grid.file]
            if not first_layout.profile.sheet and (grid.is_hidden or not layout.match.is_complete):
                first_grid.notices.append(
                    Message("sheet_not_read", name=grid.sheet, cause=cause_of_refusal(grid, layout))
                )
                if not grid.is_hidden and layout.match.kind == "events" and len(layout.match.used) >= 3:
                    first_grid.limits.append(Message("log_sheet_not_read"))
        return chosen

    def problem(self, grid: Grid, layout: Layout) -> Message | None:
        near = self._near_profiles(layout)
        if layout.match.is_complete and not layout.match.repeated and not is_ignored_sheet(grid, layout):
            return near[0].at(grid.location) if near else None
        message = cause_of_refusal(grid, layout).at(
            location(grid.file, grid.sheet, layout.header_row or None)
        )
        if layout.match.is_complete:
            return message
        if not self._is_loading:
            return message + " " + Message("rename_columns")
        return with_remedies(message, grid, layout, self._kinds, near)

    @contextmanager
    def _open(self, path: Path, encoding: str | None) -> Iterator[list[Table]]:
        settings = self._options.settings
        if encoding:
            settings = settings.model_copy(update={"encoding": encoding})
        with open_grids(path, settings, self._known_sheets) as grids:
            yield self._laid_out(grids)

    def _laid_out(self, grids: list[Grid]) -> list[Table]:
        filled = (grid for grid in grids if any("".join(cells).strip() for _number, cells in grid.head))
        tables: list[Table] = []
        for _file, own in groupby(
            ((grid, self._layout(grid)) for grid in filled), lambda table: table[0].file
        ):
            found = list(own)
            tables += found if found[0][0].records is None else chosen_lists(found)
        return tables

    def _layout(self, grid: Grid) -> Layout:
        """A folder of daily reports is searched for its header once, not once a file."""
        latest = self._latest
        is_by_file_name = any(profile.files for profile in self._own.values())
        if latest and latest.profile_name and not is_by_file_name and (same := if_same_header(latest, grid)):
            return same
        layout = self._new_layout(grid)
        self._latest = layout if layout.match.is_complete else latest
        return layout

    def _new_layout(self, grid: Grid) -> Layout:
        if self._named:
            return self._by_named_profile(grid, *self._named)
        for profiles in (self._own, built_in_profiles()):
            if layout := self._by_columns(grid, profiles):
                return layout
        return find_layout(grid, self._kinds)

    def _by_named_profile(self, grid: Grid, name: str, profile: Profile) -> Layout:
        layout = find_layout(grid, self._kinds, profile, name)
        if not layout.match.is_complete:
            # A register beside the logs is in the same folder, not in the same layout.
            plain = find_layout(
                grid, self._kinds, NO_PROFILE.model_copy(update={"timezone": profile.timezone})
            )
            if plain.match.is_complete and plain.match.kind not in ("events", layout.match.kind):
                return plain
        return layout

    def _by_columns(self, grid: Grid, profiles: dict[str, Profile]) -> Layout | None:
        """The profile that names the most of the table's headers; one that names its file comes first."""
        file_name = grid.file.rpartition("/")[2].casefold()
        fitting = []
        rows = folded_headers(grid) if profiles else []
        for name, profile in profiles.items():
            if profile.kind not in (None, *self._kinds) or not (profile.files or profile.named_headers()):
                continue
            is_its_file = fnmatchcase(file_name, (profile.files or "*").casefold())
            wanted = [set(map(fold, variant.named_headers())) for variant in profile.in_each_layout()]
            has_headers = any(named <= row for named in wanted for row in rows)
            if is_its_file and (has_headers if profile.header else profile.files or _opens_with_data(grid)):
                layout = find_layout(grid, self._kinds, profile, name)
                if layout.match.is_complete:
                    fitting.append(((bool(profile.files), len(profile.named_headers())), layout))
        best = [layout for score, layout in fitting if score == max(score for score, _layout in fitting)]
        if any(layout.profile != best[0].profile for layout in best):
            names = [layout.profile_name for layout in best]
            raise GridrelError(Message("profiles_tie", place=grid.location, names=names))
        return best[0] if best else None

    def _near_profiles(self, layout: Layout) -> list[Message]:
        """A source that renames a column drops out of its profile, and with it out of its rules."""
        if layout.profile_name:
            return []
        present = {fold(cell) for cell in layout.header}
        near = []
        for name, profile in self._own.items():
            named = profile.named_headers() if profile.header else []
            absent = [header for header in named if fold(header) not in present]
            # Sharing `start` and `end` with a profile's source is no sign of being that source.
            own_words = [header for header in named if header not in absent and header not in _STANDARD_NAMES]
            if absent and 3 * len(absent) <= len(own_words):
                near.append(Message("profile_nearly_fits", name=name, headers=quoted(absent)))
        return near


def _opens_with_data(grid: Grid) -> bool:
    first = grid.head[0][1]
    return bool(Sample(first, [first]).times())
