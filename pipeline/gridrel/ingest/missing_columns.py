"""A column of a log that goes unrecognised changes what the rest mean."""

from gridrel.ingest.advice import Line, NeedsProfileError
from gridrel.ingest.fields import Fields
from gridrel.ingest.formats.grid import quoted
from gridrel.ingest.headers import PLANNED, stage_of
from gridrel.ingest.profiles import LOSS_COLUMNS
from gridrel.ingest.state_changes import says_running
from gridrel.ingest.units import split_unit
from gridrel.model.errors import GridrelError
from gridrel.model.messages import Message

_DATE = (
    r"^([0-9]{1,4}[./-][0-9]{1,2}[./-][0-9]{2,4}([ T,]|$)"
    r"|[0-9]{1,2}[ -]\p{L}{3,}\.?[ -][0-9]{2,4}|\p{L}{3,} [0-9]{1,2}, [0-9]{4})"
)
_CLOCK = r"^[0-9]{1,2}:[0-9]{2}"
_ROWS_SAMPLED = 1000


def check_missing_columns(fields: Fields) -> None:
    """What a profile names, or turns off with [], is settled."""
    profile, given = fields.layout.profile, fields.layout.given
    if not profile.state_changes:
        _check_ends(fields, given)
    if (given | profile.columns.keys()).isdisjoint(LOSS_COLUMNS):
        _check_losses(fields)


def _check_ends(fields: Fields, given: set[str]) -> None:
    layout = fields.layout
    ends = given & {"end", "duration_h"}
    planned = {
        name
        for name in {"start", *ends} - layout.profile.columns.keys()
        if stage_of(layout.header_of(name))[0] == PLANNED
    }
    is_settled = not {*layout.profile.columns, *layout.profile.defaults}.isdisjoint(("end", "duration_h"))
    if not ends and layout.profile.state_changes is None and (is_running := says_running(fields)).any():
        cause = Message("unread_states", word=fields.values["type_code"].filter(is_running)[0])
        raise NeedsProfileError.advising(cause, Line("", "state_changes", True))
    if ends <= planned and not is_settled and (dates := _unused_dates(fields)):
        raise GridrelError(Message("unused_dates", headers=quoted(dates)))
    if planned:
        fields.limits.append(Message("log_planned_times_only"))
    if not ends:
        fields.limits.append(Message("log_without_ends"))
        fields.notices.append(Message("no_end_column"))


def _unused_dates(fields: Fields) -> list[str]:
    layout, found = fields.layout, []
    for place, header in enumerate(layout.header):
        if place not in layout.match.used and stage_of(header)[0] != PLANNED:
            text = fields.cells.at(place).filter(fields.verdicts.is_accepted).drop_nulls().head(_ROWS_SAMPLED)
            text = text.filter(text.str.contains("[0-9]"))  # "still out" and dashes speak for neither side
            if 2 * text.str.contains(f"{_DATE}|{_CLOCK}").sum() > len(text):
                found.append(header or f"({place + 1})")
    return found


def _check_losses(fields: Fields) -> None:
    layout = fields.layout
    measured = [
        header
        for header in layout.unused()
        if (unit := split_unit(header)[1]) and unit.quantity in ("power", "ratio")
    ]
    # A plain "Потужність, МВт" is read as the capacity, but some logs mean the loss by it.
    vague = [
        header
        for header in layout.header
        if split_unit(header)[0] in (("потужність",), ("мощность",))
        and "capacity_mw" not in layout.profile.columns
    ]
    if measured or vague:
        fields.notices.append(Message("no_loss_column", headers=quoted([*measured, *vague])))
        fields.limits.append(Message("log_losses_not_read"))
