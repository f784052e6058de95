"""When many rows fail alike, the file is not at fault row by row: a line in a profile is the remedy."""

from collections.abc import Callable

import polars as pl

from gridrel.ingest.advice import Line
from gridrel.ingest.fields import Fields
from gridrel.ingest.profiles import LOSS_COLUMNS
from gridrel.ingest.stems import likely_type
from gridrel.ingest.values.times import in_iso

_LEAST_ROWS = 3
_MOST_WORDS = 20
_EXAMPLE = "…"  # stands in a line that only its user can finish
_DATE_FORMATS = (
    "%d%b%Y:%H:%M:%S", "%d%b%Y:%H:%M", "%d%b%y:%H:%M:%S", "%d%b%y:%H:%M", "%a %b %d %H:%M:%S %Y",
    "%Y-%m-%d-%H.%M.%S", "%Y-%m-%d_%H-%M", "%Y-%m-%d_%H:%M", "%Y/%m/%d-%H:%M", "%Y%m%d %H%M", "%Y-%m-%d %H%M",
    "%d.%m.%Y %H%M", "%d.%m.%Y - %H:%M", "%d.%m.%Y %H:%M Uhr", "%d/%m/%Y %Hh%M", "%d.%m.%Y/%H:%M",
    "%Y年%m月%d日 %H:%M", "%Y年%m月%d日",
)  # fmt: skip

Remedy = tuple[str, list[Line]] | None  # a reason's code, and the lines that it quotes


def advise(fields: Fields) -> None:
    """Give the rejected rows a better reason where there is one, and keep its lines for the draft."""
    verdicts = fields.verdicts
    read = int((verdicts.is_accepted | verdicts.is_rejected).sum())
    columns = {fields.layout.header_of(column.name): column.name for column in fields.layout.match.columns}
    for (code, header), rows in verdicts.rejections().partition_by("code", "header", as_dict=True).items():
        is_most = 2 * rows.height > read
        if code in _REMEDIES and rows.height >= (2 if is_most else _LEAST_ROWS):
            column = columns.get(header, "")
            if remedy := _REMEDIES[code](fields, column, rows["value"], is_most):
                new_code, lines = remedy
                text = "\n".join(line.text for line in lines)
                verdicts.restate(rows["index"], new_code, column=column, line=text)
                fields.conventions.advice += [line for line in lines if line.value != _EXAMPLE]


def _unknown_types(_fields: Fields, _column: str, values: pl.Series, _is_most: bool) -> Remedy:
    words = values.unique(maintain_order=True)
    if len(words) > _MOST_WORDS:
        return "many_types_in_prose", [Line("columns", "type", []), Line("defaults", "type", "unstated")]
    by_type: dict[str, list[str]] = {}
    for word in words:
        by_type.setdefault(likely_type(word) or "unstated", []).append(word)
    # "Planned" and "not planned" share their stem, in a language whose "not" may be unknown.
    if len(by_type.get("planned", ())) > 1:
        by_type.setdefault("unstated", []).extend(by_type.pop("planned"))
    return "many_unknown_types", [Line("types", name, said) for name, said in by_type.items()]


def _unreadable(fields: Fields, column: str, values: pl.Series, is_most: bool) -> Remedy:
    words = values.unique(maintain_order=True).head(100)
    [described] = [each for each in fields.layout.match.columns if each.name == column]
    if described.type in ("time", "date"):
        for date_format in _DATE_FORMATS:
            if all(in_iso(word, date_format) != word for word in words):
                return "many_in_other_format", [Line("", "date_format", date_format)]
    if not described.is_required and len(words) <= _LEAST_ROWS and not words.str.contains("[0-9]").any():
        return "many_words_for_empty", [Line(f"rename.{column}", word, "") for word in words]
    if not is_most:
        return None
    return "many_unreadable", [Line("columns", column, _EXAMPLE)]


def _empty(fields: Fields, column: str, values: pl.Series, _is_most: bool) -> Remedy:
    if column == "type":
        return "many_without_type", [Line("defaults", "type", "unstated")]
    if len(values) == (fields.verdicts.is_accepted | fields.verdicts.is_rejected).sum():
        return "many_in_empty_column", [Line("columns", column, _EXAMPLE)]
    places = fields.layout.match.places.get(column, ())
    if not places or not (column in ("asset_id", "asset_class") or len(places) > 1):
        return None
    # Merged cells leave a name, or a date over several times of day, only at the top of its run.
    cells = fields.cells.at(places[0])
    is_run = (
        cells[0] is not None and 5 * (cells == cells.shift()).sum() <= cells.null_count() > len(cells) / 10
    )
    return ("many_empty", [Line("", "fill_down", [column])]) if is_run else None


def _backwards(fields: Fields, _column: str, _values: pl.Series, is_most: bool) -> Remedy:
    layout = fields.layout
    headers = {
        name: [layout.header[place] for place in layout.match.places[name]] for name in ("start", "end")
    }
    swapped = [Line("columns", "start", headers["end"]), Line("columns", "end", headers["start"])]
    return ("many_backwards", swapped) if is_most else None


def _percentages(_fields: Fields, column: str, values: pl.Series, _is_most: bool) -> Remedy:
    return None if values.str.ends_with("%").any() else ("many_above_one", [Line("units", column, "%")])


def _no_loss(fields: Fields, _column: str, _values: pl.Series, _is_most: bool) -> Remedy:
    has_column = not fields.layout.match.places.keys().isdisjoint(LOSS_COLUMNS)
    return None if has_column else ("many_without_mw", [Line("columns", "mw_lost", _EXAMPLE)])


_REMEDIES: dict[str, Callable[[Fields, str, pl.Series, bool], Remedy]] = {
    "unknown_type": _unknown_types,
    "not_a_date": _unreadable,
    "not_a_number": _unreadable,
    "not_yes_or_no": _unreadable,
    "negative": _unreadable,
    "empty_cell": _empty,
    "end_before_start": _backwards,
    "share_above_one": _percentages,
    "derating_without_mw": _no_loss,
}
