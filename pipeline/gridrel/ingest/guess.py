"""The profile that an unrecognised log most likely needs. It is only offered, and never applied."""

import re
from datetime import timedelta
from itertools import pairwise
from statistics import median
from zoneinfo import available_timezones

from gridrel.ingest import guess_columns as likeliest
from gridrel.ingest.advice import Line
from gridrel.ingest.formats.grid import Grid
from gridrel.ingest.layout import Layout, numbered_header
from gridrel.ingest.profiles import LOSS_COLUMNS
from gridrel.ingest.samples import RANGE_DASH, Sample, SampleColumn, Times, usual_step
from gridrel.ingest.stems import likely_type, suggests
from gridrel.ingest.surroundings import title_lines
from gridrel.ingest.units import split_unit
from gridrel.ingest.vocabulary import fold, folded_words, is_cancelled
from gridrel.model.batch import CELL_SEPARATOR

_ROWS_SAMPLED = 2000
_MOST_USUAL_HOURS = 60
_CLEAR_MERIT = 2.5


def guess_lines(grid: Grid, layout: Layout) -> list[Line]:
    """What to add to the layout's own profile."""
    return _Guess(grid, layout).lines if layout.match.kind == "events" else []


class _Guess:
    def __init__(self, grid: Grid, layout: Layout) -> None:
        self.lines: list[Line] = []
        self._grid, self._header_row, self._places = grid, layout.header_row, dict(layout.match.places)
        self._settled = {*layout.profile.columns, *layout.profile.given_elsewhere()}
        header = layout.header
        if layout.profile.header and not grid.has_own_header and Sample(header, [header]).times():
            header, self._header_row, self._places = numbered_header(grid), 0, {}
            self.lines += [Line("", "header", False), Line("", "files", _like_name(grid.file))]
        first = next(iter(grid.parts())).head(self._header_row + _ROWS_SAMPLED)
        rows = (
            cells.split(CELL_SEPARATOR) for number, cells in first.iter_rows() if number > self._header_row
        )
        self._sample = Sample(header, rows)
        times = likeliest.likeliest_times(self._sample, self._places) if self._sample.rows else {}
        if both := next((column for column in self._sample.columns if column.holds_ranges), None):
            starts = [re.split(RANGE_DASH, cell)[0] for cell in both.cells]
            times = dict.fromkeys(("start", "end"), Times((SampleColumn(both.place, both.header, starts),)))
        if not times:
            self.lines.clear()
            return
        if self._is_demand(times):
            return
        for edge in (edge for edge in times if edge not in self._settled):
            self._places.pop(edge, None)  # both are named, since they may share a date
            self._name(edge, *times[edge].columns)
        self._find_heading_rows(times["start"])
        self._find_type_words()
        self._find_asset(times)
        if not self._has("type"):
            self._name("type", likeliest.column_like_types(self._free(), self._column("asset_id")))
        if not self._has("type"):
            # A list of one type often says so in its title.
            said = {"planned", "forced"}.intersection(map(likely_type, title_lines(grid, self._header_row)))
            self._add("defaults", "type", said.pop() if len(said) == 1 else "unstated")
        self._find_details()
        if not any(map(self._has, ("end", "duration_h"))):
            self._find_lengths(times["start"])
        self._find_zone()

    def _has(self, name: str) -> bool:
        return name in self._places or name in self._settled

    def _column(self, name: str) -> SampleColumn | None:
        return self._sample.columns[self._places[name][-1]] if name in self._places else None

    def _free(self) -> list[SampleColumn]:
        used = {place for places in self._places.values() for place in places}
        return [column for column in self._sample.columns if column.header and column.place not in used]

    def _name(self, name: str, *columns: SampleColumn | None) -> None:
        found = [column for column in columns if column]
        places = tuple(column.place for column in found)
        if found and places != self._places.get(name):
            self._places[name], headers = places, [column.header for column in found]
            self.lines.append(Line("columns", name, headers if len(headers) > 1 else headers[0]))

    def _add(self, section: str, name: str, value: str | float) -> None:
        self._settled.add(name)
        self.lines.append(Line(section, name, value))

    def _is_demand(self, times: dict[str, Times]) -> bool:
        """Figures at even steps of an hour or less, with nothing to name an asset or a type."""
        moments = [moment for moment in times["start"].values if moment]
        figures = [each for each in self._sample.columns if each.numbers and not each.counts_from_one]
        step, share = usual_step([abs(later - earlier) for earlier, later in pairwise(moments)])
        is_series = len(moments) > 3 and share >= 0.9 and timedelta() < step <= timedelta(hours=1)
        has_names = self._has("asset_id") or any(each.holds_text for each in self._sample.columns)
        if is_series and figures and not has_names and not self._settled:
            self.lines.append(Line("", "kind", "demand"))
            self._name("time", *times["start"].columns)
            self._name("load_mw", max(figures, key=lambda each: sum(filter(None, each.numbers))))
            return True
        return False

    def _find_heading_rows(self, start: Times) -> None:
        """Rows with a name and no start, among rows that do not repeat that name."""
        first = self._sample.columns[0]
        is_event = [value is not None for value in start.values]
        in_events = {cell for cell, has_start in zip(first.cells, is_event, strict=True) if has_start}
        headings = [cell for cell in first.cells if cell and cell not in in_events]
        is_bare = all(re.fullmatch(r"[^\W\d]*\W*\d*", cell) for cell in in_events)  # "Unit", or "Unit 1"
        if len(headings) > 1 and headings[0] == first.cells[0] and is_bare and "plant" not in self._settled:
            self._add("from_heading_row", "plant", first.header)
            self._places["plant"] = (first.place,)
            if len(in_events - {""}) > 1 and not self._has("asset_id"):
                self._name("asset_id", first)

    def _find_type_words(self) -> None:
        if self._has("type"):
            return
        by_type: dict[str, list[str]] = {}
        for column in self._free():
            if column.numbers and "mw" in column.header.lower() and (kind := likely_type(column.header)):
                by_type.setdefault(kind, []).append(column.header)
        if len(by_type) > 1:
            self.lines += [Line("types_by_column", kind, headers) for kind, headers in by_type.items()]
            self._settled |= {"type", "mw_lost"}
            return
        misread = [self._column(name) for name in ("asset_class", "status")]
        self._name("type", likeliest.column_of_types([*self._free(), *filter(None, misread)]))

    def _find_asset(self, times: dict[str, Times]) -> None:
        if self._has("asset_id"):
            return
        best = max(self._free(), key=lambda column: likeliest.asset_merit(column, times), default=None)
        merit = likeliest.asset_merit(best, times) if best else -_CLEAR_MERIT
        titles = (
            re.match(r"\W*([^\W\d]+) ?([:=])\s*\S", line)
            for line in title_lines(self._grid, self._header_row)
        )
        label = next((found for found in titles if found and suggests("asset_id", found[1])), None)
        if label and merit < _CLEAR_MERIT:
            self._add("from_title", "asset_id", f"{label[1]} {label[2]} {{}}".replace(" :", ":"))
        elif best and merit > -1 and (len(best.distinct) > 1 or merit > 0):
            self._name("asset_id", best)
        elif plant := self._column("plant"):
            self._name("asset_id", plant)
        elif self._grid.sheet and suggests("asset_id", self._grid.sheet):
            self._add("from_sheet_name", "asset_id", "{}")
        else:
            self._add("from_file_name", "asset_id", "{}")

    def _find_details(self) -> None:
        asset = self._column("asset_id")
        for name, column in likeliest.columns_of_mw(self._free(), asset, self._column("capacity_mw")).items():
            if not self._has(name) and not (name in LOSS_COLUMNS and "mw_lost" in self._settled):
                self._name(name, column)
        texts = [column for column in self._free() if column.holds_text]
        if not self._has("status"):
            said = (
                each for each in texts if len(each.distinct) < 10 and any(map(is_cancelled, each.distinct))
            )
            self._name("status", next(said, None))
        for name in ("plant", "cause", *["event_id"] * self._has("revision")):
            if not self._has(name):
                hinted = (each for each in self._free() if each in texts and suggests(name, each.header))
                self._name(name, next(hinted, None))
        is_numbered = asset and 2 * sum(len(name) < 3 for name in asset.filled) > len(asset.filled)
        if is_numbered and self._settled.isdisjoint(("plant", "asset_id")):  # each plant has its unit 1
            self._name("asset_id", self._column("plant"), asset)

    def _find_lengths(self, start: Times) -> None:
        """With no end, a row may give its length, be one step of a series, or last until the next."""
        kinds, asset = self._column("type"), self._column("asset_id")
        if hinted := [
            column for column in self._free() if column.filled and suggests("duration_h", column.header)
        ]:
            self._name("duration_h", hinted[0])
            if (lengths := list(filter(None, hinted[0].numbers))) and not split_unit(hinted[0].header)[1]:
                self.lines.append(
                    Line("units", "duration_h", "min" if median(lengths) > _MOST_USUAL_HOURS else "h")
                )
            return
        if kinds and not folded_words("running").isdisjoint(map(fold, kinds.distinct)):
            self.lines.append(Line("", "state_changes", True))
            return
        names = asset.cells if asset else [""] * len(start.values)
        moments = sorted({(name, time) for name, time in zip(names, start.values, strict=True) if time})
        gaps = [b[1] - a[1] for a, b in pairwise(moments) if a[0] == b[0]]
        step, share = usual_step(gaps)
        if len(gaps) < 2 or share < 0.7 or step > timedelta(days=1):
            return
        levels = (
            each for each in self._free() if 100 in each.numbers and max(filter(None, each.numbers)) <= 110
        )
        if step == timedelta(days=1) and (level := next(levels, None)):
            self._name("power_percent", level)
        else:
            self._add("defaults", "duration_h", step / timedelta(hours=1))

    def _find_zone(self) -> None:
        for line in title_lines(self._grid, self._header_row):
            if (said := re.search(r"(?i)zone\W+([\w/]+)$", line)) and said[1] in available_timezones():
                self.lines.append(Line("", "timezone", said[1]))


def _like_name(file: str) -> str:
    """The names of the same source's other files differ in their numbers."""
    return re.sub(r"[\[\]?*]|\d[\d_.-]*\d|\d", "*", file.rpartition("/")[2])
