"""A column of a log that goes unrecognised changes what the rest mean."""

from gridrel.ingest.fields import Fields
from gridrel.ingest.formats.grid import quoted
from gridrel.ingest.headers import PLANNED, stage_of
from gridrel.ingest.profiles import LOSS_COLUMNS
from gridrel.ingest.units import split_unit
from gridrel.model.errors import GridrelError
from gridrel.model.language import N_, _

_DATE = (
    r"^([0-9]{1,4}[./-][0-9]{1,2}[./-][0-9]{2,4}([ T,]|$)"
    r"|[0-9]{1,2}[ -]\p{L}{3,}\.?[ -][0-9]{2,4}|\p{L}{3,} [0-9]{1,2}, [0-9]{4})"
)
_CLOCK = r"^[0-9]{1,2}:[0-9]{2}"
_ROWS_SAMPLED = 1000
_NO_ENDS = N_(
    "A loaded log has no column of ends or durations, so each of its events counts as still out. "
    "Availability is understated and lost energy overstated."
)
_ONLY_PLANS = N_(
    "A loaded log gives planned times and no actual ones, so its outages last as long as planned."
)
_NO_LOSSES = N_(
    "A loaded log has a column of MW or % that was not read as the loss, so each of its events counts as a "
    "full outage. `gridrel load --dry-run` on the file names the column."
)


def check_what_is_lacking(fields: Fields) -> None:
    """What a profile names, or turns off with [], is settled."""
    profile = fields.layout.profile
    given = {*fields.layout.match.places, *profile.defaults}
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
    is_settled = not layout.profile.columns.keys().isdisjoint(("end", "duration_h"))
    if ends <= planned and not is_settled and (dates := _unused_dates(fields)):
        message = _(
            "no column is recognised as the actual end of events, yet dates stand unused under {headers}. "
            'Rename the column "end", or name it under [columns] in a profile; if the log has no ends, '
            "put end = [] there."
        )
        raise GridrelError(message.format(headers=quoted(dates)))
    if planned:
        fields.limits.append(_ONLY_PLANS)
    if not ends:
        fields.limits.append(_NO_ENDS)
        fields.notices.append(
            _(
                "No column is recognised as end or duration_h, so every event counts as still out. "
                "If the file has one, name it in a profile."
            )
        )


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
        message = _(
            "No column is recognised as the MW lost or available, so every event counts as a full outage. "
            "If {headers} is one, name it in a profile."
        )
        fields.notices.append(message.format(headers=quoted([*measured, *vague])))
        fields.limits.append(_NO_LOSSES)
