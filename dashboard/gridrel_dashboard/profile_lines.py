"""The lines of a profile that the reader suggests, as sentences."""

from gridrel.model.input_columns import KINDS
from gridrel.model.language import N_, _
from gridrel.workspace.dry_run import Line

_AT_TOP = {
    "kind": N_("The table is of the kind that is chosen above."),
    "records": N_("The rows are those of the list {value}."),
    "header": N_("The table has no header row."),
    "files": N_("This applies only to files with names like {value}."),
    "timezone": N_("Times are in the zone {value}."),
    "date_format": N_("Dates are written in the form {value}."),
    "period_minutes": N_("Each numbered period of a day is {value} minutes long."),
    "state_changes": N_("Each row lasts until the asset's next row."),
    "end_day_included": N_("An event lasts through the day of its end."),
    "fill_down": N_("An empty cell repeats the one above it, in: {value}."),
}
_IN_SECTION = {
    "columns": N_("{name} is in the column {value}."),
    "units": N_("{name} is given in {value}."),
    "defaults": N_("Where it is not given, {name} is {value}."),
    "rename": N_("The word {name} means an empty cell."),
    "daily_window": N_("An event is out only between its two times of each day, if {name} says: {value}."),
    "types_by_column": N_("Events of the type {name} have their own column: {value}."),
    "from_title": N_("{name} is in the title above the table: {value}"),
    "from_file_name": N_("{name} is in the file's name: {value}"),
    "from_sheet_name": N_("{name} is in the sheet's name: {value}"),
    "from_heading_row": N_("{name} is in the heading rows, under {value}."),
}
_LABELS = {column.name: column.label for columns in KINDS.values() for column in columns if column.label}


def sentence_of(line: Line) -> str:
    pattern = _IN_SECTION.get(line.section.partition(".")[0]) if line.section else _AT_TOP.get(line.key)
    if pattern is None:
        return line.label
    values = line.value if isinstance(line.value, list) else [line.value]
    named = (_label(value) if line.key == "fill_down" else str(value) for value in values)
    return _(pattern, name=_label(line.key), value=", ".join(named))


def _label(key: str) -> str:
    return _(_LABELS[key]) if key in _LABELS else key
